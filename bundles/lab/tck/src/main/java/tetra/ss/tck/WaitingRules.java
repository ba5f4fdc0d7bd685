package tetra.ss.tck;

import static tetra.ss.api.call.CallEvent.Kind.CEASE;
import static tetra.ss.api.call.CallEvent.Kind.GRANT;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.FACILITY;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.EVE;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Pdus.marker;

import java.util.List;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxCeased;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.DownlinkType;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.ss.SsType;

/** What the switch does while core holds an event, as it does during the update of a service. */
final class WaitingRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "WAIT-1",
                    "While an event is undecided, the directory and the downlink still return at once.",
                    WaitingRules::lookUps,
                    FACILITY,
                    CALLS),
            new Rule(
                    "WAIT-2",
                    "What a radio sends while an event of its call is undecided takes effect after that event.",
                    WaitingRules::order,
                    CALLS),
            new Rule(
                    "WAIT-3",
                    "An emergency call does not wait behind another call's undecided event.",
                    WaitingRules::emergencyCall,
                    CALLS),
            new Rule(
                    "WAIT-4",
                    "An emergency call does not wait for the decision on the end of a call that it displaces.",
                    WaitingRules::displacing,
                    CALLS),
            new Rule(
                    "WAIT-5",
                    "An emergency demand for the floor is reported at once, even behind an undecided event of its own call.",
                    WaitingRules::emergencyDemand,
                    CALLS));

    private WaitingRules() {}

    private static void lookUps(Trial trial) {
        Directory directory = trial.driver.directory();
        Downlink downlink = trial.driver.downlink();
        trial.core.hold(event -> true);
        trial.untilReported(SET_UP, () -> trial.send(ANNA, Pdus.setUp(GROUP)));
        trial.ask("Directory.kindOf", () -> directory.kindOf(ANNA));
        trial.ask("Directory.isMember", () -> directory.isMember(ANNA, GROUP));
        trial.ask("Directory.subscribes", () -> directory.subscribes(ANNA, SsType.TPI, Traffic.SPEECH));
        trial.ask("Directory.addressFor", () -> directory.addressFor(GROUP, ANNA));
        trial.command("Downlink.send", () -> downlink.send(ANNA, DFacility.of(List.of(marker(0)))));
        trial.observe(trial.core::resume).first(ANNA, DConnect.class);
    }

    private static void order(Trial trial) {
        int call = trial.quietGroupCall();
        trial.core.hold(event -> event.kind() == GRANT);
        Hearing heard = trial.observe(() -> {
            trial.untilReported(GRANT, () -> trial.send(BEN, Pdus.demand(call, DemandPriority.LOW)));
            trial.send(BEN, UTxCeased.of(call));
            trial.core.resume();
        });
        expect(
                "Cara's PDUs",
                List.of(DownlinkType.D_TX_GRANTED, DownlinkType.D_TX_CEASED),
                heard.by(CARA).stream().map(DownlinkPdu::type).toList());
    }

    private static void emergencyCall(Trial trial) {
        trial.core.hold(event -> true);
        trial.untilReported(SET_UP, () -> trial.send(ANNA, Pdus.setUp(GROUP)));
        Hearing offer = trial.untilHeard(
                "the emergency call's D-SETUP",
                heard -> heard.has(EVE, DSetup.class),
                () -> trial.send(DAN, Pdus.emergency(EVE)));
        trial.untilHeard(
                "the emergency call's D-CONNECT", heard -> heard.has(DAN, DConnect.class), () -> trial.answer(offer));
        trial.observe(trial.core::resume).first(ANNA, DConnect.class);
    }

    /** Whether an emergency displaces a call is the switch's own affair: it may as well say "busy". */
    private static void displacing(Trial trial) {
        trial.connect(ANNA, BEN);
        trial.core.hold(event -> true);
        trial.untilHeard(
                "the emergency call to be offered or released",
                heard -> heard.has(BEN, DSetup.class) || heard.has(DAN, DRelease.class),
                () -> trial.send(DAN, Pdus.emergency(BEN)));
    }

    private static void emergencyDemand(Trial trial) {
        int call = trial.connect(ANNA, GROUP).onAir();
        trial.core.hold(event -> true);
        trial.untilReported(CEASE, () -> trial.send(ANNA, UTxCeased.of(call)));
        Hearing heard = trial.observe(() -> {
            trial.untilHeard(
                    "the emergency talker's D-TX GRANTED",
                    sofar -> sofar.has(BEN, DTxGranted.class),
                    () -> trial.send(BEN, Pdus.demand(call, DemandPriority.EMERGENCY)));
            trial.core.resume();
        });
        heard.first(CARA, DTxGranted.class);
        List<DownlinkPdu> pdus = heard.by(CARA);
        require(
                !(pdus.get(pdus.size() - 1) instanceof DTxCeased),
                "The earlier D-TX CEASED came after the emergency's grant");
    }
}
