package tetra.ss.core;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.RunningCall;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.host.UserEvent;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.operations.Status;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.Store;
import tetra.ss.codec.bits.Bits;
import tetra.ss.core.audit.TrailSettings;
import tetra.ss.core.isi.IsiTransport;
import tetra.ss.core.monitor.InstalledExtensions;
import tetra.ss.core.registry.Declaration;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.Settings;
import tetra.ss.core.state.StateParts;

/** Core without OSGi: the switch's and the services' way in. Thread-safe. */
public final class Core implements SupplementaryServices, ServiceRuntime, Status, ProblemSource, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Core.class);
    private static final CompletionStage<Decision> GO_ON = CompletableFuture.completedStage(Decision.GO_ON);

    private final AtomicBoolean sitesChangePosted = new AtomicBoolean();
    private final Engine engine;
    private final CoreParts parts;
    private volatile int handoverMillis;
    private boolean hasTakenOver;

    /** Starts a core that has no predecessor. */
    public Core(Host host, Store store, CoreConfig config) {
        this(new Engine(host.clock(), settings(config)), host, store, config);
        parts.handover.startAfresh();
        engine.start();
    }

    private Core(Engine engine, Host host, Store store, CoreConfig config) {
        this.engine = engine;
        parts = new CoreParts(engine, host, store, config);
        handoverMillis = config.handoverMillis();
    }

    /** Starts a core that carries on from the state that is on offer. Where it cannot, that listening ends on record. */
    public static Core succeeding(Handover handover, Host host, Store store, CoreConfig config) {
        Handover.Offer offer = handover.offer().orElse(null);
        if (offer == null) {
            return new Core(host, store, config);
        }
        try {
            return new Core(new Engine(host.clock(), settings(config)), host, store, config).carryOn(handover, offer);
        } catch (StateParts.Unreadable e) {
            handover.decline(requireNonNull(e.getMessage()));
        } catch (OutOfMemoryError e) {
            handover.decline("the next core has no room for the state");
        }
        return new Core(host, store, config);
    }

    /** A core that fails here lets go of the store, which would keep it and its half of the state alive. */
    private Core carryOn(Handover handover, Handover.Offer offer) {
        try {
            parts.handover.restore(offer);
            hasTakenOver = handover.take(offer);
            if (!hasTakenOver) {
                throw new StateParts.Unreadable("no core took over");
            }
        } finally {
            if (!hasTakenOver) {
                engine.stopThreads();
                parts.release();
            }
        }
        engine.start();
        return this;
    }

    /** Returns the ways into this core, for {@link Handover#open}. */
    public Handover.Target target() {
        return new Handover.Target(this, parts.inbox, parts.profiles, parts.calls::missed, parts.handover::note);
    }

    /** Stops in place of {@link #close}, and leaves calls, listening and waiting work to a successor. */
    public void handOver(Handover handover) {
        // What waits for the switch or for another network can end only while they are heard.
        engine.drain();
        handover.hold(engine.settings.get().holdMillis());
        parts.handover.comeToRest(handover::putBack);
        try {
            handover.leave(parts.handover.save(handoverMillis));
        } catch (RuntimeException | Error e) {
            // Nothing may wait for ever. The next core ends the listening that the switch reports.
            handover.end();
            throw e;
        } finally {
            parts.release();
        }
    }

    boolean hasTakenOver() {
        return hasTakenOver;
    }

    /** Tells whether the switch reports its calls to each core that it connects to. */
    boolean switchReportsCalls() {
        return parts.switchOver.switchReports();
    }

    /** Applies changed settings; throws {@link IllegalArgumentException}, keeping the old ones, if any is bad. */
    public void configure(CoreConfig config) {
        TrailSettings trail = CoreParts.trailSettings(config);
        engine.apply(settings(config));
        parts.trail.configure(trail);
        handoverMillis = config.handoverMillis();
    }

    /** Puts a service in charge of its name, or reads its descriptor again. */
    public void add(SupplementaryService service) {
        add(service, "");
    }

    /** Likewise, with the version that operators are shown. */
    public void add(SupplementaryService service, String version) {
        add(service, version, "");
    }

    /** Likewise, with the symbolic name of its bundle. */
    void add(SupplementaryService service, String version, String bundle) {
        try {
            Declaration declared = Declaration.of(service, engine.counters);
            parts.installed.add(service, declared.descriptor().name(), version);
            parts.problems.clear(service.getClass().getName());
            engine.thread.post(() -> parts.registry.add(service, declared, bundle));
        } catch (RuntimeException | Error e) {
            String type = service.getClass().getName();
            LOG.error("{} gives no descriptor, and is ignored", type, e);
            parts.problems.raise(
                    type,
                    Problem.warning(
                            "the service " + type + " threw when asked to describe itself, and is ignored",
                            "See the log; if it was lately upgraded, run ss:rollback"));
        }
    }

    /** Removes a service, and holds its work in case it comes back. */
    public void remove(SupplementaryService service) {
        remove(service, false);
    }

    /** Likewise, but nothing is held for one that has gone for good. */
    public void remove(SupplementaryService service, boolean forGood) {
        parts.installed.remove(service);
        parts.problems.clear(service.getClass().getName());
        engine.thread.post(() -> parts.registry.remove(service, forGood));
    }

    /** Notes that the bundle with this symbolic name is going for good. */
    void undeployed(String bundle) {
        engine.thread.post(() -> parts.registry.undeployed(bundle));
    }

    /** Lets the services that have been removed finish what they began, before their classes go. */
    public void drain() {
        engine.drain();
    }

    /** Returns where the ISI's entity, links and host are plugged in. */
    public IsiTransport transport() {
        return parts.transport;
    }

    /** Returns where the services' PDU layouts are plugged in. */
    public InstalledExtensions installed() {
        return parts.installed;
    }

    public Monitor monitor() {
        return parts.monitor;
    }

    public IsiInbox inbox() {
        return parts.inbox;
    }

    public IsiProfiles profiles() {
        return parts.profiles;
    }

    public Grants grants() {
        return parts.grants;
    }

    public AuditTrail trail() {
        return parts.trail;
    }

    public AuditLog auditLog() {
        return parts.auditLog;
    }

    @Override
    public CompletionStage<Void> facility(Requester sender, Bits uFacility) {
        parts.recorder.facility(requireNonNull(sender, "sender").identity(), requireNonNull(uFacility, "uFacility"));
        return parts.facilities.accept(sender, uFacility);
    }

    @Override
    public CompletionStage<Decision> decide(CallEvent event) {
        try {
            return parts.recorder.isWatched() ? parts.recorder.around(event, this::timed) : timed(event);
        } catch (VirtualMachineError e) {
            // An answer that is made in advance suits only a basic call.
            if (event.call().isEmergency()
                    && event.call().mode() == CallMode.ORDINARY
                    && event.facilities().isEmpty()) {
                return GO_ON;
            }
            throw e;
        }
    }

    @Override
    public CompletionStage<Coverage> decideShortData(ShortData message) {
        return parts.recorder.limited(message, parts.shortData.accept(message));
    }

    @Override
    public void mobility(MobilityEvent event) {
        parts.recorder.mobility(event);
        CompletableFuture<Void> told = new CompletableFuture<>();
        engine.admission.admit(false, told, () -> {
            parts.registry.slots().stream()
                    .filter(parts.registry::isLicensed)
                    .forEach(slot -> slot.tell(service -> service.mobility(event)));
            told.complete(null);
        });
    }

    @Override
    public boolean takes(CallEvent.Kind kind) {
        return true;
    }

    @Override
    public CompletionStage<Optional<ShortMessage>> route(ShortMessage message) {
        return parts.recorder.routed(message, parts.shortMessages.accept(message));
    }

    @Override
    public void report(UserEvent event) {
        parts.recorder.userEvent(event);
        List<ServiceSlot> followers = parts.registry.slots().stream()
                .filter(slot -> slot.has(Descriptor.Trait.FOLLOWS_USERS))
                .toList();
        if (!followers.isEmpty()) {
            CompletableFuture<Void> told = new CompletableFuture<>();
            engine.admission.admit(false, told, () -> {
                followers.stream()
                        .filter(parts.registry::isLicensed)
                        .forEach(slot -> slot.tell(service -> service.userEvent(event)));
                told.complete(null);
            });
        }
    }

    @Override
    public void sitesChanged() {
        // Any number of changes while one is waiting need only that one.
        if (!sitesChangePosted.getAndSet(true)) {
            engine.thread.post(() -> {
                sitesChangePosted.set(false);
                parts.registry.slots().forEach(slot -> slot.tell(SupplementaryService::sitesChanged));
            });
        }
    }

    @Override
    public CompletionStage<Void> takeOver(List<RunningCall> calls) {
        return parts.switchOver.accept(calls);
    }

    @Override
    public CompletionStage<Void> idle() {
        return engine.idle();
    }

    @Override
    public ServiceContext contextOf(String name) {
        return parts.contextOf(name);
    }

    @Override
    public SortedMap<String, State> services() {
        return parts.registry.states();
    }

    @Override
    public SortedMap<String, Long> counters() {
        return engine.counters.snapshot();
    }

    @Override
    public List<Problem> problems() {
        return parts.problems.problems();
    }

    @Override
    public Set<Integer> liveFormats(String service) {
        return parts.liveFormats(service);
    }

    /** Ends all listening, since nothing would be left to end it, and answers what was accepted. */
    @Override
    public void close() {
        parts.close();
    }

    private CompletionStage<Decision> timed(CallEvent event) {
        int weight = parts.events.draw();
        return weight == 0 ? parts.calls.accept(event) : parts.events.around(weight, event, parts.calls::accept);
    }

    private static Settings settings(CoreConfig config) {
        return new Settings(
                config.holdMillis(),
                config.hangMillis(),
                config.requestTimeoutMillis(),
                config.isiTimeoutMillis(),
                config.maxWaiting(),
                config.maxIdentities(),
                config.radioRequestsPerSecond(),
                config.trustClass1(),
                config.trustPeersVisitors(),
                config.rejectWithoutAreaSelection(),
                List.of(config.preferredServices()));
    }
}
