package tetra.ss.tck;

import static java.util.Objects.requireNonNull;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.CALL_CONTROL;
import static tetra.ss.tck.Capability.SITES;
import static tetra.ss.tck.Capability.SWITCH_OVER;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.EVE;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.MONITOR;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.RunningCall;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;

/** What a switch tells a core that does not know its calls, as after a switch-over. */
final class SwitchOverRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "OVR-1",
                    "Each core that is bound is told of the running calls before any event, also if there are none.",
                    SwitchOverRules::reportsFirst,
                    CALLS,
                    SWITCH_OVER),
            new Rule(
                    "OVR-2",
                    "The report has each call that is not released, with its parties, its talker and whether it has connected.",
                    SwitchOverRules::listsCalls,
                    CALLS,
                    SWITCH_OVER),
            new Rule(
                    "OVR-3",
                    "The report shows each listening call's mode, and the listeners who are attached.",
                    SwitchOverRules::listsListening,
                    CALLS,
                    CALL_CONTROL,
                    SWITCH_OVER),
            new Rule(
                    "OVR-4",
                    "The report shows the coverage that a decision gave a call.",
                    SwitchOverRules::keepsCoverage,
                    CALLS,
                    SITES,
                    SWITCH_OVER),
            new Rule(
                    "OVR-5",
                    "The next core can detach a listener and release a listening call that the last one began.",
                    SwitchOverRules::obeysNextCore,
                    CALLS,
                    CALL_CONTROL,
                    SWITCH_OVER));

    /** The switch's ids of a call with an attached listener, and of a listening call. */
    private record Listening(long monitored, long ambience) {}

    private SwitchOverRules() {}

    private static void reportsFirst(Trial trial) {
        expect("The report of an idle switch", List.of(), reportTo(trial.core).calls());
        int call = trial.quietGroupCall();
        leave(trial);
        try (ScriptedCore next = trial.anotherCore()) {
            trial.untilHeard("the grant", heard -> heard.has(CARA, DTxGranted.class), () -> {
                trial.driver.bind(next);
                trial.send(BEN, Pdus.demand(call, DemandPriority.LOW));
            });
            expect("The number of events before the report", 0, reportTo(next).eventsBefore());
        }
    }

    private static void listsCalls(Trial trial) {
        trial.uplink(DAN, Pdus.hangUp(trial.connect(DAN, EVE).onAir()));
        trial.uplink(BEN, Pdus.demand(trial.quietGroupCall(), DemandPriority.LOW));
        long group = trial.callId();
        trial.uplink(DAN, Pdus.setUp(EVE));
        long ringing = trial.callId();
        withNextCore(trial, calls -> {
            expect("The calls in the report", Set.of(group, ringing), calls.keySet());
            RunningCall running = requireNonNull(calls.get(group));
            Call call = running.call();
            expect(
                    "The parties",
                    List.of(ANNA, GROUP),
                    List.of(call.caller().identity(), call.called().identity()));
            expect(
                    "The talker",
                    Optional.of(BEN),
                    call.talker().map(talker -> talker.party().identity()));
            require(running.connected(), "The group call is not reported as connected");
            require(!requireNonNull(calls.get(ringing)).connected(), "A call that rings is reported as connected");
        });
    }

    private static void listsListening(Trial trial) {
        Listening begun = listen(trial);
        CallControl control = trial.driver.callControl();
        attach(trial, begun.monitored(), CARA);
        trial.observe(() -> trial.command("detach", () -> control.detach(begun.monitored(), CARA)));
        withNextCore(trial, calls -> {
            expect(
                    "The listeners",
                    Set.of(MONITOR),
                    find(calls, begun.monitored()).listeners());
            expect(
                    "The mode",
                    CallMode.LISTEN_TO_CALLED,
                    find(calls, begun.ambience()).call().mode());
        });
    }

    private static void keepsCoverage(Trial trial) {
        Coverage area = Coverage.ofSites(IntStream.of(Fleet.SITES.get(0).id())).exempting(Set.of(DAN));
        trial.core.at(
                SET_UP,
                event -> Decision.GO_ON.change(
                        event.call().toBuilder().coverage(area).build()));
        trial.connect(ANNA, GROUP);
        long id = trial.callId();
        withNextCore(trial, calls -> {
            Coverage kept = find(calls, id).call().coverage();
            require(kept.hasSitesOf(area), "The call has other sites than its decision gave it");
            expect("The exempt users", area.exempt(), kept.exempt());
        });
    }

    private static void obeysNextCore(Trial trial) {
        Listening begun = listen(trial);
        withNextCore(trial, calls -> {
            CallControl control = trial.driver.callControl();
            trial.observe(() -> trial.command("detach", () -> control.detach(begun.monitored(), MONITOR)))
                    .first(MONITOR, DRelease.class);
            trial.untilHeard(
                    "the D-RELEASE of the radio that is listened to",
                    heard -> heard.has(EVE, DRelease.class),
                    () -> trial.command(
                            "release", () -> control.release(begun.ambience(), DisconnectCause.SWMI_REQUEST)));
        });
    }

    private static Listening listen(Trial trial) {
        trial.connect(ANNA, BEN);
        long monitored = trial.callId();
        attach(trial, monitored, MONITOR);
        CallControl control = trial.driver.callControl();
        trial.observe(() -> trial.answer(trial.observe(
                () -> trial.ask("setUp", () -> control.setUp(DAN, EVE, CallMode.LISTEN_TO_CALLED)))));
        return new Listening(monitored, trial.callId());
    }

    private static void attach(Trial trial, long call, Tsi listener) {
        CallControl control = trial.driver.callControl();
        trial.observe(() -> trial.result(
                "attach to complete", trial.ask("attach", () -> control.attach(call, listener, Additions.NONE))));
    }

    private static void leave(Trial trial) {
        trial.observe(() -> trial.driver.unbind(trial.core));
        trial.observe(trial.driver::switchOver);
    }

    private static void withNextCore(Trial trial, Consumer<Map<Long, RunningCall>> check) {
        leave(trial);
        try (ScriptedCore next = trial.anotherCore()) {
            trial.observe(() -> trial.driver.bind(next));
            check.accept(reportTo(next).calls().stream()
                    .collect(Collectors.toMap(one -> one.call().id(), one -> one)));
        }
    }

    private static ScriptedCore.Report reportTo(ScriptedCore core) {
        require(!core.reports.isEmpty(), "The running calls were not reported");
        return core.reports.get(0);
    }

    private static RunningCall find(Map<Long, RunningCall> calls, long id) {
        return Optional.ofNullable(calls.get(id)).orElseThrow(() -> new Breach("The report lacks call " + id));
    }
}
