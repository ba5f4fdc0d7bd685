package tetra.ss.tpi;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;
import tetra.ss.tpi.pdu.TpiPduType;

/** The service, as core and as Java callers see it. */
@Component(
        service = {SupplementaryService.class, TalkingPartyIdentification.class, RowSource.class},
        immediate = true)
public final class Tpi implements SupplementaryService, TalkingPartyIdentification, RowSource {
    private static final Descriptor DESCRIPTOR = Descriptor.of("tpi", SsType.TPI);

    private final ServiceContext context;
    private final Management management;
    private final AirRequests air;
    private final Informer informer;
    private final AcrossNetworks across;
    private final Visitors visitors;
    private final List<RowKind> rowKinds;

    @Activate
    public Tpi(@Reference ServiceRuntime runtime) {
        context = runtime.contextOf(DESCRIPTOR.name());
        Profiles profiles = new Profiles(context);
        management = new Management(context, profiles);
        air = new AirRequests(context, management);
        across = new AcrossNetworks(context, profiles);
        informer = new Informer(profiles, context.directory(), across);
        visitors = new Visitors(context, profiles);
        rowKinds =
                List.of(new NameRows(context, profiles, management), new ActivationRows(context, profiles, management));
    }

    @Override
    public List<RowKind> rowKinds() {
        return rowKinds;
    }

    @Override
    public Descriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public Optional<Action> actionOf(SsPdu pdu) {
        return AirRequests.actionOf(pdu);
    }

    @Override
    public CompletionStage<List<SsPdu>> request(Requester sender, SsPdu pdu) {
        return air.serve(sender, pdu);
    }

    @Override
    public List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        return air.refuse(sender, pdu, reason);
    }

    @Override
    public Decision decide(CallEvent event) {
        across.follow(event);
        return informer.decide(event);
    }

    @Override
    public void started() {
        across.forgetEndedCalls();
    }

    @Override
    public boolean signal(Signal signal) {
        return across.take(
                signal,
                call -> informer.afterwards(call)
                        .forEach((to, pdus) -> pdus.forEach(pdu -> context.sendInCall(call.id(), to, pdu))));
    }

    /** An INFORM comes unasked, but only on the connection of its call. */
    @Override
    public ForRadio.Passage passageOf(ForRadio arrived) {
        if (arrived.pdu().pduType() != TpiPduType.INFORM.code()) {
            return ForRadio.Passage.IF_ASKED;
        }
        return arrived.call().isPresent() ? ForRadio.Passage.UNASKED : ForRadio.Passage.BARRED;
    }

    @Override
    public Optional<Bits> exportProfile(Tsi user) {
        return Optional.of(visitors.export(user));
    }

    @Override
    public CompletionStage<Optional<Bits>> adoptProfile(Tsi visitor, Optional<Bits> profile) {
        return visitors.adopt(visitor, profile);
    }

    @Override
    public CompletionStage<List<Result>> activate(Requester user, List<Tsi> parties, ActivationRequest request) {
        return context.perform(
                user, Action.ACTIVATION, parties, checked -> management.activate(user, checked, request));
    }

    @Override
    public CompletionStage<List<Result>> define(Requester user, List<Tsi> users, List<MnemonicName> names) {
        List<MnemonicName> copied = List.copyOf(names);
        return context.perform(user, Action.DEFINITION, users, checked -> management.define(user, checked, copied));
    }

    @Override
    public CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties) {
        return context.perform(
                user, Action.INTERROGATION, parties, checked -> completedFuture(management.interrogate(user, checked)));
    }

    @Override
    public CompletionStage<List<Result>> interrogateByName(Requester user, MnemonicName name) {
        List<MnemonicName> names = List.of(name);
        return context.perform(
                user,
                Action.INTERROGATION,
                () -> management.interrogateByName(user, names).thenApply(found -> found.get(0)));
    }
}
