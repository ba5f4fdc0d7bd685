package tetra.ss.core;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Status;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.service.When;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Mni;
import tetra.ss.core.audit.AuditReader;
import tetra.ss.core.audit.AuditRecorder;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.audit.TrailSettings;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.command.ConfirmedSender;
import tetra.ss.core.command.DecisionRules;
import tetra.ss.core.command.RecordedCommands;
import tetra.ss.core.command.ServiceCalls;
import tetra.ss.core.command.ServiceGroups;
import tetra.ss.core.command.SwitchAbilities;
import tetra.ss.core.context.CoreServiceContext;
import tetra.ss.core.context.ServiceDirectory;
import tetra.ss.core.context.StoreChangeNotifier;
import tetra.ss.core.dispatch.CallDispatcher;
import tetra.ss.core.dispatch.CallEventPipeline;
import tetra.ss.core.dispatch.CallExpiry;
import tetra.ss.core.dispatch.FacilityDispatcher;
import tetra.ss.core.dispatch.ShortDataDispatcher;
import tetra.ss.core.dispatch.ShortMessageRouter;
import tetra.ss.core.dispatch.SwitchOver;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.grant.GrantWarnings;
import tetra.ss.core.isi.Inbox;
import tetra.ss.core.isi.InvokeHandler;
import tetra.ss.core.isi.IsiTransport;
import tetra.ss.core.isi.MigrationProfiles;
import tetra.ss.core.isi.Outbox;
import tetra.ss.core.isi.PduRouter;
import tetra.ss.core.listening.ConsentSender;
import tetra.ss.core.listening.Consents;
import tetra.ss.core.listening.ReportedListening;
import tetra.ss.core.listening.ServiceListening;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.listening.SwitchCommands;
import tetra.ss.core.monitor.CallMeter;
import tetra.ss.core.monitor.CoreMonitor;
import tetra.ss.core.monitor.InstalledExtensions;
import tetra.ss.core.monitor.RequestMeter;
import tetra.ss.core.monitor.TraceRecorder;
import tetra.ss.core.registry.GuardedEntitlements;
import tetra.ss.core.registry.HookCondition;
import tetra.ss.core.registry.Rejections;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.request.GuardedDownlink;
import tetra.ss.core.request.RequestChecks;
import tetra.ss.core.request.RequestQueue;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.Problems;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;

/** Builds core's parts, and gives each what it uses. A part uses only those before it, or is given a callback. */
final class CoreParts {
    final Problems problems = new Problems();
    final InstalledExtensions installed = new InstalledExtensions();
    final CallMeter events = new CallMeter();
    final ServiceRegistry registry;
    final GrantManager grants;
    final AuditReader trail;
    final AuditRecorder auditLog;
    final TraceRecorder recorder;
    final IsiTransport transport;
    final Inbox inbox;
    final IsiProfiles profiles;
    final FacilityDispatcher facilities;
    final CallDispatcher calls;
    final ShortDataDispatcher shortData;
    final ShortMessageRouter shortMessages;
    final Monitor monitor;
    final SwitchOver switchOver;
    final CoreHandover handover;

    private final Map<String, CoreServiceContext> contexts = new ConcurrentHashMap<>();
    private final Engine engine;
    private final CoreThread thread;
    private final Timers timers;
    private final SwitchClock clock;
    private final HoldGate gate;
    private final Admission admission;
    private final Counters counters;
    private final Supplier<Settings> settings;
    private final Host host;
    private final Store store;
    private final Mni network;
    private final Directory routeing;
    private final GuardedEntitlements licence;
    private final AuditWriter audit;
    private final RequestChecks checks;
    private final RequestMeter meter;
    private final RequestQueue requests;
    private final CallTable callTable;
    private final SwitchCommands commands;
    private final Sessions sessions;
    private final SwitchAbilities abilities;
    private final DecisionRules rules;
    private final Rejections rejections;
    private final Outbox outbox;
    private final Consents consents;
    private final PduRouter router;
    private final Store.Following storeChanges;

    CoreParts(Engine engine, Host host, Store store, CoreConfig config) {
        this.engine = engine;
        this.host = host;
        this.store = store;
        thread = engine.thread;
        timers = engine.timers;
        clock = engine.clock;
        gate = engine.gate;
        admission = engine.admission;
        counters = engine.counters;
        settings = engine.settings;
        network = host.directory().network();
        routeing = new GuardedDirectory(host.directory(), counters);
        licence = new GuardedEntitlements(host.entitlements(), counters);

        audit = newAuditWriter(config);
        registry = newRegistry();
        grants = newGrantManager();
        trail = new AuditReader(
                thread, timers, clock, admission, store, audit, trailSettings(config), problems, this::holdsOverAll);

        auditLog = new AuditRecorder(thread, admission, audit);
        recorder = new TraceRecorder(clock, engine.background, counters, registry, host.directory());
        meter = new RequestMeter(registry);
        checks = new RequestChecks(registry, grants, audit, counters);
        requests = new RequestQueue(
                thread, clock, gate, admission, engine.deadlines, engine.inFlight, counters, settings, checks, meter);

        callTable = new CallTable(counters, clock, problems);
        commands = new SwitchCommands(host.callControl(), counters, recorder::attaching);
        sessions = new Sessions(
                thread, timers, clock, store, audit, grants, callTable, commands, problems, recorder::session);
        audit.whenRecordsLost(sessions::endRecordedAfter);

        transport = new IsiTransport(thread, timers, clock, gate, counters, settings, recorder, installed);
        outbox = new Outbox(thread, timers, clock, counters, settings, transport, checks::isReject);
        ConsentSender sender = new ConsentSender(registry, outbox::tell);
        consents = new Consents(
                thread, timers, clock, settings, host.directory(), routeing, registry, grants, audit, sender);
        GuardedDownlink downlink = new GuardedDownlink(recorder.recording(host.downlink()), counters);
        inbox = newInbox(downlink);
        profiles = new MigrationProfiles(thread, gate, admission, settings, registry, host.directory());
        router = new PduRouter(
                thread, routeing, transport, outbox, registry, checks, requests, downlink, callTable, grants, sessions);

        facilities = new FacilityDispatcher(thread, admission, counters, requests, router, network);
        abilities = new SwitchAbilities(host.abilities(), registry, engine.deadlines, counters);
        rules = new DecisionRules(abilities, routeing, counters);
        rejections = new Rejections(registry, routeing, store, counters);
        calls = newCallDispatcher();
        shortMessages = new ShortMessageRouter(gate, admission, engine.watchdog, registry, rejections, routeing);
        shortData = new ShortDataDispatcher(gate, admission, settings, registry);
        new CallExpiry(thread, timers, clock, counters, callTable, sessions, calls, commands).start();
        storeChanges = StoreChangeNotifier.pass(store, thread, registry);
        monitor = newMonitor();
        switchOver = new SwitchOver(
                thread, timers, gate, registry, callTable, calls, new ReportedListening(sessions, audit));
        handover = newHandover();
        problems.include(engine.watchdog);
        problems.include(abilities);
        problems.include(registry::sharedTypes);
        problems.include(new IsiProblems(monitor, licence, transport::hasEntity));
    }

    CoreServiceContext contextOf(String service) {
        return contexts.computeIfAbsent(service, this::newContext);
    }

    Set<Integer> liveFormats(String service) {
        CoreServiceContext context = contexts.get(service);
        return context == null ? Set.of() : context.liveFormats();
    }

    private CoreServiceContext newContext(String service) {
        ServiceSlot slot = registry.slot(service);
        RecordedCommands recorded = new RecordedCommands(grants, audit, registry);
        return new CoreServiceContext(
                slot,
                new CoreServiceContext.Shared(
                        thread,
                        timers,
                        clock,
                        admission,
                        engine.workers,
                        counters,
                        settings,
                        store,
                        new ServiceDirectory(host.directory(), registry),
                        licence,
                        grants,
                        requests,
                        router,
                        callTable,
                        auditLog,
                        abilities,
                        new ConfirmedSender(abilities, routeing, recorder.recording((recipient, pdu) -> {}))),
                new ServiceListening(
                        slot,
                        thread,
                        engine.deadlines,
                        settings,
                        audit,
                        grants,
                        callTable,
                        commands,
                        sessions,
                        consents),
                new ServiceCalls(slot, thread, abilities, recorded, callTable, sessions, routeing, recorder),
                new ServiceGroups(slot, thread, abilities, recorded, counters));
    }

    void close() {
        // The other networks are told of the ends before the links close.
        engine.thread.post(() -> consents.withdrawAll(() -> sessions.endAll(() -> {
            engine.thread.later(transport::stopHolding);
            engine.thread.later(outbox::close);
        })));
        engine.close();
        release();
    }

    /** Lets go of the store and the files, once the threads have ended. */
    void release() {
        storeChanges.close();
        grants.close();
        audit.close();
        recorder.close();
    }

    private AuditWriter newAuditWriter(CoreConfig config) {
        return new AuditWriter(
                thread,
                timers,
                clock,
                engine.background,
                counters,
                settings,
                store,
                Path.of(config.auditKeyFile()),
                config.checkpointFile(),
                network,
                problems);
    }

    private ServiceRegistry newRegistry() {
        return new ServiceRegistry(
                thread,
                timers,
                gate,
                engine.deadlines,
                engine.inFlight,
                engine.workers,
                counters,
                settings,
                store,
                licence,
                this::conditionOf,
                this::serviceGone);
    }

    private @Nullable HookCondition conditionOf(String service, When when) {
        return HookCondition.of(when, contextOf(service), sessions::isTarget);
    }

    private GrantManager newGrantManager() {
        return new GrantManager(
                thread,
                timers,
                clock,
                admission,
                engine.background,
                settings,
                store,
                audit,
                new GrantWarnings(routeing, this::descriptors),
                problems,
                () -> registry.descriptorOf("dl"),
                this::grantWithdrawn);
    }

    private Inbox newInbox(GuardedDownlink downlink) {
        InvokeHandler handler = new InvokeHandler(
                counters, settings, routeing, transport, outbox, registry, checks, requests, downlink, callTable,
                consents);
        return new Inbox(clock, gate, admission, counters, settings, transport, outbox, handler, network);
    }

    private CallDispatcher newCallDispatcher() {
        CallEventPipeline.Parts deciding = new CallEventPipeline.Parts(
                admission,
                counters,
                settings,
                registry,
                checks,
                requests,
                router,
                callTable,
                sessions,
                routeing,
                rules,
                rejections);
        return new CallDispatcher(thread, gate, admission, engine.watchdog, deciding);
    }

    private CoreHandover newHandover() {
        return new CoreHandover(
                engine,
                store,
                new CoreHandover.Parts(
                        registry,
                        audit,
                        grants,
                        requests,
                        callTable,
                        sessions,
                        consents,
                        transport,
                        outbox,
                        inbox,
                        router,
                        calls,
                        switchOver,
                        contexts,
                        this::contextOf));
    }

    private Monitor newMonitor() {
        return new CoreMonitor(new CoreMonitor.Parts(
                clock, gate, admission, network, registry, licence, grants, callTable, sessions, installed, recorder,
                meter, events));
    }

    private List<Descriptor> descriptors() {
        return registry.states().entrySet().stream()
                .filter(service -> service.getValue() != Status.State.ABSENT)
                .flatMap(service -> registry.slot(service.getKey()).descriptor().stream())
                .toList();
    }

    private void serviceGone(ServiceSlot service) {
        handover.endListeningOf(service);
    }

    private void grantWithdrawn() {
        sessions.endUngranted();
        consents.withdrawUngranted();
        registry.slots().forEach(slot -> slot.tell(SupplementaryService::grantWithdrawn));
    }

    static TrailSettings trailSettings(CoreConfig config) {
        return new TrailSettings(
                Path.of(config.auditKeyFile()),
                config.checkpointFile(),
                config.auditArchiveFolder(),
                config.auditArchiveAfterDays());
    }

    private boolean holdsOverAll(Requester user, Permission permission) {
        return grants.isAuthenticated(user) && grants.holds(user.identity(), permission, IdentityRange.allOf(network));
    }
}
