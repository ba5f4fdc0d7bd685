package tetra.ss.tck;

import static tetra.ss.api.call.CallEvent.Kind.HOLD;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.RETRIEVE;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.api.host.CommandResult.BUSY;
import static tetra.ss.api.host.CommandResult.NOT_POSSIBLE;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.HOLDING;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.EVE;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Pdus.marker;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.host.CallHolding;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmissionGrant;

/** What Call Waiting and Call Hold need. */
final class HoldingRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "HLD-1",
                    "A call that is offered to a busy user rings and leaves their call alone, until they answer.",
                    HoldingRules::waiting,
                    CALLS,
                    HOLDING),
            new Rule(
                    "HLD-2",
                    "A hold is reported, and its additions go in D-INFO. Nobody gets the floor, and the user is free.",
                    HoldingRules::hold,
                    CALLS,
                    HOLDING),
            new Rule(
                    "HLD-3",
                    "A held call is retrieved once the user is in no other. That is reported, and the floor can be had again.",
                    HoldingRules::retrieve,
                    CALLS,
                    HOLDING),
            new Rule(
                    "HLD-4",
                    "An emergency call or a group call cannot be held.",
                    HoldingRules::refusals,
                    CALLS,
                    HOLDING));

    private HoldingRules() {}

    private static void waiting(Trial trial) {
        trial.connect(ANNA, BEN);
        trial.core.at(OFFER, event -> GO_ON.offerToBusyUser());
        Hearing offered = trial.uplink(DAN, Pdus.setUp(BEN));
        expect("The hook method", Hook.HOOK, offered.first(BEN, DSetup.class).hook());
        offered.requireSilence(ANNA);
        Hearing answered = trial.observe(() -> trial.answer(offered));
        answered.first(ANNA, DRelease.class);
        answered.first(DAN, DConnect.class);
    }

    private static void hold(Trial trial) {
        int onAir = trial.connect(ANNA, BEN).onAir();
        long id = trial.callId();
        trial.core.at(HOLD, event -> GO_ON.tell(ANNA, marker(1)));
        trial.done("hold", () -> holding(trial).hold(id, BEN)).requireCarried(ANNA, DInfo.class, List.of(marker(1)));
        expect("The subject", Optional.of(BEN), trial.core.last(HOLD).subject().map(Requester::identity));
        expect("The answer to a demand", TransmissionGrant.NOT_GRANTED, demand(trial, onAir));
        trial.connect(DAN, BEN).heard().requireSilence(ANNA);
    }

    private static void retrieve(Trial trial) {
        int onAir = trial.connect(ANNA, BEN).onAir();
        long first = trial.callId();
        trial.done("hold", () -> holding(trial).hold(first, BEN));
        trial.connect(DAN, BEN);
        long second = trial.callId();
        trial.refused("retrieve", BUSY, () -> holding(trial).retrieve(first, BEN));
        trial.done("hold and retrieve", () -> {
            holding(trial).hold(second, BEN);
            return holding(trial).retrieve(first, BEN);
        });
        expect("The retrieved call", first, trial.core.last(RETRIEVE).call().id());
        expect("The answer to a demand", TransmissionGrant.GRANTED, demand(trial, onAir));
    }

    private static void refusals(Trial trial) {
        trial.connect(DAN, Pdus.emergency(EVE));
        trial.refused("hold", NOT_POSSIBLE, () -> holding(trial).hold(trial.callId(), EVE));
        trial.connect(ANNA, GROUP);
        trial.refused("hold", NOT_POSSIBLE, () -> holding(trial).hold(trial.callId(), ANNA));
    }

    private static TransmissionGrant demand(Trial trial, int onAir) {
        return trial.uplink(ANNA, Pdus.demand(onAir, DemandPriority.LOW))
                .first(ANNA, DTxGranted.class)
                .grant();
    }

    private static CallHolding holding(Trial trial) {
        return trial.ability(HostAbilities::holding);
    }
}
