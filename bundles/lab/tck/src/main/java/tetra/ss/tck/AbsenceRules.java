package tetra.ss.tck;

import static tetra.ss.api.call.CallEvent.Kind.GRANT;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.EVE;
import static tetra.ss.tck.Fleet.MONITOR;
import static tetra.ss.tck.Pdus.marker;

import java.util.List;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** What the switch does while core is away, as it is while being replaced. */
final class AbsenceRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "ABS-1",
                    "Without core, calls go on and new ones connect, and the core that has gone is not called.",
                    AbsenceRules::goesOn,
                    CALLS),
            new Rule(
                    "ABS-2",
                    "Without core, a call whose U-SETUP invokes Ambience Listening is released and never offered.",
                    AbsenceRules::listening,
                    CALLS),
            new Rule(
                    "ABS-3",
                    "A core that comes back gets the events of the calls that began before it.",
                    AbsenceRules::comesBack,
                    CALLS));

    private AbsenceRules() {}

    private static void goesOn(Trial trial) {
        int call = trial.quietGroupCall();
        trial.observe(() -> trial.driver.unbind(trial.core));
        trial.core.events.clear();
        trial.uplink(BEN, Pdus.demand(call, DemandPriority.LOW)).first(CARA, DTxGranted.class);
        trial.observe(() -> trial.send(DAN, "U-FACILITY", Pdus.uFacility(marker(0))));
        trial.connect(DAN, EVE);
        require(trial.core.events.isEmpty() && trial.core.requests.isEmpty(), "Core was called after it was unbound");
    }

    private static void listening(Trial trial) {
        trial.observe(() -> trial.driver.unbind(trial.core));
        SsPdu invocation = new SsPdu(SsPdu.header(SsType.AL, 5).end().toBits());
        Hearing heard = trial.attempt(MONITOR, Pdus.setUp(ANNA).withExtras(Pdus.carrying(invocation)));
        heard.requireSilence(ANNA);
        heard.first(MONITOR, DRelease.class);
    }

    private static void comesBack(Trial trial) {
        int call = trial.quietGroupCall();
        trial.observe(() -> trial.driver.unbind(trial.core));
        try (ScriptedCore next = trial.anotherCore()) {
            trial.observe(() -> trial.driver.bind(next));
            trial.untilHeard(
                    "the grant",
                    heard -> heard.has(CARA, DTxGranted.class),
                    () -> trial.send(BEN, Pdus.demand(call, DemandPriority.LOW)));
            expect("The id at GRANT", trial.callId(), next.last(GRANT).call().id());
        }
    }
}
