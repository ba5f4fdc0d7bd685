package tetra.ss.tpi;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.kit.KitService;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;
import tetra.ss.tpi.pdu.TpiLayouts;

/** The service, as core and as Java callers see it. */
@Component(
        service = {
            SupplementaryService.class,
            TalkingPartyIdentification.class,
            CommandSource.class,
            RowSource.class,
            Restorable.class
        },
        immediate = true)
public final class Tpi extends KitService implements TalkingPartyIdentification {
    private final Profiles profiles = new Profiles(kit);
    private final Management management = new Management(kit, profiles);
    private final NameSearch search = new NameSearch(kit, profiles, management);
    private final NameExchange exchange = new NameExchange(kit, profiles);
    private final Informer informer = new Informer(kit, profiles, exchange);

    @Activate
    public Tpi(@Reference ServiceRuntime runtime) {
        super(runtime, Descriptor.of("tpi", SsType.TPI).checking(MANAGE));
    }

    @Override
    public boolean signal(Signal signal) {
        return signal.call().isPresent()
                && exchange.take(signal.call().getAsLong(), signal.peer(), signal.pdu(), informer::informAgain);
    }

    /** An INFORM comes unasked, but only on the connection of its call. */
    @Override
    public ForRadio.Passage passageOf(ForRadio arrived) {
        if (!TpiLayouts.INFORM.matches(arrived.pdu())) {
            return ForRadio.Passage.IF_ASKED;
        }
        return arrived.call().isPresent() ? ForRadio.Passage.UNASKED : ForRadio.Passage.BARRED;
    }

    /** 5.2.2.25. */
    @Override
    public Optional<Bits> exportProfile(Tsi user) {
        Result.Profile profile = profiles.of(user);
        return Optional.of(TpiLayouts.PROFILE.encode(new TpiLayouts.Profile(profile.state(), profile.name())));
    }

    @Override
    public CompletionStage<Optional<Bits>> adoptProfile(Tsi visitor, Optional<Bits> profile) {
        return context.commit(profiles.adopting(visitor, profile.map(TpiLayouts.PROFILE::decode)))
                .thenApply(stored -> profile.map(taken ->
                        TpiLayouts.PROFILE_ACK.encode(profiles.of(visitor).state())));
    }

    @Override
    public List<String> remarks(Tsi party) {
        return profiles.remarks(party);
    }

    @Override
    public boolean rowsStandAlone() {
        return true;
    }

    @Override
    public CompletionStage<List<Result>> activate(Requester user, List<Tsi> parties, ActivationRequest request) {
        return management.activate.call(user, parties, request);
    }

    @Override
    public CompletionStage<List<Result>> define(Requester user, List<Tsi> users, List<MnemonicName> names) {
        return management.define.call(user, users, List.copyOf(names));
    }

    @Override
    public CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties) {
        return management.interrogate.call(user, parties, Empty.VALUE);
    }

    @Override
    public CompletionStage<List<Result>> interrogateByName(Requester user, MnemonicName name) {
        return search.call(user, name);
    }
}
