package tetra.ss.al;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.CurrentLayouts;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.KitService;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. It does not start in a switch that offers no call control. */
@Component(
        service = {SupplementaryService.class, AmbienceListening.class, CommandSource.class},
        configurationPid = "tetra.ss.al",
        immediate = true,
        reference = @Reference(name = "callControl", service = CallControl.class))
@Designate(ocd = AlConfig.class)
public final class Al extends KitService implements AmbienceListening {
    private static final String NAME = "al";

    private final CheckedConfig<AlConfig> config;
    private final Visitors visitors;
    private final Admission admission;
    private final Invocations invocations;
    private final CallProgress progress;
    private final Interrogation interrogation;
    private volatile AlSettings settings;

    @Activate
    public Al(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(AlConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public Al(ServiceRuntime runtime, AlConfig config) {
        this(runtime, CheckedConfig.copyOf(AlConfig.class, config));
    }

    private Al(ServiceRuntime runtime, CheckedConfig<AlConfig> config) {
        super(runtime, Descriptor.of(NAME, SsType.AL));
        this.config = config;
        settings = AlSettings.of(config.get());
        kit.provisionalPdus(() -> settings.provisionalPdus());
        visitors = new Visitors(kit);
        admission = new Admission(context, visitors);
        invocations = new Invocations(kit, admission, () -> settings);
        progress = new CallProgress(kit, admission, invocations, () -> settings);
        AlCommands.declare(kit, this);
        AlRoutes.declare(kit, this);
        interrogation = new Interrogation(kit, admission);
        // Core passes on only the SS type of the dialect that the descriptor names.
        Dialect.ALL.forEach(dialect -> new InvocationPdus(context, dialect, admission, invocations).declare(kit));
        new TransmissionPdus(context, admission).declare(kit);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        settings = AlSettings.of(config.update(properties));
    }

    @Deactivate
    void deactivate() {
        config.close();
    }

    @Override
    public Descriptor descriptor() {
        AlSettings now = settings;
        Descriptor descriptor = Descriptor.of(NAME, now.dialect().type())
                .checking(AmbienceListening.LISTEN, AmbienceListening.SECOND_LISTENER)
                .with(
                        Descriptor.Trait.CLEARS_CALL,
                        Descriptor.Trait.CONFIDENTIAL,
                        Descriptor.Trait.INVOKED_WITHOUT_CALL);
        return now.provisionalPdus() ? descriptor.with(Descriptor.Trait.ASKS_CONSENT) : descriptor;
    }

    @Override
    public CompletionStage<InvocationResult> invoke(Requester user, Tsi affected, Optional<Tsi> second) {
        return call(new Invocations.Request(user, CallMode.LISTEN_TO_CALLED, affected, second));
    }

    /** Another network may give answers and nothing else: nothing that could make a radio listen or transmit. */
    @Override
    public ForRadio.Passage passageOf(ForRadio arrived) {
        Dialect dialect = settings.dialect();
        Predicate<Pdu<?>> is =
                kind -> dialect.read(kind, arrived.pdu(), Direction.DOWN).isPresent();
        if (!is.test(dialect.invokeAck()) && !is.test(dialect.addListenerAck())) {
            boolean answers = is.test(dialect.interrogateAck())
                    || is.test(CurrentLayouts.TX_REJECT)
                    || (is.test(CurrentLayouts.TX_GRANTED) && isListening(arrived));
            return answers ? ForRadio.Passage.IF_ASKED : ForRadio.Passage.BARRED;
        }
        // The affected user's network answers for a second listener once the call has connected.
        return arrived.call().isPresent() && isListening(arrived)
                ? ForRadio.Passage.UNASKED
                : ForRadio.Passage.IF_ASKED;
    }

    /** Whoever adds a second listener needs a grant of their own, unless they are the one to be heard. */
    @Override
    public boolean consentsTo(Access access) {
        return access.asker().identity().equals(access.target())
                || context.permits(access.asker(), LISTEN, access.target());
    }

    @Override
    public Optional<Bits> exportProfile(Tsi user) {
        return visitors.export(user);
    }

    @Override
    public CompletionStage<Optional<Bits>> adoptProfile(Tsi visitor, Optional<Bits> profile) {
        return visitors.adopt(visitor, profile);
    }

    @Override
    public CompletionStage<InvocationResult> askToBeHeard(Requester user, Tsi listener) {
        return call(new Invocations.Request(user, CallMode.LISTEN_TO_CALLER, listener, Optional.empty()));
    }

    @Override
    public CompletionStage<InvocationResult> addListener(Requester user, Tsi affected, Tsi second) {
        return context.perform(
                user,
                Action.INVOCATION,
                () -> invocations.addListener(user, admission.callAbout(affected), second, true));
    }

    @Override
    public CompletionStage<InterrogationResult> end(Requester user, Tsi affected) {
        return context.perform(user, Action.TERMINATION, () -> completedFuture(admission.end(user, affected)));
    }

    @Override
    public CompletionStage<List<InterrogationResult>> interrogate(Requester user, List<Tsi> users) {
        return interrogation.operation.call(user, users, Empty.VALUE);
    }

    /** Tells whether the radio has invoked the service on someone in the network that the PDU comes from. */
    private boolean isListening(ForRadio arrived) {
        return admission
                .calls()
                .map(Session::access)
                .anyMatch(access -> access.asker().identity().equals(arrived.recipient())
                        && context.directory().servingNetwork(access.target()).equals(arrived.peer()));
    }

    private CompletionStage<InvocationResult> call(Invocations.Request request) {
        return context.perform(
                request.asker(),
                Action.INVOCATION,
                () -> invocations
                        .place(request, true)
                        .thenCompose(placed -> placed.refusal()
                                .<CompletionStage<InvocationResult>>map(CompletableFuture::completedFuture)
                                .orElseGet(() -> context.outcomeOf(placed.call())
                                        .thenApply(event -> event.kind() == CallEvent.Kind.CONNECT
                                                ? placed.pending().resultOnConnecting()
                                                : progress.failureOf(event)))));
    }
}
