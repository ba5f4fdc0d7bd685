package tetra.ss.minimal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;
import static tetra.ss.api.request.Requester.Authentication.AUTHENTICATED;
import static tetra.ss.api.request.Requester.Authentication.NOT_AUTHENTICATED;
import static tetra.ss.api.request.Requester.SecurityClass.CLASS_1;
import static tetra.ss.api.request.Requester.SecurityClass.CLASS_3;

import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.minimal.acme.AcmeSwitch;
import tetra.ss.minimal.acme.AcmeSwitch.Connection;
import tetra.ss.minimal.acme.AcmeSwitch.Insert;
import tetra.ss.minimal.acme.AcmeSwitch.Radio;
import tetra.ss.minimal.acme.AcmeSwitch.Step;
import tetra.ss.minimal.acme.AcmeSwitch.Verdict;

/** Connects the Acme switch to core. Core starts once this is registered, so the reference to it is optional. */
@Component(
        service = {Directory.class, Downlink.class},
        immediate = true)
public final class AcmeAdapter implements Directory, Downlink, AcmeSwitch.PlugIn {
    private final AcmeSwitch acme;

    @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
    volatile @Nullable SupplementaryServices services;

    @Activate
    public AcmeAdapter(@Reference AcmeSwitch acme) {
        this.acme = acme;
        acme.plug(this);
    }

    @Deactivate
    void unplug() {
        acme.plug(null);
    }

    @Override
    public Mni network() {
        return acme.network();
    }

    @Override
    public Kind kindOf(Tsi identity) {
        return acme.isUser(ssi(identity)) ? Kind.USER : acme.isGroup(ssi(identity)) ? Kind.GROUP : Kind.UNKNOWN;
    }

    @Override
    public boolean isMember(Tsi user, Tsi group) {
        return acme.isMember(ssi(user), ssi(group));
    }

    @Override
    public boolean subscribes(Tsi identity, SsType service, Traffic traffic) {
        return service.equals(SsType.TPI) && acme.hasTpi(ssi(identity), traffic == Traffic.SPEECH);
    }

    /** Core's thread calls this, so {@code transmit} only queues. */
    @Override
    public void send(Tsi recipient, DFacility pdu) {
        acme.transmit(ssi(recipient), pdu.encode());
    }

    @Override
    public CompletionStage<?> facility(Radio from, Bits uFacility) {
        SupplementaryServices core = services;
        return core == null ? completedFuture(null) : core.facility(requester(from), uFacility);
    }

    /** The stage completes on core's thread. Acme returns to its own before it acts on the verdict, as yours must. */
    @Override
    public CompletionStage<Verdict> before(Step step) {
        CallEvent event = event(step);
        SupplementaryServices core = services;
        return (core == null ? completedFuture(Decision.withoutServices(event)) : core.decide(event))
                .thenApply(decision -> new Verdict(decision.rejection(), ssi -> {
                    Additions more = decision.additionsFor(network().tsi(ssi));
                    return new Insert(more.facilities(), more.followUp(), more.notification(), more.showsTalker());
                }));
    }

    private CallEvent event(Step step) {
        CallEvent.Kind kind = switch (step.stage()) {
            case REQUESTED -> CallEvent.Kind.SET_UP;
            case PAGING -> CallEvent.Kind.OFFER;
            case ANSWERED -> CallEvent.Kind.CONNECT;
            case FLOOR_TAKEN -> CallEvent.Kind.GRANT;
            case FLOOR_FREE -> CallEvent.Kind.CEASE;
            case MEMBER_LEFT -> CallEvent.Kind.LEAVE;
            case INFORMATION -> CallEvent.Kind.INFO;
            case ENDED -> CallEvent.Kind.RELEASE;
        };
        Connection own = step.call();
        USetup asked = own.request();
        Call.Builder call = Call.builder(
                        own.number(), party(own, own.caller()), party(own, own.called()), asked.basicService())
                .airIdentifier(own.airId())
                .priority(asked.priority().code())
                .areaSelection(asked.areaSelection());
        step.floor().ifPresent(floor -> call.talker(new Talker(party(own, floor.ssi()), floor.demand())));
        CallEvent event =
                CallEvent.of(kind, call.build()).withBitBudget(step.room()).withCause(step.cause());
        return step.from()
                .map(from -> event.by(requester(from), step.facilities()))
                .orElse(event);
    }

    private Party party(Connection call, int ssi) {
        Party party = Party.of(network().tsi(ssi));
        return call.hides(ssi) ? party.restricted() : party;
    }

    private Requester requester(Radio radio) {
        Requester.Authentication proof = radio.authenticated() ? AUTHENTICATED : NOT_AUTHENTICATED;
        return new Requester(network().tsi(radio.ssi()), radio.encrypted() ? CLASS_3 : CLASS_1, proof);
    }

    /** Acme serves one network, so an identity of another is nobody. */
    private int ssi(Tsi identity) {
        return identity.mni().equals(network()) ? identity.ssi() : 0;
    }
}
