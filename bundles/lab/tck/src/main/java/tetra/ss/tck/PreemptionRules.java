package tetra.ss.tck;

import static tetra.ss.api.call.Additions.NONE;
import static tetra.ss.api.call.CallEvent.Kind.CONGESTION;
import static tetra.ss.api.call.CallEvent.Kind.LEAVE;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.RELEASE;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.api.host.CommandResult.NOT_POSSIBLE;
import static tetra.ss.codec.cmce.element.DisconnectCause.PRE_EMPTED;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.PREEMPTION;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.EVE;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.MONITOR;
import static tetra.ss.tck.Fleet.STRANGER;
import static tetra.ss.tck.Fleet.TOWN;
import static tetra.ss.tck.Pdus.added;
import static tetra.ss.tck.Pdus.marker;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.host.CallPreemption;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.element.CallStatus;
import tetra.ss.codec.identity.Ssi;

/** What priority calls and pre-emption need. */
final class PreemptionRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "PRE-1",
                    "A call that lacks a channel is reported with the calls that have one, is queued, and is offered when one ends.",
                    PreemptionRules::congestion,
                    CALLS,
                    PREEMPTION),
            new Rule(
                    "PRE-2",
                    "The queue is ordered by priority, and then by arrival.",
                    PreemptionRules::order,
                    CALLS,
                    PREEMPTION),
            new Rule(
                    "PRE-3",
                    "An emergency call is never queued: the call of the lowest priority gives way, with cause 9.",
                    PreemptionRules::emergency,
                    CALLS,
                    PREEMPTION),
            new Rule(
                    "PRE-4",
                    "A call that core releases at a congestion gets the cause and the additions, and the new call has its channel at once.",
                    PreemptionRules::resources,
                    CALLS,
                    PREEMPTION),
            new Rule(
                    "PRE-5",
                    "A user's calls are told, and a busy user whom core frees at the OFFER gets the call.",
                    PreemptionRules::calledUser,
                    CALLS,
                    PREEMPTION),
            new Rule(
                    "PRE-6",
                    "A warning goes in a D-INFO to the user, or to all in the group call, and ends nothing.",
                    PreemptionRules::warning,
                    CALLS,
                    PREEMPTION),
            new Rule(
                    "PRE-7",
                    "A member whom core takes out of a group call is reported by LEAVE and stays out. The call goes on.",
                    PreemptionRules::party,
                    CALLS,
                    PREEMPTION),
            new Rule(
                    "PRE-8",
                    "An emergency call, and each user in it, cannot be pre-empted.",
                    PreemptionRules::protection,
                    CALLS,
                    PREEMPTION));

    private PreemptionRules() {}

    private static void congestion(Trial trial) {
        int onAir = takeOnlyChannel(trial);
        long holder = trial.callId();
        Hearing heard = trial.uplink(DAN, Pdus.setUp(EVE));
        expect(
                "The holders",
                List.of(Set.of(holder)),
                trial.core.last(CONGESTION).channelHolders());
        expect(
                "The status",
                Optional.of(CallStatus.QUEUED),
                heard.first(DAN, DInfo.class).status());
        heard.requireSilence(EVE);
        trial.uplink(ANNA, Pdus.hangUp(onAir)).first(EVE, DSetup.class);
    }

    private static void order(Trial trial) {
        int onAir = takeOnlyChannel(trial);
        trial.uplink(DAN, Pdus.withPriority(CARA, 3));
        trial.uplink(EVE, Pdus.withPriority(CARA, 7));
        trial.uplink(STRANGER, Pdus.withPriority(CARA, 7));
        Hearing heard = trial.uplink(ANNA, Pdus.hangUp(onAir));
        expect(
                "The first caller to be served",
                Optional.of(new Ssi(EVE.ssi())),
                heard.first(CARA, DSetup.class).callingParty());
    }

    private static void emergency(Trial trial) {
        trial.observe(() -> trial.driver.limitChannels(TOWN, 2));
        trial.connect(ANNA, Pdus.withPriority(BEN, 2));
        trial.connect(DAN, Pdus.withPriority(EVE, 12));
        Hearing heard = trial.connect(STRANGER, Pdus.emergency(MONITOR)).heard();
        expect("The cause", PRE_EMPTED, heard.first(ANNA, DRelease.class).cause());
        heard.requireSilence(DAN, EVE);
    }

    private static void resources(Trial trial) {
        takeOnlyChannel(trial);
        long holder = trial.callId();
        trial.core.at(CONGESTION, event -> {
            preemption(trial).release(holder, PRE_EMPTED, added(1));
            return GO_ON;
        });
        Hearing heard = trial.connect(DAN, EVE).heard();
        expect("The cause", PRE_EMPTED, heard.first(BEN, DRelease.class).cause());
        heard.requireCarried(ANNA, DRelease.class, List.of(marker(1)));
        heard.requireCarried(BEN, DRelease.class, List.of(marker(1)));
        heard.requireNo(DAN, DInfo.class);
    }

    private static void calledUser(Trial trial) {
        trial.connect(ANNA, BEN);
        expect(
                "Ben's calls",
                Set.of(trial.callId()),
                trial.ask("occupying", () -> preemption(trial).occupying(BEN)));
        trial.core.at(OFFER, event -> {
            preemption(trial).occupying(BEN).forEach(call -> preemption(trial).release(call, PRE_EMPTED, NONE));
            return GO_ON;
        });
        trial.connect(DAN, BEN).heard().first(ANNA, DRelease.class);
    }

    private static void warning(Trial trial) {
        trial.connect(ANNA, GROUP);
        long id = trial.callId();
        Hearing one = trial.done("warn", () -> preemption(trial).warn(id, BEN, added(1)));
        one.requireCarried(BEN, DInfo.class, List.of(marker(1)));
        one.requireSilence(ANNA, CARA);
        Hearing all = trial.done("warn", () -> preemption(trial).warn(id, GROUP, added(2)));
        Fleet.MEMBERS.forEach(member -> all.requireCarried(member, DInfo.class, List.of(marker(2))));
        expect("The RELEASE events", List.of(), trial.core.events(RELEASE));
    }

    private static void party(Trial trial) {
        trial.connect(ANNA, GROUP);
        Hearing heard = trial.done(
                "releaseParty", () -> preemption(trial).releaseParty(trial.callId(), BEN, PRE_EMPTED, added(1)));
        heard.requireCarried(BEN, DRelease.class, List.of(marker(1)));
        heard.requireNo(BEN, DSetup.class);
        heard.requireSilence(ANNA, CARA);
        expect("The subject", Optional.of(BEN), trial.core.last(LEAVE).subject().map(Requester::identity));
    }

    private static void protection(Trial trial) {
        trial.connect(ANNA, Pdus.emergency(GROUP));
        long id = trial.callId();
        trial.refused("release", NOT_POSSIBLE, () -> preemption(trial).release(id, PRE_EMPTED, NONE));
        trial.refused("releaseParty", NOT_POSSIBLE, () -> preemption(trial).releaseParty(id, BEN, PRE_EMPTED, NONE));
    }

    /** Returns the identifier of a call from Anna to Ben. */
    private static int takeOnlyChannel(Trial trial) {
        trial.observe(() -> trial.driver.limitChannels(TOWN, 1));
        return trial.connect(ANNA, BEN).onAir();
    }

    private static CallPreemption preemption(Trial trial) {
        return trial.ability(HostAbilities::preemption);
    }
}
