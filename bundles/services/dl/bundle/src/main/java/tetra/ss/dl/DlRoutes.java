package tetra.ss.dl;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.remote.Route;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.Activation;
import tetra.ss.dl.api.Activation.AccessPriority;
import tetra.ss.dl.api.ActivationResult;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.MonitoredCall;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;

/** The remote API's routes. What a client leaves out is as in the shell's commands. */
final class DlRoutes {
    record Activate(
            Set<Traffic> traffic,
            Optional<Watch.Calls> calls,
            Optional<Watch.Joining> joining,
            OptionalInt delaySeconds,
            Optional<Tsi> monitor,
            Optional<AccessPriority> priority,
            Optional<BasicService> basicService) {
        Activation activation() {
            int delay = delaySeconds.orElse(0);
            Watch watch = new Watch(
                    basicService
                            .filter(only -> traffic.isEmpty())
                            .map(only -> Set.of(Traffic.of(only)))
                            .orElse(orAll(traffic)),
                    calls.orElse(Watch.Calls.ALL),
                    joining.orElse(delay > 0 ? Watch.Joining.ON_ACCEPTING : Watch.Joining.AT_ONCE),
                    delay);
            return new Activation(watch, monitor, priority.orElse(AccessPriority.LOW), basicService);
        }
    }

    record Deactivate(Optional<Tsi> monitor, Set<Traffic> traffic) {}

    record ForMonitor(Optional<Tsi> monitor) {}

    record OnCall(long call) {}

    record Reply(long call, DiscreetListening.Answer answer) {}

    private DlRoutes() {}

    static void declare(Kit kit, DiscreetListening dl, WatchRequests watches) {
        Class<ActivationResult> result = ActivationResult.class;
        watches.activate.route(
                "PUT watches/{ids}", "Watches users or groups", Activate.class, Activate::activation, result);
        watches.deactivate.route(
                "DELETE watches/{ids}",
                "Stops watching these kinds of call, or all",
                Deactivate.class,
                it -> new Watches.Deactivation(it.monitor(), orAll(it.traffic())),
                result);
        watches.interrogate.route("GET watches/{ids}", "Reads watches", ForMonitor.class, ForMonitor::monitor, result);
        kit.route(Route.listing(
                "GET calls",
                "Lists the calls that are open to you",
                Empty.class,
                MonitoredCall.class,
                (user, none) -> dl.calls(user)));
        onCall(kit, "answer", "Answers an INFORM", Reply.class, (user, it) -> dl.answer(user, it.call(), it.answer()));
        onCall(kit, "monitor", "Joins a call", OnCall.class, (user, it) -> dl.monitor(user, it.call()));
        onCall(kit, "leave", "Leaves a call for now", OnCall.class, (user, it) -> dl.leave(user, it.call()));
        onCall(kit, "release", "Leaves a call permanently", OnCall.class, (user, it) -> dl.release(user, it.call()));
        onCall(kit, "intrude", "Breaks into a call", OnCall.class, (user, it) -> dl.intrude(user, it.call()));
        onCall(
                kit,
                "clear",
                "Releases a call for everyone",
                OnCall.class,
                (user, it) -> dl.forceRelease(user, it.call()));
    }

    private static <Q> void onCall(
            Kit kit, String verb, String summary, Class<Q> request, Route.Handler<Q, Outcome> handler) {
        kit.route(Route.of("POST calls/{call}/" + verb, summary, request, Outcome.class, handler)
                .failingIf(outcome -> outcome != Outcome.DONE));
    }

    private static Set<Traffic> orAll(Set<Traffic> traffic) {
        return traffic.isEmpty() ? Set.of(Traffic.values()) : traffic;
    }
}
