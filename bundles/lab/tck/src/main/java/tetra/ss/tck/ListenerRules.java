package tetra.ss.tck;

import static tetra.ss.api.call.CallEvent.Kind.LEAVE;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.MEMBERS;
import static tetra.ss.tck.Fleet.MONITOR;
import static tetra.ss.tck.Pdus.marker;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.Additions;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxCeased;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.DTxInterrupt;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Tsi;

/** Listeners who are attached to a call, for Discreet Listening and the second listeners of Ambience Listening. */
final class ListenerRules {
    static final List<Rule> ALL = List.of(
            ControlRules.rule(
                    "LSN-1",
                    "An attached listener gets a D-SETUP with the additions, then the call's floor and release PDUs.",
                    ListenerRules::hears),
            ControlRules.rule(
                    "LSN-2",
                    "The users in a call hear the same PDUs with a listener as without one.",
                    ListenerRules::undetectable),
            ControlRules.rule(
                    "LSN-3",
                    "A listener is no participant and is not busy, so a call to them is offered.",
                    ListenerRules::notBusy),
            ControlRules.rule(
                    "LSN-4",
                    "A listener's demand for the floor is refused, and nobody else hears of it.",
                    ListenerRules::silent),
            ControlRules.rule(
                    "LSN-5",
                    "A detached listener gets a D-RELEASE and nothing more, even if detach follows attach at once.",
                    ListenerRules::detached),
            ControlRules.rule(
                    "LSN-6",
                    "A listener who hangs up is reported by LEAVE, and the call goes on.",
                    ListenerRules::hangsUp),
            ControlRules.rule(
                    "LSN-7",
                    "An intruder gets the floor, and loses it when the intrusion ends.",
                    ListenerRules::intrudes));

    private ListenerRules() {}

    private static void hears(Trial trial, CallControl control) {
        int call = trial.connect(ANNA, BEN).onAir();
        attach(trial, control, Additions.of(marker(0))).requireCarried(MONITOR, DSetup.class, List.of(marker(0)));
        trial.uplink(ANNA, UTxCeased.of(call)).first(MONITOR, DTxCeased.class);
        Hearing grant = trial.uplink(BEN, Pdus.demand(call, DemandPriority.LOW));
        expect(
                "The listener's grant",
                TransmissionGrant.GRANTED_TO_ANOTHER,
                grant.first(MONITOR, DTxGranted.class).grant());
        trial.uplink(ANNA, Pdus.hangUp(call)).first(MONITOR, DRelease.class);
    }

    private static void undetectable(Trial trial, CallControl control) {
        for (Tsi called : List.of(BEN, GROUP)) {
            Hearing watched = conversation(
                    trial, called, () -> attach(trial, control, Additions.NONE), () -> detach(trial, control));
            Hearing alone = conversation(trial, called, () -> {}, () -> {});
            MEMBERS.forEach(user -> expect(
                    "What " + user.ssi() + " heard of a call to " + called.ssi(),
                    withoutCallIdentifier(alone, user),
                    withoutCallIdentifier(watched, user)));
        }
    }

    private static void notBusy(Trial trial, CallControl control) {
        trial.connect(ANNA, BEN);
        attach(trial, control, Additions.NONE);
        require(!control.participants(trial.callId()).contains(MONITOR), "The listener is a participant");
        expect("The listener's availability", CallControl.Availability.FREE, control.availabilityOf(MONITOR));
        Hearing heard = trial.uplink(DAN, Pdus.setUp(MONITOR));
        heard.requireNo(DAN, DRelease.class);
        heard.first(MONITOR, DSetup.class);
    }

    private static void silent(Trial trial, CallControl control) {
        trial.quietGroupCall();
        int call = attach(trial, control, Additions.NONE)
                .first(MONITOR, DSetup.class)
                .callId();
        Hearing heard = trial.uplink(MONITOR, Pdus.demand(call, DemandPriority.PRE_EMPTIVE));
        require(!ControlRules.hasFloor(MONITOR, heard), "The listener got the floor");
        heard.requireSilence(ANNA, BEN, CARA);
    }

    private static void detached(Trial trial, CallControl control) {
        int call = trial.connect(ANNA, BEN).onAir();
        long id = trial.callId();
        trial.observe(() -> trial.command("attach and detach", () -> {
                    control.attach(id, MONITOR, Additions.NONE);
                    control.detach(id, MONITOR);
                }))
                .first(MONITOR, DRelease.class);
        trial.uplink(ANNA, UTxCeased.of(call)).requireSilence(MONITOR);
    }

    private static void hangsUp(Trial trial, CallControl control) {
        trial.connect(ANNA, BEN);
        int call = attach(trial, control, Additions.NONE)
                .first(MONITOR, DSetup.class)
                .callId();
        trial.uplink(MONITOR, Pdus.hangUp(call)).requireSilence(ANNA, BEN);
        expect(
                "The subject",
                Optional.of(MONITOR),
                trial.core.last(LEAVE).subject().map(Requester::identity));
    }

    private static void intrudes(Trial trial, CallControl control) {
        trial.connect(ANNA, BEN);
        long id = trial.callId();
        int call = attach(trial, control, Additions.NONE)
                .first(MONITOR, DSetup.class)
                .callId();
        Hearing heard = trial.observe(() -> expect(
                "The result of intrude",
                true,
                trial.result("intrude to complete", trial.ask("intrude", () -> control.intrude(id, MONITOR)))));
        require(ControlRules.hasFloor(MONITOR, heard), "The intruder did not get the floor");
        heard.first(ANNA, DTxInterrupt.class);
        trial.observe(() -> trial.command("endIntrusion", () -> control.endIntrusion(id, MONITOR)))
                .first(BEN, DTxCeased.class);
        require(
                !ControlRules.hasFloor(MONITOR, trial.uplink(MONITOR, Pdus.demand(call, DemandPriority.LOW))),
                "The listener got the floor after the intrusion had ended");
    }

    private static Hearing conversation(Trial trial, Tsi called, Runnable early, Runnable late) {
        return trial.observe(() -> {
            int call = trial.connect(ANNA, called).onAir();
            early.run();
            trial.uplink(ANNA, UTxCeased.of(call));
            trial.uplink(BEN, Pdus.demand(call, DemandPriority.LOW));
            late.run();
            trial.uplink(ANNA, Pdus.hangUp(call));
        });
    }

    /** Every PDU of a call has its 14-bit identifier after the 5-bit PDU type. */
    private static List<String> withoutCallIdentifier(Hearing heard, Tsi user) {
        return heard.all().stream()
                .filter(one -> one.radio().equals(user))
                .map(one -> DownlinkPdu.decode(one.bits()).type() + " "
                        + one.bits().slice(5 + 14, one.bits().length()))
                .toList();
    }

    private static Hearing attach(Trial trial, CallControl control, Additions additions) {
        long id = trial.callId();
        return trial.observe(() -> expect(
                "The result of attach",
                true,
                trial.result("attach to complete", trial.ask("attach", () -> control.attach(id, MONITOR, additions)))));
    }

    private static void detach(Trial trial, CallControl control) {
        long id = trial.callId();
        trial.observe(() -> trial.command("detach", () -> control.detach(id, MONITOR)));
    }
}
