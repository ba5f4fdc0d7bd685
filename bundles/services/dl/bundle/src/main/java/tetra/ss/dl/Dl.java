package tetra.ss.dl;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.provisioning.HeldWatch;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.Descriptor.Trait;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.ChangedRows;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.dl.api.Activation;
import tetra.ss.dl.api.ActivationResult;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.IndicationListener;
import tetra.ss.dl.api.MonitoredCall;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.dl.api.WatchResult;
import tetra.ss.kit.KitService;
import tetra.ss.settings.CheckedConfig;

/** The service, as core and as Java callers see it. It does not start in a switch that offers no call control. */
@Component(
        service = {SupplementaryService.class, DiscreetListening.class, CommandSource.class, Restorable.class},
        configurationPid = "tetra.ss.dl",
        immediate = true,
        reference = @Reference(name = "callControl", service = CallControl.class))
@Designate(ocd = DlConfig.class)
public final class Dl extends KitService implements DiscreetListening {
    static final String NAME = "dl";

    private final List<IndicationListener> listeners = new CopyOnWriteArrayList<>();
    private final CheckedConfig<DlConfig> config;
    private final Slices slices = new Slices(context);
    private final WatchTable table = new WatchTable(kit);
    private final WatchIndex index = new WatchIndex(context, table);
    private final Offers offers = new Offers(kit);
    private final Indications indications = new Indications(kit, listeners);
    private final Monitoring monitoring = new Monitoring(context, slices, index, offers, indications);
    private final WatchedCalls calls = new WatchedCalls(context, slices, index, offers, monitoring, indications);
    private final CallReview review = new CallReview(context, slices, calls, offers);
    private final WatchWriter writer = new WatchWriter(kit, slices, table, index, review);
    private final WatchRequests watches =
            new WatchRequests(kit, new Watches(context, slices, table, index, writer, offers));
    private final MigratingWatches migrating = new MigratingWatches(context.listening(), table, index, writer, offers);
    private final ForeignOffers foreign = new ForeignOffers(context, index);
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
        super(
                runtime,
                Descriptor.of(NAME, SsType.DL)
                        .checking(LISTEN, INTRUDE, FORCE_RELEASE)
                        .with(Trait.ALWAYS_ANSWERS, Trait.CONFIDENTIAL, Trait.SWEEPS_WATCHES));
        this.config = config;
        provisionalPdus = config.get().provisionalPdus();
        kit.provisionalPdus(() -> provisionalPdus);
        kit.on(WatchedCalls.EVENTS, event -> {
            writer.catchUpIfBehind();
            return calls.decide(event);
        });
        kit.on(Set.of(CallEvent.Kind.RELEASE), offers.anyForCall(), event -> calls.cleared(event.call()));
        kit.onStart(review::allCalls);
        new CallRequests(kit, monitoring, foreign).declare(this);
        DlRoutes.declare(kit, this, watches);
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
        return provisionalPdus ? super.descriptor().with(Trait.ASKS_CONSENT) : super.descriptor();
    }

    @Override
    public void storeChanged(ChangedRows changed) {
        writer.follow(WatchTable.both(
                changed.keys(WatchTable.PLAIN).iterator(),
                changed.keys(WatchTable.EXTENDED).iterator()));
    }

    @Override
    public void grantWithdrawn() {
        writer.sweep().grantWithdrawn();
    }

    @Override
    public ForRadio.Passage passageOf(ForRadio arrived) {
        return provisionalPdus ? foreign.passageOf(arrived) : ForRadio.Passage.BARRED;
    }

    @Override
    public Optional<Bits> exportProfile(Tsi user) {
        return provisionalPdus ? migrating.export(user) : Optional.empty();
    }

    @Override
    public CompletionStage<Optional<Bits>> adoptProfile(Tsi visitor, Optional<Bits> profile) {
        return migrating.adopt(visitor, profile.filter(unused -> provisionalPdus));
    }

    @Override
    public Optional<Tsi> partyOf(String name, long key, byte[] value) {
        return Optional.of(WatchTable.read(name, value).target());
    }

    @Override
    public CompletionStage<Boolean> settled() {
        return writer.sweep().finished();
    }

    @Override
    public boolean keepsWatches() {
        return true;
    }

    @Override
    public Stream<HeldWatch> watches() {
        return table.all();
    }

    @Override
    public int mostRows(String name) {
        return writer.limit();
    }

    @Override
    public Optional<AuditEvent> recordOfSetting(Tsi by, String name, long key, byte[] value) {
        StoredWatch stored = WatchTable.read(name, value);
        return Optional.of(stored.event(by, AuditEvent.Kind.STARTED, stored.summary() + ": restored from a back-up"));
    }

    @Override
    public Optional<AuditEvent> recordOfRemoving(Tsi by, String name, long key, byte[] value) {
        StoredWatch stored = WatchTable.read(name, value);
        return Optional.of(stored.event(by, AuditEvent.Kind.ENDED, "watch: not in the restored back-up"));
    }

    @Override
    public CompletionStage<List<WatchResult>> activate(Requester monitor, List<Tsi> parties, Watch watch) {
        return plain(activateFor(monitor, parties, Activation.of(watch)));
    }

    @Override
    public CompletionStage<List<WatchResult>> deactivate(Requester monitor, List<Tsi> parties, Set<Traffic> traffic) {
        return plain(deactivateFor(monitor, monitor.identity(), parties, traffic));
    }

    @Override
    public CompletionStage<List<WatchResult>> interrogate(Requester monitor, List<Tsi> parties) {
        return plain(interrogateFor(monitor, monitor.identity(), parties));
    }

    @Override
    public CompletionStage<List<ActivationResult>> activateFor(Requester user, List<Tsi> parties, Activation asked) {
        return watches.activate.call(user, parties, asked);
    }

    @Override
    public CompletionStage<List<ActivationResult>> deactivateFor(
            Requester user, Tsi monitor, List<Tsi> parties, Set<Traffic> traffic) {
        return watches.deactivate.call(
                user, parties, new Watches.Deactivation(Optional.of(monitor), Set.copyOf(traffic)));
    }

    @Override
    public CompletionStage<List<ActivationResult>> interrogateFor(Requester user, Tsi monitor, List<Tsi> parties) {
        return watches.interrogate.call(user, parties, Optional.of(monitor));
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
        return context.perform(monitor, Action.TERMINATION, () -> monitoring.leave(monitor, call));
    }

    @Override
    public CompletionStage<Outcome> release(Requester monitor, long call) {
        return context.perform(monitor, Action.TERMINATION, () -> monitoring.release(monitor, call));
    }

    @Override
    public CompletionStage<Outcome> intrude(Requester monitor, long call) {
        return context.perform(monitor, Action.OPERATION, () -> monitoring.intrude(monitor, call));
    }

    @Override
    public CompletionStage<Outcome> forceRelease(Requester monitor, long call) {
        return context.perform(monitor, Action.OPERATION, () -> monitoring.forceRelease(monitor, call));
    }

    /** Unlike {@code thenApply}, it passes a refusal on as it is, without a wrapper. */
    private static CompletionStage<List<WatchResult>> plain(CompletionStage<List<ActivationResult>> full) {
        CompletableFuture<List<WatchResult>> plain = new CompletableFuture<>();
        full.whenComplete((results, fault) -> {
            if (fault == null) {
                plain.complete(
                        results.stream().map(ActivationResult::toWatchResult).toList());
            } else {
                plain.completeExceptionally(fault);
            }
        });
        return plain;
    }
}
