package tetra.ss.tck;

import static tetra.ss.api.call.CallEvent.Kind.CEASE;
import static tetra.ss.api.call.CallEvent.Kind.CONNECT;
import static tetra.ss.api.call.CallEvent.Kind.GRANT;
import static tetra.ss.api.call.CallEvent.Kind.INFO;
import static tetra.ss.api.call.CallEvent.Kind.LEAVE;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.RELEASE;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.STRANGER;
import static tetra.ss.tck.Pdus.marker;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UInfo;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;

/** What the switch tells core about calls. */
final class EventRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "EVT-1",
                    "A call is reported as SET_UP, OFFER, CONNECT and RELEASE, once each and in that order.",
                    EventRules::lifeCycle,
                    CALLS),
            new Rule(
                    "EVT-2",
                    "Each event shows the call's parties, basic service, priority, area and call identifier.",
                    EventRules::description,
                    CALLS),
            new Rule("EVT-3", "A call keeps its id, and no later call gets the same.", EventRules::ids, CALLS),
            new Rule(
                    "EVT-4",
                    "SET_UP names the caller as its subject, with the Facility elements of the U-SETUP.",
                    EventRules::subject,
                    CALLS),
            new Rule(
                    "EVT-5",
                    "A caller who asks for CLIR is restricted for the whole call, as a talker too.",
                    EventRules::restriction,
                    CALLS),
            new Rule(
                    "EVT-6",
                    "The call names its talker: the first at OFFER, each demand with its priority at GRANT, and none at CEASE.",
                    EventRules::floor,
                    CALLS),
            new Rule(
                    "EVT-7",
                    "A call that is rejected is reported as released too, with the cause.",
                    EventRules::rejected,
                    CALLS),
            new Rule(
                    "EVT-8",
                    "Facility elements in a U-INFO are reported as INFO, and the answer goes in a D-INFO to the sender alone.",
                    EventRules::info,
                    CALLS),
            new Rule(
                    "EVT-9",
                    "A member who hangs up is reported by LEAVE, and the group call goes on.",
                    EventRules::leaving,
                    CALLS));

    private EventRules() {}

    private static void lifeCycle(Trial trial) {
        for (Tsi called : List.of(BEN, GROUP)) {
            trial.core.events.clear();
            trial.uplink(ANNA, Pdus.hangUp(trial.connect(ANNA, called).onAir()));
            expect(
                    "The events of a call to " + called.ssi(),
                    List.of(SET_UP, OFFER, CONNECT, RELEASE),
                    trial.core.events.stream()
                            .map(CallEvent::kind)
                            .filter(kind -> kind != GRANT && kind != CEASE)
                            .toList());
        }
    }

    private static void description(Trial trial) {
        int onAir = trial.connect(ANNA, Pdus.setUp(GROUP, 3, CallPriority.of(5), ClirControl.DEFAULT))
                .onAir();
        trial.uplink(ANNA, Pdus.hangUp(onAir));
        for (CallEvent.Kind kind : List.of(SET_UP, OFFER, CONNECT, RELEASE)) {
            Call call = trial.core.last(kind).call();
            expect("The caller at " + kind, Party.of(ANNA), call.caller());
            expect("The called party at " + kind, Party.of(GROUP), call.called());
            expect("The basic service at " + kind, Pdus.speechTo(GROUP), call.service());
            expect("The priority at " + kind, 5, call.priority());
            expect("The area selection at " + kind, 3, call.areaSelection());
            expect("The call identifier at " + kind, onAir, call.airIdentifier());
        }
    }

    private static void ids(Trial trial) {
        Set<Long> used = new HashSet<>();
        for (int round = 0; round < 3; round++) {
            trial.core.events.clear();
            trial.uplink(ANNA, Pdus.hangUp(trial.connect(ANNA, BEN).onAir()));
            long id = trial.callId();
            trial.core.events.forEach(event ->
                    expect("The id at " + event.kind(), id, event.call().id()));
            require(used.add(id), "Id " + id + " was used twice");
        }
    }

    private static void subject(Trial trial) {
        USetup setUp = Pdus.setUp(BEN)
                .withExtras(Pdus.carrying(marker(0)).with(new UplinkFacility(Routeing.END_SWMI, marker(1))));
        trial.connect(STRANGER, setUp);
        CallEvent event = trial.core.last(SET_UP);
        expect("The subject", Optional.of(STRANGER), event.subject().map(Requester::identity));
        expect(
                "The subject's authentication",
                Optional.of(Requester.Authentication.NOT_AUTHENTICATED),
                event.subject().map(Requester::authentication));
        expect("The Facility elements", setUp.facilities(), event.facilities());
    }

    private static void restriction(Trial trial) {
        int call = trial.connect(ANNA, Pdus.restricted(GROUP)).onAir();
        trial.uplink(ANNA, UTxCeased.of(call));
        trial.uplink(ANNA, Pdus.demand(call, DemandPriority.LOW));
        Party hidden = Party.of(ANNA).restricted();
        for (CallEvent.Kind kind : List.of(OFFER, CONNECT, GRANT)) {
            Call state = trial.core.last(kind).call();
            expect("The caller at " + kind, hidden, state.caller());
            expect("The talker at " + kind, Optional.of(hidden), state.talker().map(Talker::party));
        }
    }

    private static void floor(Trial trial) {
        trial.uplink(BEN, Pdus.demand(trial.quietGroupCall(), DemandPriority.HIGH));
        expect(
                "The talker at OFFER",
                Optional.of(Party.of(ANNA)),
                trial.core.last(OFFER).call().talker().map(Talker::party));
        expect(
                "The talker at CEASE",
                Optional.empty(),
                trial.core.last(CEASE).call().talker());
        expect(
                "The talker at GRANT",
                Optional.of(new Talker(Party.of(BEN), Optional.of(DemandPriority.HIGH))),
                trial.core.last(GRANT).call().talker());
    }

    private static void rejected(Trial trial) {
        trial.core.at(SET_UP, event -> GO_ON.reject(DisconnectCause.SS_SPECIFIC));
        trial.attempt(ANNA, Pdus.setUp(BEN));
        expect(
                "The events",
                List.of(SET_UP, RELEASE),
                trial.core.events.stream().map(CallEvent::kind).toList());
        expect(
                "The cause",
                DisconnectCause.SS_SPECIFIC,
                trial.core.last(RELEASE).cause());
    }

    private static void info(Trial trial) {
        trial.core.at(INFO, event -> GO_ON.tell(BEN, marker(1)));
        for (Tsi called : List.of(BEN, GROUP)) {
            int call = trial.connect(ANNA, called).onAir();
            UInfo info = UInfo.of(call, false).withExtras(Pdus.carrying(marker(0)));
            Hearing heard = trial.uplink(BEN, info);
            expect(
                    "The subject",
                    Optional.of(BEN),
                    trial.core.last(INFO).subject().map(Requester::identity));
            expect(
                    "The Facility elements",
                    info.facilities(),
                    trial.core.last(INFO).facilities());
            heard.requireCarried(BEN, DInfo.class, List.of(marker(1)));
            heard.requireSilence(ANNA, Fleet.CARA);
            trial.uplink(ANNA, Pdus.hangUp(call));
        }
    }

    private static void leaving(Trial trial) {
        Hearing heard = trial.uplink(BEN, Pdus.hangUp(trial.connect(ANNA, GROUP).onAir()));
        expect("The subject", Optional.of(BEN), trial.core.last(LEAVE).subject().map(Requester::identity));
        require(trial.core.events(RELEASE).isEmpty(), "The call was reported as released");
        heard.requireNo(ANNA, DRelease.class);
    }
}
