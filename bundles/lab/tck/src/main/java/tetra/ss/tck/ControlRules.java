package tetra.ss.tck;

import static tetra.ss.api.call.CallEvent.Kind.CEASE;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.RELEASE;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.CALL_CONTROL;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.EVE;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.MEMBERS;
import static tetra.ss.tck.Fleet.MONITOR;
import static tetra.ss.tck.Fleet.UNKNOWN;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.host.CallControl;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DConnectAcknowledge;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.element.CallTimeOut;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Tsi;

/** Call commands, and the calls of Ambience Listening. */
final class ControlRules {
    static final List<Rule> ALL = List.of(
            rule("CTL-1", "A user is free, busy while in a call, or not reachable.", ControlRules::availability),
            rule(
                    "CTL-2",
                    "A call's participants are the users in it, and none once it has ended.",
                    ControlRules::participants),
            rule(
                    "CTL-3",
                    "A call that core sets up is reported from SET_UP on, with the id returned and the mode given.",
                    ControlRules::setUp),
            rule(
                    "CTL-4",
                    "A radio that is listened to gets a direct D-SETUP with no caller and no floor, then the floor in D-CONNECT ACKNOWLEDGE.",
                    ControlRules::listenToCalled),
            rule(
                    "CTL-5",
                    "In a listening call the floor stays with the party that is listened to.",
                    ControlRules::floorStays),
            rule(
                    "CTL-6",
                    "A release by core ends the call for everyone with its cause, and is reported.",
                    ControlRules::release),
            rule(
                    "CTL-7",
                    "A command about a call that has ended does nothing, and its stage completes with false.",
                    ControlRules::gone),
            rule(
                    "CTL-8",
                    "While an event is undecided, every method of CallControl still returns at once.",
                    ControlRules::neverBlocks));

    private ControlRules() {}

    static Rule rule(String id, String sentence, BiConsumer<Trial, CallControl> steps) {
        return new Rule(id, sentence, trial -> steps.accept(trial, trial.driver.callControl()), CALLS, CALL_CONTROL);
    }

    private static void availability(Trial trial, CallControl control) {
        expect("A user in no call", CallControl.Availability.FREE, control.availabilityOf(BEN));
        expect("An unknown user", CallControl.Availability.NOT_REACHABLE, control.availabilityOf(UNKNOWN));
        int call = trial.connect(ANNA, BEN).onAir();
        expect("A user in a call", CallControl.Availability.BUSY, control.availabilityOf(BEN));
        trial.uplink(ANNA, Pdus.hangUp(call));
        expect("A user whose call has ended", CallControl.Availability.FREE, control.availabilityOf(ANNA));
    }

    private static void participants(Trial trial, CallControl control) {
        int call = trial.connect(ANNA, GROUP).onAir();
        long id = trial.callId();
        expect("The participants", Set.copyOf(MEMBERS), control.participants(id));
        trial.uplink(BEN, Pdus.hangUp(call));
        expect("The participants after Ben has left", Set.of(ANNA, CARA), control.participants(id));
        trial.uplink(ANNA, Pdus.hangUp(call));
        expect("The participants after the release", Set.of(), control.participants(id));
    }

    private static void setUp(Trial trial, CallControl control) {
        OptionalLong id = trial.ask("setUp", () -> control.setUp(MONITOR, ANNA, CallMode.LISTEN_TO_CALLED));
        trial.observe(() -> {});
        for (CallEvent.Kind kind : List.of(SET_UP, OFFER)) {
            Call call = trial.core.last(kind).call();
            expect("The id at " + kind, id, OptionalLong.of(call.id()));
            expect("The mode at " + kind, CallMode.LISTEN_TO_CALLED, call.mode());
            expect(
                    "The parties at " + kind,
                    List.of(MONITOR, ANNA),
                    List.of(call.caller().identity(), call.called().identity()));
        }
    }

    private static void listenToCalled(Trial trial, CallControl control) {
        Hearing heard =
                listeningCall(trial, MONITOR, ANNA, CallMode.LISTEN_TO_CALLED).heard();
        DSetup offer = heard.first(ANNA, DSetup.class);
        expect("The hook method", Hook.DIRECT, offer.hook());
        expect("The calling party", Optional.empty(), offer.callingParty());
        expect("The grant in D-SETUP", TransmissionGrant.NOT_GRANTED, offer.grant());
        expect("The call time-out", CallTimeOut.INFINITE, offer.timeOut());
        expect(
                "The grant in D-CONNECT ACKNOWLEDGE",
                TransmissionGrant.GRANTED,
                heard.first(ANNA, DConnectAcknowledge.class).grant());
    }

    private static void floorStays(Trial trial, CallControl control) {
        Trial.Connected call = listeningCall(trial, ANNA, MONITOR, CallMode.LISTEN_TO_CALLER);
        expect(
                "The grant in D-CONNECT",
                TransmissionGrant.GRANTED,
                call.heard().first(ANNA, DConnect.class).grant());
        Hearing heard = trial.uplink(MONITOR, Pdus.demand(call.onAir(), DemandPriority.PRE_EMPTIVE));
        require(!hasFloor(MONITOR, heard), "The listener got the floor");
        heard.requireSilence(ANNA);
    }

    private static void release(Trial trial, CallControl control) {
        trial.connect(ANNA, GROUP);
        long id = trial.callId();
        Hearing heard =
                trial.observe(() -> trial.command("release", () -> control.release(id, DisconnectCause.SS_SPECIFIC)));
        MEMBERS.forEach(member -> expect(
                "The cause for " + member.ssi(),
                DisconnectCause.SS_SPECIFIC,
                heard.first(member, DRelease.class).cause()));
        expect(
                "The reported cause",
                DisconnectCause.SS_SPECIFIC,
                trial.core.last(RELEASE).cause());
    }

    private static void gone(Trial trial, CallControl control) {
        trial.uplink(ANNA, Pdus.hangUp(trial.connect(ANNA, BEN).onAir()));
        long id = trial.callId();
        trial.core.events.clear();
        Hearing heard = trial.observe(() -> {
            expect(
                    "The result of attach",
                    false,
                    trial.result(
                            "attach to complete",
                            trial.ask("attach", () -> control.attach(id, MONITOR, Additions.NONE))));
            expect(
                    "The result of intrude",
                    false,
                    trial.result("intrude to complete", trial.ask("intrude", () -> control.intrude(id, MONITOR))));
            undo(trial, control, id);
        });
        heard.requireSilence(ANNA, BEN, MONITOR);
        require(trial.core.events.isEmpty(), "An event was reported");
    }

    private static void neverBlocks(Trial trial, CallControl control) {
        int call = trial.connect(ANNA, GROUP).onAir();
        long id = trial.callId();
        trial.core.hold(event -> true);
        trial.untilReported(CEASE, () -> trial.send(ANNA, UTxCeased.of(call)));
        trial.ask("availabilityOf", () -> control.availabilityOf(ANNA));
        trial.ask("participants", () -> control.participants(id));
        trial.ask("setUp", () -> control.setUp(EVE, DAN, CallMode.LISTEN_TO_CALLED));
        trial.ask("attach", () -> control.attach(id, MONITOR, Additions.NONE));
        trial.ask("intrude", () -> control.intrude(id, MONITOR));
        undo(trial, control, id);
        trial.observe(trial.core::resume);
    }

    static boolean hasFloor(Tsi user, Hearing heard) {
        return heard.by(user, DTxGranted.class).stream().anyMatch(pdu -> pdu.grant() == TransmissionGrant.GRANTED);
    }

    private static void undo(Trial trial, CallControl control, long id) {
        trial.command("endIntrusion", () -> control.endIntrusion(id, MONITOR));
        trial.command("detach", () -> control.detach(id, MONITOR));
        trial.command("release", () -> control.release(id, DisconnectCause.SWMI_REQUEST));
    }

    /** As when a radio invokes the service: the decision on its U-SETUP sets the mode. */
    private static Trial.Connected listeningCall(Trial trial, Tsi caller, Tsi called, CallMode mode) {
        trial.core.at(
                SET_UP,
                event -> GO_ON.change(event.call().toBuilder().mode(mode).build()));
        return trial.connect(caller, called);
    }
}
