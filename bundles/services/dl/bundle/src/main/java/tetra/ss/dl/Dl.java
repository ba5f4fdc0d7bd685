package tetra.ss.dl;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.ChangedRows;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.IndicationListener;
import tetra.ss.dl.api.MonitoredCall;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.dl.api.WatchResult;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. It does not start in a switch that offers no call control. */
@Component(
        service = {SupplementaryService.class, DiscreetListening.class},
        configurationPid = "tetra.ss.dl",
        immediate = true,
        reference = @Reference(name = "callControl", service = CallControl.class))
@Designate(ocd = DlConfig.class)
public final class Dl implements SupplementaryService, DiscreetListening {
    static final String NAME = "dl";

    private static final Descriptor DESCRIPTOR = Descriptor.of(NAME, SsType.DL)
            .checking(DiscreetListening.LISTEN, DiscreetListening.INTRUDE, DiscreetListening.FORCE_RELEASE)
            .with(Descriptor.Trait.ALWAYS_ANSWERS, Descriptor.Trait.CONFIDENTIAL, Descriptor.Trait.SWEEPS_WATCHES);

    private static final Descriptor WITH_PROVISIONAL_PDUS = DESCRIPTOR.with(Descriptor.Trait.ASKS_CONSENT);

    private final List<IndicationListener> listeners = new CopyOnWriteArrayList<>();
    private final CheckedConfig<DlConfig> config;
    private final ServiceContext context;
    private final Offers offers;
    private final Monitoring monitoring;
    private final WatchedCalls calls;
    private final Slices slices;
    private final CallReview review;
    private final WatchWriter writer;
    private final Watches watches;
    private final OffersAbroad abroad;
    private final AirRequests air;
    private volatile boolean provisionalPdus;

    @Activate
    public Dl(@Reference ServiceRuntime runtime, BundleContext bundle, Map<String, Object> properties) {
        this(runtime, CheckedConfig.open(DlConfig.class, bundle, properties));
    }

    /** Makes the service without a framework. */
    public Dl(ServiceRuntime runtime, DlConfig config) {
        this(runtime, CheckedConfig.copyOf(DlConfig.class, config));
    }

    private Dl(ServiceRuntime runtime, CheckedConfig<DlConfig> config) {
        this.config = config;
        provisionalPdus = config.get().provisionalPdus();
        context = runtime.contextOf(NAME);
        slices = new Slices(context);
        WatchTable table = new WatchTable(context);
        WatchIndex index = new WatchIndex(context, table);
        Indications indications = new Indications(context, () -> provisionalPdus, () -> listeners);
        offers = new Offers(context);
        monitoring = new Monitoring(context, slices, table, index, offers, indications);
        calls = new WatchedCalls(context, table, index, offers, monitoring, indications);
        review = new CallReview(context, slices, offers, calls);
        writer = new WatchWriter(context, slices, table, index, review);
        watches = new Watches(context, table, index, writer);
        abroad = new OffersAbroad(context, table);
        air = new AirRequests(context, watches, monitoring, abroad);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        provisionalPdus = config.update(properties).provisionalPdus();
    }

    @Deactivate
    void deactivate() {
        slices.stop();
        config.close();
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    public void addListener(IndicationListener listener) {
        listeners.add(listener);
    }

    void removeListener(IndicationListener listener) {
        listeners.remove(listener);
    }

    @Override
    public Descriptor descriptor() {
        return provisionalPdus ? WITH_PROVISIONAL_PDUS : DESCRIPTOR;
    }

    @Override
    public void started() {
        writer.catchUp();
        writer.sweep().start();
        review.everything();
    }

    @Override
    public void storeChanged(ChangedRows changed) {
        writer.follow(changed.keys(WatchTable.NAME).iterator());
    }

    @Override
    public void grantWithdrawn() {
        writer.sweep().grantWithdrawn();
    }

    @Override
    public Optional<Action> actionOf(SsPdu pdu) {
        return provisionalPdus ? AirRequests.actionOf(pdu) : Optional.empty();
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
        writer.catchUpIfBehind();
        return calls.decide(event);
    }

    @Override
    public void timerExpired(long key) {
        if (key <= WatchSweep.RETRY_TIMER) {
            writer.sweep().start();
        } else {
            offers.lapse(key);
        }
    }

    @Override
    public ForRadio.Passage passageOf(ForRadio arrived) {
        return provisionalPdus ? abroad.passageOf(arrived) : ForRadio.Passage.BARRED;
    }

    @Override
    public Optional<Bits> exportProfile(Tsi user) {
        return provisionalPdus ? watches.export(user) : Optional.empty();
    }

    @Override
    public CompletionStage<Optional<Bits>> adoptProfile(Tsi visitor, Optional<Bits> profile) {
        return watches.adopt(visitor, profile.filter(unused -> provisionalPdus));
    }

    @Override
    public CompletionStage<List<WatchResult>> activate(Requester monitor, List<Tsi> parties, Watch watch) {
        return context.perform(
                monitor, Action.ACTIVATION, parties, checked -> watches.activate(monitor, checked, watch));
    }

    @Override
    public CompletionStage<List<WatchResult>> deactivate(Requester monitor, List<Tsi> parties, Set<Traffic> traffic) {
        Set<Traffic> ended = Set.copyOf(traffic);
        return context.perform(
                monitor, Action.TERMINATION, parties, checked -> watches.deactivate(monitor, checked, ended));
    }

    @Override
    public CompletionStage<List<WatchResult>> interrogate(Requester monitor, List<Tsi> parties) {
        return context.perform(
                monitor,
                Action.INTERROGATION,
                parties,
                checked -> completedFuture(watches.interrogate(monitor, checked)));
    }

    @Override
    public CompletionStage<List<MonitoredCall>> calls(Requester monitor) {
        return context.perform(monitor, Action.INTERROGATION, () -> monitoring.calls(monitor));
    }

    @Override
    public CompletionStage<Outcome> answer(Requester monitor, long call, Answer answer) {
        return context.perform(monitor, Action.OPERATION, () -> monitoring.answer(monitor, call, answer));
    }

    @Override
    public CompletionStage<Outcome> monitor(Requester monitor, long call) {
        return context.perform(monitor, Action.OPERATION, () -> monitoring.join(monitor, call));
    }

    @Override
    public CompletionStage<Outcome> leave(Requester monitor, long call) {
        return context.perform(monitor, Action.TERMINATION, () -> monitoring.leave(monitor, call, Offer.State.AWAY));
    }

    @Override
    public CompletionStage<Outcome> release(Requester monitor, long call) {
        return context.perform(monitor, Action.TERMINATION, () -> monitoring.leave(monitor, call, Offer.State.CLOSED));
    }

    @Override
    public CompletionStage<Outcome> intrude(Requester monitor, long call) {
        return context.perform(monitor, Action.OPERATION, () -> monitoring.intrude(monitor, call));
    }

    @Override
    public CompletionStage<Outcome> forceRelease(Requester monitor, long call) {
        return context.perform(monitor, Action.OPERATION, () -> monitoring.forceRelease(monitor, call));
    }
}
