package tetra.ss.remote.route;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.Person;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.operations.Status;
import tetra.ss.api.remote.EventFeed;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.event.EventHub;
import tetra.ss.remote.http.ApiException;
import tetra.ss.remote.http.Exchange;
import tetra.ss.remote.http.Reply;

/** Gives each request to the platform or to the service in charge, and holds it while that is away. Thread-safe. */
public final class Router implements ProblemSource {
    private static final Logger LOG = LoggerFactory.getLogger(Router.class);
    private static final int MAX_WHAT = 80;

    private record Installed(SupplementaryService service, ServiceRoutes routes) {}

    private final Backend backend;
    private final EventHub events;
    private final RouteTable platform;

    /** The latest first, since that one is in charge where two versions overlap. */
    private final List<Installed> installed = new CopyOnWriteArrayList<>();

    public Router(Backend backend, EventHub events, RouteTable platform) {
        this.backend = backend;
        this.events = events;
        this.platform = platform;
    }

    public void add(SupplementaryService service) {
        try {
            ServiceRoutes routes = new ServiceRoutes(service, backend::home);
            routes.feeds.forEach(events::connect);
            installed.add(0, new Installed(service, routes));
        } catch (RuntimeException | LinkageError e) {
            LOG.warn("{} gives no routes: {}", service.getClass().getName(), e.toString());
        }
    }

    /** The feeds stay connected, since the version that is going may still finish what it began. */
    @SuppressWarnings("ReferenceEquality") // A service's own equals is not to be trusted
    public void remove(SupplementaryService service) {
        backend.remove(SupplementaryService.class, service);
        List<Installed> gone =
                installed.stream().filter(each -> each.service == service).toList();
        installed.removeIf(each -> each.service == service);
        gone.forEach(each -> each.routes.withdraw());
    }

    /** Lets go of the services, which go on without the API. */
    public void close() {
        installed.forEach(each -> each.routes.feeds.keySet().forEach(EventFeed::disconnect));
        installed.clear();
    }

    public boolean takesFile(String method, List<String> path) {
        return platform.owns(path.get(0))
                && platform.match(method, path).endpoint().takesFile();
    }

    public Reply serve(Exchange exchange) {
        return backend.holding(
                exchange.method().equals("GET"),
                () -> platform.owns(exchange.path().get(0))
                        ? start(platform.match(exchange.method(), exchange.path()), exchange)
                                .get()
                        : serveByService(exchange));
    }

    /** Returns the OpenAPI description. It waits for services that are away, so that an upgrade leaves no hole in it. */
    public JsonNode describe() {
        long deadline = backend.deadline();
        SortedMap<String, ServiceRoutes> services = inCharge();
        while (!services.keySet().containsAll(expected()) && backend.pause(deadline)) {
            services = inCharge();
        }
        services.keySet().removeIf(platform::owns);
        return OpenApi.describe(platform, services.values());
    }

    @Override
    public List<Problem> problems() {
        return inCharge().values().stream()
                .flatMap(routes -> platform.owns(routes.name)
                        ? Stream.of(Problem.warning(
                                "the service " + routes.name + " has no routes, since the platform's use its name",
                                "tell its maker"))
                        : routes.problems.stream())
                .toList();
    }

    /** Core names the token, and the route without its parameters, in the records that the request leads to. */
    static Supplier<Reply> start(RouteTable.Match match, Exchange exchange) {
        String what = exchange.method() + " " + match.endpoint().path();
        Acting acting = new Acting(
                Person.of(Person.TOKEN, exchange.tokenName()), what.substring(0, Math.min(what.length(), MAX_WHAT)));
        Supplier<Reply> reply = acting.call(() -> match.endpoint().start(exchange, match.parameters()));
        return () -> reply.get().writtenAs(acting);
    }

    private Reply serveByService(Exchange exchange) {
        String name = exchange.path().get(0);
        long deadline = backend.deadline();
        do {
            Status.State state = backend.get(Status.class).services().getOrDefault(name, Status.State.ABSENT);
            ServiceRoutes routes = inCharge().get(name);
            if (routes == null && state == Status.State.ABSENT) {
                throw RouteTable.notFound();
            }
            if (!exchange.stillValid().getAsBoolean()) {
                throw new ApiException(401, "INVALID_TOKEN", "the token has ended")
                        .withHeader("WWW-Authenticate", "Bearer");
            }
            // Either of core and this bundle may learn of a new version first.
            Optional<Reply> reply = routes == null || state == Status.State.ABSENT || state == Status.State.AWAY
                    ? Optional.empty()
                    : routes.serve(exchange);
            if (reply.isPresent()) {
                return reply.get();
            }
        } while (backend.pause(deadline));
        throw ApiException.tryLater(503, "BUSY", name + " has not come back from its upgrade");
    }

    private List<String> expected() {
        return backend.get(Status.class).services().entrySet().stream()
                .filter(service -> service.getValue() != Status.State.ABSENT)
                .map(Map.Entry::getKey)
                .toList();
    }

    private SortedMap<String, ServiceRoutes> inCharge() {
        SortedMap<String, ServiceRoutes> latest = new TreeMap<>();
        installed.forEach(each -> latest.putIfAbsent(each.routes.name, each.routes));
        return latest;
    }
}
