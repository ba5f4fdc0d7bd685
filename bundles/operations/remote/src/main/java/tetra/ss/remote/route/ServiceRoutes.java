package tetra.ss.remote.route;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.remote.EventFeed;
import tetra.ss.api.remote.Route;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.identity.Mni;
import tetra.ss.remote.http.Exchange;
import tetra.ss.remote.http.Reply;
import tetra.ss.remote.json.JsonType;
import tetra.ss.remote.json.JsonTypes;

/** What one running version of a service offers, and the requests that are using its code. Thread-safe. */
final class ServiceRoutes {
    /** A request that has not reached core yet would run the code after core has stopped waiting for it. */
    private static final long MAX_START_MILLIS = 2_000;

    /** Core waits for the others itself, and calls may be held meanwhile, so this is short. */
    private static final long MAX_FINISH_MILLIS = 250;

    final String name;
    final RouteTable table = new RouteTable();
    final Map<EventFeed<?>, JsonType> feeds = new LinkedHashMap<>();
    final List<Problem> problems = new ArrayList<>();

    private int starting;
    private int running;
    private boolean withdrawn;

    /** A route that cannot be served is left out, and shown in health. */
    ServiceRoutes(SupplementaryService service, Supplier<Mni> home) {
        name = service.descriptor().name();
        JsonTypes types = new JsonTypes(name, home);
        for (Route<?, ?> route : service.routes()) {
            offer(
                    "route " + route,
                    route.path().startsWith(name + "/"),
                    () -> table.add(new DeclaredEndpoint(route, types, home)));
        }
        for (EventFeed<?> feed : service.eventFeeds()) {
            offer(
                    "event " + feed.name(),
                    feed.name().startsWith(name + "."),
                    () -> feeds.put(feed, types.of(feed.type())));
        }
    }

    /** Serves a request, or returns nothing if this version has gone. */
    Optional<Reply> serve(Exchange exchange) {
        if (!enter()) {
            return Optional.empty();
        }
        try {
            Supplier<Reply> reply;
            try {
                reply = Router.start(table.match(exchange.method(), exchange.path()), exchange);
            } finally {
                count(-1, 0);
            }
            return Optional.of(reply.get());
        } finally {
            count(0, -1);
        }
    }

    /** Takes no more requests, and gives those under way a moment, since the bundle's classes are about to go. */
    synchronized void withdraw() {
        withdrawn = true;
        try {
            await(() -> starting == 0, MAX_START_MILLIS);
            await(() -> running == 0, MAX_FINISH_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void offer(String what, boolean own, Runnable adding) {
        try {
            if (!own) {
                throw new IllegalArgumentException("it does not begin with " + name);
            }
            adding.run();
        } catch (IllegalArgumentException e) {
            problems.add(
                    Problem.warning("the " + what + " is left out: " + e.getMessage(), "tell the maker of " + name));
        }
    }

    private synchronized boolean enter() {
        if (!withdrawn) {
            count(1, 1);
        }
        return !withdrawn;
    }

    private synchronized void count(int started, int run) {
        starting += started;
        running += run;
        notifyAll();
    }

    private synchronized void await(BooleanSupplier done, long millis) throws InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        while (!done.getAsBoolean() && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }
}
