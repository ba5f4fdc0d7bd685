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
import tetra.ss.core.call.CallDispatcher;
import tetra.ss.core.call.CallExpiry;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.call.ShortDataDispatcher;
import tetra.ss.core.context.Context;
import tetra.ss.core.context.StoreNews;
import tetra.ss.core.grant.GrantBook;
import tetra.ss.core.grant.GrantWarnings;
import tetra.ss.core.isi.Arrivals;
import tetra.ss.core.isi.Carriers;
import tetra.ss.core.isi.Inbox;
import tetra.ss.core.isi.Migration;
import tetra.ss.core.isi.Outbox;
import tetra.ss.core.isi.Router;
import tetra.ss.core.listening.Consents;
import tetra.ss.core.listening.ServiceListening;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.listening.SwitchCommands;
import tetra.ss.core.monitor.CallMeter;
import tetra.ss.core.monitor.CoreMonitor;
import tetra.ss.core.monitor.Installed;
import tetra.ss.core.monitor.Recorder;
import tetra.ss.core.monitor.RequestMeter;
import tetra.ss.core.registry.Declaration;
import tetra.ss.core.registry.Licence;
import tetra.ss.core.registry.Registry;
import tetra.ss.core.registry.Slot;
import tetra.ss.core.request.FacilityDispatcher;
import tetra.ss.core.request.Requests;
import tetra.ss.core.request.Screen;
import tetra.ss.core.request.Sender;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Problems;
import tetra.ss.core.run.Settings;

/** Core without OSGi: builds the parts, and is the switch's and the services' way in. Thread-safe. */
public final class Core implements SupplementaryServices, ServiceRuntime, Status, ProblemSource, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Core.class);
    private static final CompletionStage<Decision> GO_ON = CompletableFuture.completedStage(Decision.GO_ON);

    private final Map<String, Context> contexts = new ConcurrentHashMap<>();
    private final AtomicBoolean sitesChangePosted = new AtomicBoolean();
    private final Engine engine;
    private final AuditWriter audit;
    private final Sessions sessions;
    private final Registry registry;
    private final GrantBook grants;
    private final Store.Following storeNews;
    private final AuditTrail trail;
    private final FacilityDispatcher facilities;
    private final CallDispatcher calls;
    private final ShortDataDispatcher shortData;
    private final Context.Shared shared;
    private final Carriers carriers;
    private final Outbox outbox;
    private final Consents consents;
    private final IsiInbox inbox;
    private final IsiProfiles profiles;
    private final Problems problems = new Problems();
    private final Installed installed = new Installed();
    private final CallMeter events = new CallMeter();
    private final Recorder recorder;
    private final Monitor monitor;

    public Core(Host host, Store store, CoreConfig config) {
        Mni network = host.directory().network();
        engine = new Engine(host.clock(), settings(config));
        Counters counters = engine.counters();
        Licence licence = new Licence(host.entitlements(), counters);
        audit = new AuditWriter(
                engine, store, Path.of(config.auditKeyFile()), config.checkpointFile(), network, problems);
        registry = new Registry(engine, store, licence, this::serviceGone);
        Directory routeing = new GuardedDirectory(host.directory(), counters);
        grants = new GrantBook(
                engine,
                store,
                audit,
                new GrantWarnings(routeing, this::descriptors),
                problems,
                () -> registry.descriptorOf("dl"),
                this::grantWithdrawn);
        trail = new AuditReader(engine, store, audit, network, reader -> mayReadTrail(reader, network));
        Screen screen = new Screen(registry, grants, audit, counters);
        recorder = new Recorder(engine, registry, host.directory());
        RequestMeter meter = new RequestMeter(registry);
        Requests requests = new Requests(engine, screen, meter);
        CallTable callTable = new CallTable(counters, host.clock(), problems);
        SwitchCommands commands = new SwitchCommands(host.callControl(), counters);
        sessions = new Sessions(
                new Sessions.Parts(engine, store, audit, grants, callTable, commands, problems), recorder::session);
        audit.whenRecordsLost(sessions::endRecordedAfter);
        carriers = new Carriers(engine, recorder, installed);
        outbox = new Outbox(engine, carriers, screen::isReject);
        consents = new Consents(
                new Consents.Parts(engine, host.directory(), routeing, registry, grants, audit, outbox::tell));
        Arrivals.Parts isi = new Arrivals.Parts(
                engine,
                routeing,
                carriers,
                outbox,
                registry,
                screen,
                requests,
                new Sender(recorder.recording(host.downlink()), counters),
                callTable);
        inbox = new Inbox(engine, carriers, outbox, new Arrivals(isi, consents), network);
        profiles = new Migration(engine, registry, host.directory());
        Router out = new Router(isi, screen, grants, sessions);
        facilities = new FacilityDispatcher(engine, requests, out, network);
        CallDispatcher.Parts deciding =
                new CallDispatcher.Parts(engine, registry, screen, requests, out, callTable, sessions, routeing);
        calls = new CallDispatcher(deciding);
        shortData = new ShortDataDispatcher(engine, registry);
        new CallExpiry(deciding, calls, commands).start();
        shared = new Context.Shared(engine, store, host.directory(), licence, grants, requests, out, callTable);
        storeNews = StoreNews.pass(store, engine, registry);
        monitor = new CoreMonitor(new CoreMonitor.Parts(
                engine, network, registry, licence, grants, callTable, sessions, installed, recorder, meter, events));
        problems.include(engine.watchdog());
        problems.include(new IsiProblems(monitor, licence, carriers::hasEntity));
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
    public Carriers carriers() {
        return carriers;
    }

    /** Returns where the services' PDU layouts are plugged in. */
    public Installed installed() {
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
            Slot slot = registry.slot(name);
            return new Context(slot, shared, new ServiceListening(slot, sessions, consents));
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
        Context context = contexts.get(service);
        return context == null ? Set.of() : context.liveFormats();
    }

    /** Ends all listening, since nothing would be left to end it, and answers what was accepted. */
    @Override
    public void close() {
        // The other networks are told of the ends before the links close.
        engine.thread()
                .post(() -> consents.withdrawAll(() -> sessions.endAll(() -> {
                    engine.thread().later(carriers::stopHolding);
                    engine.thread().later(outbox::close);
                })));
        engine.close();
        storeNews.close();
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

    private void serviceGone(Slot service) {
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
