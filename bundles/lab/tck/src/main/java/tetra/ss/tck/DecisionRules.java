package tetra.ss.tck;

import static tetra.ss.api.call.CallEvent.Kind.CEASE;
import static tetra.ss.api.call.CallEvent.Kind.CONNECT;
import static tetra.ss.api.call.CallEvent.Kind.GRANT;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.RELEASE;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.NETWORK;
import static tetra.ss.tck.Pdus.marker;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.CallEvent;
import tetra.ss.codec.cmce.DCallProceeding;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DConnectAcknowledge;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxCeased;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.DownlinkType;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;

/** What the switch does with decisions. */
final class DecisionRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "DEC-1",
                    "A user's Facility elements go in the PDU that the event announced, to that user alone.",
                    DecisionRules::toUsers,
                    CALLS),
            new Rule(
                    "DEC-2",
                    "A group's Facility elements reach each listening member, in D-SETUP and in D-TX GRANTED.",
                    DecisionRules::toGroup,
                    CALLS),
            new Rule("DEC-3", "A notification goes in the notification indicator.", DecisionRules::notification, CALLS),
            new Rule(
                    "DEC-4",
                    "D-TX GRANTED names the talker where the decision shows them, and otherwise never one under CLIR.",
                    DecisionRules::talker,
                    CALLS),
            new Rule(
                    "DEC-5",
                    "A rejection at SET_UP, OFFER or CONNECT releases the call with its cause and the caller's additions.",
                    DecisionRules::rejection,
                    CALLS),
            new Rule(
                    "DEC-6",
                    "Facility elements that fit the event's bit budget arrive whole.",
                    DecisionRules::budget,
                    CALLS),
            new Rule(
                    "DEC-7",
                    "The follow-up goes in a D-INFO straight after the grant.",
                    DecisionRules::followUp,
                    CALLS));

    /** M-bit, identifier and length indicator (TS 100 392-2, E.1.1). */
    private static final int ELEMENT_HEADER_BITS = 16;

    /** About a TPI INFORM with an identity and the longest name. */
    private static final int LONG_PDU_BITS = 300;

    private DecisionRules() {}

    private static void toUsers(Trial trial) {
        trial.core.at(SET_UP, event -> GO_ON.tell(ANNA, marker(0)));
        trial.core.at(
                OFFER, event -> GO_ON.tell(BEN, marker(1)).tell(BEN, marker(2)).tell(ANNA, marker(8)));
        trial.core.at(CONNECT, event -> GO_ON.tell(ANNA, marker(3)).tell(BEN, marker(4)));
        trial.core.at(CEASE, event -> GO_ON.tell(BEN, marker(5)));
        trial.core.at(GRANT, event -> GO_ON.tell(ANNA, marker(6)));
        trial.core.at(RELEASE, event -> GO_ON.tell(BEN, marker(7)));
        Trial.Connected call = trial.connect(ANNA, BEN);
        Hearing setUp = call.heard();
        setUp.requireCarried(ANNA, DCallProceeding.class, fitted(trial, SET_UP, ANNA));
        setUp.requireCarried(BEN, DSetup.class, fitted(trial, OFFER, BEN));
        Breach.require(
                setUp.by(ANNA, DInfo.class).stream()
                        .anyMatch(info -> info.facilities().contains(marker(8))),
                "The caller's additions at OFFER came in no D-INFO");
        setUp.requireCarried(ANNA, DConnect.class, fitted(trial, CONNECT, ANNA));
        setUp.requireCarried(BEN, DConnectAcknowledge.class, fitted(trial, CONNECT, BEN));
        trial.uplink(ANNA, UTxCeased.of(call.onAir())).requireCarried(BEN, DTxCeased.class, fitted(trial, CEASE, BEN));
        Hearing grant = trial.uplink(BEN, Pdus.demand(call.onAir(), DemandPriority.LOW));
        grant.requireCarried(ANNA, DTxGranted.class, fitted(trial, GRANT, ANNA));
        grant.requireCarried(BEN, DTxGranted.class, List.of());
        Hearing end = trial.uplink(ANNA, Pdus.hangUp(call.onAir()));
        // A switch may clear the other party with D-DISCONNECT (TS 100 392-2, 14.5.1.3).
        expect("What Ben heard at the release", List.of(marker(7)), end.ssBy(BEN));
        expect("What Anna heard at the release", List.of(), end.ssBy(ANNA));

        trial.core.at(RELEASE, event -> GO_ON.tell(ANNA, marker(7)));
        end = trial.uplink(ANNA, Pdus.hangUp(trial.connect(ANNA, GROUP).onAir()));
        expect("What Anna heard at the release of a group call", List.of(marker(7)), end.ssBy(ANNA));
        expect("What Ben heard at the release of a group call", List.of(), end.ssBy(BEN));
    }

    private static void toGroup(Trial trial) {
        trial.core.at(OFFER, event -> GO_ON.tell(GROUP, marker(0)));
        Trial.Connected call = trial.connect(ANNA, GROUP);
        List.of(BEN, CARA)
                .forEach(member -> call.heard().requireCarried(member, DSetup.class, fitted(trial, OFFER, GROUP)));
        trial.uplink(ANNA, UTxCeased.of(call.onAir()));
        trial.core.at(GRANT, event -> GO_ON.tell(GROUP, marker(1)));
        Hearing grant = trial.uplink(BEN, Pdus.demand(call.onAir(), DemandPriority.LOW));
        List.of(ANNA, CARA)
                .forEach(member -> grant.requireCarried(member, DTxGranted.class, fitted(trial, GRANT, GROUP)));
    }

    private static void notification(Trial trial) {
        trial.core.at(SET_UP, event -> GO_ON.notify(ANNA, Notification.AS_NOT_INVOKED));
        trial.core.at(OFFER, event -> GO_ON.notify(BEN, Notification.CALL_FORWARDED));
        Hearing heard = trial.connect(ANNA, BEN).heard();
        expect(
                "The notification in D-CALL PROCEEDING",
                Optional.of(Notification.AS_NOT_INVOKED),
                heard.first(ANNA, DCallProceeding.class).notification());
        expect(
                "The notification in D-SETUP",
                Optional.of(Notification.CALL_FORWARDED),
                heard.first(BEN, DSetup.class).notification());
    }

    private static void talker(Trial trial) {
        int call = trial.connect(ANNA, Pdus.restricted(GROUP)).onAir();
        trial.uplink(ANNA, UTxCeased.of(call));
        Hearing hidden = trial.uplink(ANNA, Pdus.demand(call, DemandPriority.LOW));
        expect(
                "The transmitting party under CLIR",
                Optional.empty(),
                hidden.first(CARA, DTxGranted.class).transmittingParty());
        trial.uplink(ANNA, UTxCeased.of(call));
        trial.core.at(GRANT, event -> GO_ON.showTalker(GROUP));
        Hearing shown = trial.uplink(BEN, Pdus.demand(call, DemandPriority.LOW));
        expect(
                "The transmitting party",
                Optional.of(BEN),
                shown.first(CARA, DTxGranted.class).transmittingParty().flatMap(party -> party.resolve(NETWORK)));
    }

    private static void rejection(Trial trial) {
        for (CallEvent.Kind kind : List.of(CONNECT, OFFER, SET_UP)) {
            trial.core.at(
                    kind, event -> GO_ON.reject(DisconnectCause.SS_SPECIFIC).tell(ANNA, marker(0)));
            Hearing heard = trial.attempt(ANNA, Pdus.setUp(BEN));
            expect(
                    "The cause after " + kind,
                    DisconnectCause.SS_SPECIFIC,
                    heard.first(ANNA, DRelease.class).cause());
            heard.requireCarried(ANNA, DRelease.class, fitted(trial, kind, ANNA));
            heard.requireNo(ANNA, DConnect.class);
            heard.requireNo(BEN, kind == CONNECT ? DConnectAcknowledge.class : DSetup.class);
        }
    }

    private static void budget(Trial trial) {
        int call = trial.quietGroupCall();
        trial.core.at(GRANT, event -> {
            int room = Math.min(LONG_PDU_BITS, event.bitBudget() - ELEMENT_HEADER_BITS);
            return room < SsPdu.HEADER_BITS ? GO_ON : GO_ON.tell(GROUP, Pdus.ofLength(room));
        });
        trial.uplink(BEN, Pdus.demand(call, DemandPriority.LOW))
                .requireCarried(CARA, DTxGranted.class, fitted(trial, GRANT, GROUP));
    }

    private static void followUp(Trial trial) {
        int call = trial.quietGroupCall();
        trial.core.at(GRANT, event -> GO_ON.tell(GROUP, marker(0)).within(0));
        Hearing heard = trial.uplink(BEN, Pdus.demand(call, DemandPriority.LOW));
        heard.requireCarried(CARA, DTxGranted.class, List.of());
        heard.requireCarried(CARA, DInfo.class, List.of(marker(0)));
        expect(
                "Cara's PDUs",
                List.of(DownlinkType.D_TX_GRANTED, DownlinkType.D_INFO),
                heard.by(CARA).stream().map(DownlinkPdu::type).toList());
    }

    private static List<SsPdu> fitted(Trial trial, CallEvent.Kind kind, Tsi recipient) {
        return trial.core.gave(kind, recipient).facilities();
    }
}
