package tetra.ss.remote.platform;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.operations.Health;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.ServiceInfo;
import tetra.ss.api.operations.Status;
import tetra.ss.api.provisioning.Subscribers;
import tetra.ss.api.remote.JsonDocument;
import tetra.ss.api.remote.Route;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.event.EventStreams;
import tetra.ss.remote.http.ApiException;
import tetra.ss.remote.http.Exchange;
import tetra.ss.remote.http.Reply;
import tetra.ss.remote.json.Json;
import tetra.ss.remote.json.JsonTypes;
import tetra.ss.remote.route.DeclaredEndpoint;
import tetra.ss.remote.route.OperationDescription;
import tetra.ss.remote.route.RouteTable;

/** Status, health, subscribers, events and the description, and the way in for the platform's other routes. */
public final class PlatformRoutes {
    /** A request that says nothing. */
    enum Nothing {
        VALUE
    }

    record SwitchStatus(Mni network, List<ServiceInfo> services, Map<String, Long> counters) {}

    record HealthCheck(String check, Health.Level level, List<String> messages) {}

    record SwitchHealth(Health.Level level, List<HealthCheck> checks) {}

    record Caller(Tsi identity) {}

    record Show(Tsi id) {}

    record Forget(Tsi id, boolean dryRun) {}

    record WatchSearch(Optional<IdentityRange> targets) {}

    private final RouteTable table;
    private final Backend backend;
    private final JsonTypes types;

    private PlatformRoutes(RouteTable table, Backend backend) {
        this.table = table;
        this.backend = backend;
        types = new JsonTypes("", backend::home);
    }

    public static void addTo(RouteTable table, Backend backend, EventStreams streams, Supplier<JsonNode> description) {
        PlatformRoutes routes = new PlatformRoutes(table, backend);
        routes.add(
                "GET openapi.json",
                "Describes the routes that exist now",
                Nothing.class,
                JsonDocument.class,
                (user, none) -> new JsonDocument(new String(Json.bytes(description.get()), UTF_8)));
        routes.addEvents(streams);
        routes.addStatus();
        routes.addSubscribers();
        new GrantRoutes(backend).addTo(routes);
        new AuditRoutes(backend).addTo(routes);
        new FileRoutes(backend).addTo(routes);
    }

    /** Adds a route whose work may wait. */
    <Q, R> void add(String line, String summary, Class<Q> request, Class<R> result, BiFunction<Requester, Q, R> work) {
        add(Route.of(line, summary, request, result, (user, asked) -> completedFuture(work.apply(user, asked))));
    }

    /** Adds a route whose reply, or whose body, is no JSON made from a record. */
    <Q> void addRaw(
            String line,
            Class<Q> request,
            Consumer<OperationDescription> described,
            BiFunction<Exchange, Q, Reply> work) {
        table.add(new RawEndpoint<>(line, request, types, described, work));
    }

    JsonTypes types() {
        return types;
    }

    private void add(Route<?, ?> route) {
        table.add(new DeclaredEndpoint(route, types, backend::home));
    }

    private void addEvents(EventStreams streams) {
        addRaw(
                "GET events",
                Nothing.class,
                operation -> operation
                        .summary("Streams your events. x-events has their schemas.")
                        .parameter(
                                "header", EventStreams.RESUME_HEADER, Json.schema("string"), "Resumes after this event")
                        .response("200", "Server-sent events", Reply.EVENTS, Json.schema("string")),
                (exchange, none) -> Reply.streamed(Reply.EVENTS, out -> streams.serve(exchange, out)));
    }

    private void addStatus() {
        add(
                "GET me",
                "Tells whom your token acts as",
                Nothing.class,
                Caller.class,
                (user, none) -> new Caller(user.identity()));
        add(
                "GET status",
                "Gives each service's state and version, and core's counters",
                Nothing.class,
                SwitchStatus.class,
                (user, none) -> new SwitchStatus(
                        backend.home(),
                        backend.get(Monitor.class).services(),
                        backend.get(Status.class).counters()));
        add(
                "GET health",
                "Runs the health checks. The level is that of the worst.",
                Nothing.class,
                SwitchHealth.class,
                (user, none) -> {
                    List<HealthCheck> checks = backend.get(Health.class).check().stream()
                            .map(report -> new HealthCheck(report.check(), report.level(), report.messages()))
                            .toList();
                    return new SwitchHealth(
                            checks.stream()
                                    .map(HealthCheck::level)
                                    .max(Comparator.naturalOrder())
                                    .orElse(Health.Level.OK),
                            checks);
                });
    }

    private void addSubscribers() {
        add(
                "GET subscribers/{id}",
                "Gives what every service holds for a user or group, as far as you may see it",
                Show.class,
                Subscribers.Subscriber.class,
                (user, it) -> known(() -> backend.get(Subscribers.class).show(user, it.id())));
        add(
                "DELETE subscribers/{id}",
                "Removes a user or group from every service, with its grants",
                Forget.class,
                Subscribers.Subscriber.class,
                (user, it) -> {
                    if (backend.get(Grants.class).list().stream()
                            .anyMatch(grant -> grant.holder().equals(it.id()))) {
                        GrantRoutes.requireManager(backend, user);
                    }
                    return known(() -> backend.get(Subscribers.class).forget(user, it.id(), it.dryRun()));
                });
        add(Route.listing(
                "GET watches",
                "Lists every watch, for an auditor",
                WatchSearch.class,
                Subscribers.Watch.class,
                (user, it) -> completedFuture(backend.get(Subscribers.class).watches(user, it.targets()))));
    }

    /** The identity is the whole request, so it is the only thing that can be invalid. */
    private static Subscribers.Subscriber known(Supplier<Subscribers.Subscriber> found) {
        try {
            return found.get();
        } catch (RefusedException e) {
            throw e.reason() == Refusal.INVALID
                    ? ApiException.failure("UNKNOWN_IDENTITY", String.valueOf(e.getMessage()))
                    : e;
        }
    }
}
