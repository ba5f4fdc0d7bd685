package tetra.ss.core;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.operations.Status;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.store.Store;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.core.audit.AuditReader;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.context.CoreServiceContext;
import tetra.ss.core.context.StoreChangeNotifier;
import tetra.ss.core.dispatch.CallDispatcher;
import tetra.ss.core.dispatch.CallExpiry;
import tetra.ss.core.dispatch.FacilityDispatcher;
import tetra.ss.core.dispatch.ShortDataDispatcher;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.grant.GrantWarnings;
import tetra.ss.core.isi.Inbox;
import tetra.ss.core.isi.InvokeHandler;
import tetra.ss.core.isi.IsiTransport;
import tetra.ss.core.isi.MigrationProfiles;
import tetra.ss.core.isi.Outbox;
import tetra.ss.core.isi.PduRouter;
import tetra.ss.core.listening.Consents;
import tetra.ss.core.listening.ServiceListening;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.listening.SwitchCommands;
import tetra.ss.core.monitor.CallMeter;
import tetra.ss.core.monitor.CoreMonitor;
import tetra.ss.core.monitor.InstalledExtensions;
import tetra.ss.core.monitor.RequestMeter;
import tetra.ss.core.monitor.TraceRecorder;
import tetra.ss.core.registry.Declaration;
import tetra.ss.core.registry.GuardedEntitlements;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.request.GuardedDownlink;
import tetra.ss.core.request.RequestChecks;
import tetra.ss.core.request.RequestQueue;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Problems;
import tetra.ss.core.run.Settings;

/** Core without OSGi: builds the parts, and is the switch's and the services' way in. Thread-safe. */
public final class Core implements SupplementaryServices, ServiceRuntime, Status, ProblemSource, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Core.class);
    private static final CompletionStage<Decision> GO_ON = CompletableFuture.completedStage(Decision.GO_ON);

    private final Map<String, CoreServiceContext> contexts = new ConcurrentHashMap<>();
    private final AtomicBoolean sitesChangePosted = new AtomicBoolean();
    private final Engine engine;
    private final AuditWriter audit;
    private final Sessions sessions;
    private final ServiceRegistry registry;
    private final GrantManager grants;
    private final Store.Following storeChanges;
    private final AuditTrail trail;
    private final FacilityDispatcher facilities;
    private final CallDispatcher calls;
    private final ShortDataDispatcher shortData;
    private final CoreServiceContext.Shared shared;
    private final IsiTransport transport;
    private final Outbox outbox;
    private final Consents consents;
    private final IsiInbox inbox;
    private final IsiProfiles profiles;
    private final Problems problems = new Problems();
    private final InstalledExtensions installed = new InstalledExtensions();
    private final CallMeter events = new CallMeter();
    private final TraceRecorder recorder;
    private final Monitor monitor;

    public Core(Host host, Store store, CoreConfig config) {
        Mni network = host.directory().network();
        engine = new Engine(host.clock(), settings(config));
        Counters counters = engine.counters();
        GuardedEntitlements licence = new GuardedEntitlements(host.entitlements(), counters);
        audit = new AuditWriter(
                engine, store, Path.of(config.auditKeyFile()), config.checkpointFile(), network, problems);
        registry = new ServiceRegistry(engine, store, licence, this::serviceGone);
        Directory routeing = new GuardedDirectory(host.directory(), counters);
        grants = new GrantManager(
                engine,
                store,
                audit,
                new GrantWarnings(routeing, this::descriptors),
                problems,
                () -> registry.descriptorOf("dl"),
                this::grantWithdrawn);
        trail = new AuditReader(engine, store, audit, network, reader -> mayReadTrail(reader, network));
        RequestChecks checks = new RequestChecks(registry, grants, audit, counters);
        recorder = new TraceRecorder(engine, registry, host.directory());
        RequestMeter meter = new RequestMeter(registry);
        RequestQueue requests = new RequestQueue(engine, checks, meter);
        CallTable callTable = new CallTable(counters, host.clock(), problems);
        SwitchCommands commands = new SwitchCommands(host.callControl(), counters);
        sessions = new Sessions(
                new Sessions.Parts(engine, store, audit, grants, callTable, commands, problems), recorder::session);
        audit.whenRecordsLost(sessions::endRecordedAfter);
        transport = new IsiTransport(engine, recorder, installed);
        outbox = new Outbox(engine, transport, checks::isReject);
        consents = new Consents(
                new Consents.Parts(engine, host.directory(), routeing, registry, grants, audit, outbox::tell));
        InvokeHandler.Parts isi = new InvokeHandler.Parts(
                engine,
                routeing,
                transport,
                outbox,
                registry,
                checks,
                requests,
                new GuardedDownlink(recorder.recording(host.downlink()), counters),
                callTable);
        inbox = new Inbox(engine, transport, outbox, new InvokeHandler(isi, consents), network);
        profiles = new MigrationProfiles(engine, registry, host.directory());
        PduRouter router = new PduRouter(isi, checks, grants, sessions);
        facilities = new FacilityDispatcher(engine, requests, router, network);
        CallDispatcher.Parts deciding =
                new CallDispatcher.Parts(engine, registry, checks, requests, router, callTable, sessions, routeing);
        calls = new CallDispatcher(deciding);
        shortData = new ShortDataDispatcher(engine, registry);
        new CallExpiry(deciding, calls, commands).start();
        shared = new CoreServiceContext.Shared(
                engine, store, host.directory(), licence, grants, requests, router, callTable);
        storeChanges = StoreChangeNotifier.pass(store, engine, registry);
        monitor = new CoreMonitor(new CoreMonitor.Parts(
                engine, network, registry, licence, grants, callTable, sessions, installed, recorder, meter, events));
        problems.include(engine.watchdog());
        problems.include(new IsiProblems(monitor, licence, transport::hasEntity));
        engine.start();
    }

    /** Applies changed settings; throws {@link IllegalArgumentException}, keeping the old ones, if any is bad. */
    public void configure(CoreConfig config) {
        engine.apply(settings(config));
    }

    /** Puts a service in charge of its name, or reads its descriptor again. */
    public void add(SupplementaryService service) {
        add(service, "");
    }

    /** Likewise, with the version that operators are shown. */
    public void add(SupplementaryService service, String version) {
        try {
            Declaration declared = Declaration.of(service, engine.counters());
            installed.add(service, declared.descriptor().name(), version);
            problems.clear(service.getClass().getName());
            engine.thread().post(() -> registry.add(service, declared));
        } catch (RuntimeException | Error e) {
            String type = service.getClass().getName();
            LOG.error("{} gives no descriptor, and is ignored", type, e);
            problems.raise(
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
        installed.remove(service);
        problems.clear(service.getClass().getName());
        engine.thread().post(() -> registry.remove(service, forGood));
    }

    /** Lets the services that have been removed finish what they began, before their classes go. */
    public void drain() {
        engine.drain();
    }

    /** Returns where the ISI's entity, links and host are plugged in. */
    public IsiTransport transport() {
        return transport;
    }

    /** Returns where the services' PDU layouts are plugged in. */
    public InstalledExtensions installed() {
        return installed;
    }

    public Monitor monitor() {
        return monitor;
    }

    public IsiInbox inbox() {
        return inbox;
    }

    public IsiProfiles profiles() {
        return profiles;
    }

    public Grants grants() {
        return grants;
    }

    public AuditTrail trail() {
        return trail;
    }

    @Override
    public CompletionStage<Void> facility(Requester sender, Bits uFacility) {
        recorder.facility(requireNonNull(sender, "sender").identity(), requireNonNull(uFacility, "uFacility"));
        return facilities.accept(sender, uFacility);
    }

    @Override
    public CompletionStage<Decision> decide(CallEvent event) {
        try {
            return recorder.isWatched() ? recorder.around(event, this::timed) : timed(event);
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
        return shortData.accept(message);
    }

    @Override
    public void mobility(MobilityEvent event) {
        recorder.mobility(event);
        CompletableFuture<Void> told = new CompletableFuture<>();
        engine.admit(false, told, () -> {
            registry.slots().stream()
                    .filter(registry::isLicensed)
                    .forEach(slot -> slot.tell(service -> service.mobility(event)));
            told.complete(null);
        });
    }

    @Override
    public void sitesChanged() {
        // Any number of changes while one is waiting need only that one.
        if (!sitesChangePosted.getAndSet(true)) {
            engine.thread().post(() -> {
                sitesChangePosted.set(false);
                registry.slots().forEach(slot -> slot.tell(SupplementaryService::sitesChanged));
            });
        }
    }

    @Override
    public CompletionStage<Void> idle() {
        return engine.idle();
    }

    @Override
    public ServiceContext contextOf(String name) {
        return contexts.computeIfAbsent(name, unused -> {
            ServiceSlot slot = registry.slot(name);
            return new CoreServiceContext(slot, shared, new ServiceListening(slot, sessions, consents));
        });
    }

    @Override
    public SortedMap<String, State> services() {
        return registry.states();
    }

    @Override
    public SortedMap<String, Long> counters() {
        return engine.counters().snapshot();
    }

    @Override
    public List<Problem> problems() {
        return problems.problems();
    }

    @Override
    public Set<Integer> liveFormats(String service) {
        CoreServiceContext context = contexts.get(service);
        return context == null ? Set.of() : context.liveFormats();
    }

    /** Ends all listening, since nothing would be left to end it, and answers what was accepted. */
    @Override
    public void close() {
        // The other networks are told of the ends before the links close.
        engine.thread()
                .post(() -> consents.withdrawAll(() -> sessions.endAll(() -> {
                    engine.thread().later(transport::stopHolding);
                    engine.thread().later(outbox::close);
                })));
        engine.close();
        storeChanges.close();
        grants.close();
        audit.close();
        recorder.close();
    }

    private CompletionStage<Decision> timed(CallEvent event) {
        int weight = events.draw();
        return weight == 0 ? calls.accept(event) : events.around(weight, event, calls::accept);
    }

    private List<Descriptor> descriptors() {
        return registry.states().entrySet().stream()
                .filter(service -> service.getValue() != State.ABSENT)
                .flatMap(service -> registry.slot(service.getKey()).descriptor().stream())
                .toList();
    }

    private void serviceGone(ServiceSlot service) {
        sessions.endAllOf(service);
        consents.withdrawAllOf(service);
    }

    private void grantWithdrawn() {
        sessions.endUngranted();
        consents.withdrawUngranted();
        registry.slots().forEach(slot -> slot.tell(SupplementaryService::grantWithdrawn));
    }

    private boolean mayReadTrail(Requester reader, Mni network) {
        return grants.isAuthenticated(reader)
                && grants.holds(reader.identity(), AuditTrail.READ, IdentityRange.allOf(network));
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
                config.rejectWithoutAreaSelection());
    }
}
