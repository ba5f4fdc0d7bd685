package tetra.ss.al;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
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
import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.listening.Access;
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
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. It does not start in a switch that offers no call control. */
@Component(
        service = {SupplementaryService.class, AmbienceListening.class},
        configurationPid = "tetra.ss.al",
        immediate = true,
        reference = @Reference(name = "callControl", service = CallControl.class))
@Designate(ocd = AlConfig.class)
public final class Al implements SupplementaryService, AmbienceListening {
    private static final String NAME = "al";

    private final CheckedConfig<AlConfig> config;
    private final ServiceContext context;
    private final Visitors visitors;
    private final Admission admission;
    private final Invocations invocations;
    private final CallProgress progress;
    private final AirRequests air;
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
        this.config = config;
        settings = AlSettings.of(config.get());
        context = runtime.contextOf(NAME);
        visitors = new Visitors(context);
        admission = new Admission(context, visitors);
        invocations = new Invocations(context, admission, () -> settings);
        progress = new CallProgress(context, admission, invocations, () -> settings);
        air = new AirRequests(context, admission, invocations, () -> settings);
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
        Set<Descriptor.Trait> traits = EnumSet.of(
                Descriptor.Trait.CLEARS_CALL, Descriptor.Trait.CONFIDENTIAL, Descriptor.Trait.INVOKED_WITHOUT_CALL);
        Dialect dialect = settings.dialect();
        if (dialect.hasProvisionalPdus()) {
            traits.add(Descriptor.Trait.ASKS_CONSENT);
        }
        return Descriptor.of(NAME, dialect.type())
                .checking(AmbienceListening.LISTEN, AmbienceListening.SECOND_LISTENER)
                .with(traits.toArray(Descriptor.Trait[]::new));
    }

    @Override
    public void started() {
        invocations.forgetEndedCalls();
    }

    @Override
    public Optional<Action> actionOf(SsPdu pdu) {
        return air.actionOf(pdu);
    }

    @Override
    public CompletionStage<List<SsPdu>> request(Requester sender, SsPdu pdu) {
        return air.request(sender, pdu);
    }

    @Override
    public CompletionStage<Decision> invoke(CallEvent event, SsPdu pdu) {
        return air.invoke(event, pdu);
    }

    @Override
    public CompletionStage<InvocationResult> invoke(Requester user, Tsi affected, Optional<Tsi> second) {
        return call(new Invocations.Wish(user, CallMode.LISTEN_TO_CALLED, affected, second));
    }

    @Override
    public List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        return air.refuse(sender, pdu, reason);
    }

    @Override
    public List<SsPdu> refuseInvocation(CallEvent event, SsPdu pdu, Refusal reason) {
        return air.refuseInvocation(event, pdu, reason);
    }

    @Override
    public Decision decide(CallEvent event) {
        return progress.decide(event);
    }

    @Override
    public void timerExpired(long call) {
        progress.timeIsUp(call);
    }

    @Override
    public ForRadio.Passage passageOf(ForRadio arrived) {
        return air.passageOf(arrived);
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
        return call(new Invocations.Wish(user, CallMode.LISTEN_TO_CALLER, listener, Optional.empty()));
    }

    @Override
    public CompletionStage<InvocationResult> addListener(Requester user, Tsi affected, Tsi second) {
        return context.perform(
                user, Action.INVOCATION, () -> invocations.addListener(user, admission.callAbout(affected), second));
    }

    @Override
    public CompletionStage<InterrogationResult> end(Requester user, Tsi affected) {
        return context.perform(user, Action.TERMINATION, () -> completedFuture(admission.end(user, affected)));
    }

    @Override
    public CompletionStage<List<InterrogationResult>> interrogate(Requester user, List<Tsi> users) {
        return context.perform(user, Action.INTERROGATION, users, checked -> admission.interrogate(user, checked));
    }

    private CompletionStage<InvocationResult> call(Invocations.Wish wish) {
        return context.perform(
                wish.asker(),
                Action.INVOCATION,
                () -> invocations
                        .place(wish)
                        .thenCompose(placed -> placed.refusal()
                                .<CompletionStage<InvocationResult>>map(CompletableFuture::completedFuture)
                                .orElseGet(() -> context.outcomeOf(placed.call())
                                        .thenApply(event -> event.kind() == CallEvent.Kind.CONNECT
                                                ? placed.pending().resultOnConnecting()
                                                : progress.failureOf(event)))));
    }
}
