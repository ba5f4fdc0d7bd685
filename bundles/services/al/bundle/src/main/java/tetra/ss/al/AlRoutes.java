package tetra.ss.al;

import java.util.Optional;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.remote.Route;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.Kit;

/** The remote API's routes that concern one call. */
final class AlRoutes {
    record Invocation(Tsi user, Optional<Tsi> second) {}

    record Listener(Tsi listener) {}

    record SecondListener(Tsi user, Tsi second) {}

    record Affected(Tsi user) {}

    private AlRoutes() {}

    static void declare(Kit kit, AmbienceListening al) {
        invoking(
                kit,
                "POST users/{user}/call",
                "Listens to a user",
                Invocation.class,
                (asker, it) -> al.invoke(asker, it.user(), it.second()));
        invoking(
                kit,
                "POST users/{user}/call/listeners",
                "Adds a second listener",
                SecondListener.class,
                (asker, it) -> al.addListener(asker, it.user(), it.second()));
        invoking(
                kit,
                "POST requests",
                "Asks to be listened to",
                Listener.class,
                (asker, it) -> al.askToBeHeard(asker, it.listener()));
        kit.route(Route.of(
                        "DELETE users/{user}/call",
                        "Ends the call, and tells whether there was one",
                        Affected.class,
                        InterrogationResult.class,
                        (asker, it) -> al.end(asker, it.user()))
                .failingIf(Interrogation.RESULTS::isFailure));
    }

    /** A call that goes on without its second listener is no failure: the client must know that it hears. */
    private static <Q> void invoking(
            Kit kit, String line, String summary, Class<Q> request, Route.Handler<Q, InvocationResult> handler) {
        boolean addsOnly = request == SecondListener.class;
        kit.route(Route.of(line, summary, request, InvocationResult.class, handler)
                .failingIf(result -> result != InvocationResult.ACCEPTED
                        && (addsOnly || result != InvocationResult.SECOND_PARTY_NOT_INCLUDED)));
    }
}
