package tetra.ss.tck;

import static tetra.ss.api.call.Additions.NONE;
import static tetra.ss.api.call.CallEvent.Kind.ALERT;
import static tetra.ss.api.call.CallEvent.Kind.CONNECT;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.RELEASE;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.api.call.CallEvent.Kind.TRANSFER;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.api.host.CommandResult.NOT_FOUND;
import static tetra.ss.api.host.CommandResult.NOT_POSSIBLE;
import static tetra.ss.codec.cmce.element.DisconnectCause.CALLED_PARTY_BUSY;
import static tetra.ss.codec.cmce.element.DisconnectCause.SS_SPECIFIC;
import static tetra.ss.codec.cmce.element.DisconnectCause.TIMER_EXPIRY;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.CALL_CHANGES;
import static tetra.ss.tck.Capability.CALL_CONTROL;
import static tetra.ss.tck.Capability.ROUTING;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.EVE;
import static tetra.ss.tck.Fleet.MONITOR;
import static tetra.ss.tck.Pdus.added;
import static tetra.ss.tck.Pdus.marker;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.CallRouting;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.DAlert;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DConnectAcknowledge;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.UAlert;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.identity.Tsi;

/** What forwarding and a dispatcher's authorization need. */
final class RoutingRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "ROU-1",
                    "U-ALERT is reported as ALERT, and the caller's additions go in D-ALERT.",
                    RoutingRules::alerting,
                    CALLS,
                    ROUTING),
            new Rule(
                    "ROU-2",
                    "A core that does not take ALERT is not given it, and the call goes on.",
                    RoutingRules::olderCore,
                    CALLS,
                    ROUTING),
            new Rule(
                    "ROU-3",
                    "No reply is reported as an OFFER that says so. The call is diverted, or else released with cause 13.",
                    RoutingRules::noReply,
                    CALLS,
                    ROUTING),
            new Rule(
                    "ROU-4",
                    "A radio's refusal as busy is reported as an OFFER that says so. The call is diverted, or else released with cause 2.",
                    RoutingRules::refusal,
                    CALLS,
                    ROUTING),
            new Rule(
                    "ROU-5",
                    "A ringing call that core diverts keeps its id, leaves the first user, and is offered anew with its diversion.",
                    RoutingRules::diversion,
                    CALLS,
                    ROUTING),
            new Rule(
                    "ROU-6",
                    "A call that was answered, rings elsewhere or has ended is not diverted, and the result says so.",
                    RoutingRules::lateDiversion,
                    CALLS,
                    ROUTING),
            new Rule(
                    "ROU-7",
                    "The diversions and options that a decision gives a call stay with it.",
                    RoutingRules::history,
                    CALLS,
                    CALL_CHANGES,
                    ROUTING),
            new Rule(
                    "ROU-8",
                    "A call that is parked at SET_UP or OFFER rings nowhere until core resumes it.",
                    RoutingRules::parking,
                    CALLS,
                    ROUTING),
            new Rule(
                    "ROU-9",
                    "A parked call outlives core, and a rejection ends it with the cause and the additions.",
                    RoutingRules::rejection,
                    CALLS,
                    ROUTING),
            new Rule(
                    "ROU-10",
                    "A call that stays parked too long is released with cause 13.",
                    RoutingRules::forgotten,
                    CALLS,
                    ROUTING),
            new Rule(
                    "ROU-11",
                    "A transferred call is offered anew, and TRANSFER is reported in place of CONNECT. The caller's additions go in D-INFO.",
                    RoutingRules::transfer,
                    CALLS,
                    ROUTING),
            new Rule(
                    "ROU-12",
                    "A listener stays attached through a transfer.",
                    RoutingRules::listener,
                    CALLS,
                    CALL_CONTROL,
                    ROUTING));

    private RoutingRules() {}

    private static void alerting(Trial trial) {
        trial.core.at(ALERT, event -> GO_ON.tell(ANNA, marker(1)));
        Hearing heard = trial.uplink(BEN, UAlert.of(ring(trial), Duplex.SIMPLEX));
        expect("The subject", Optional.of(BEN), trial.core.last(ALERT).subject().map(Requester::identity));
        heard.requireCarried(ANNA, DAlert.class, List.of(marker(1)));
    }

    private static void olderCore(Trial trial) {
        trial.core.takesOnlyBasicEvents = true;
        trial.uplink(BEN, UAlert.of(ring(trial), Duplex.SIMPLEX)).first(ANNA, DAlert.class);
        expect("The ALERT events", List.of(), trial.core.events(ALERT));
    }

    private static void noReply(Trial trial) {
        divertAt(trial, CallEvent.CalledState.NO_REPLY);
        ring(trial);
        Hearing first = untilReleased(trial, BEN);
        first.first(DAN, DSetup.class);
        first.requireNo(ANNA, DRelease.class);
        expect(
                "The cause",
                TIMER_EXPIRY,
                untilReleased(trial, DAN).first(ANNA, DRelease.class).cause());
    }

    private static void refusal(Trial trial) {
        divertAt(trial, CallEvent.CalledState.BUSY);
        Hearing first = trial.uplink(BEN, UDisconnect.of(ring(trial), CALLED_PARTY_BUSY));
        Hearing second =
                trial.uplink(DAN, UDisconnect.of(first.first(DAN, DSetup.class).callId(), CALLED_PARTY_BUSY));
        require(trial.core.last(OFFER).isFailedOffer(), "The OFFER does not name the user who refused");
        expect(
                "The cause",
                CALLED_PARTY_BUSY,
                second.first(ANNA, DRelease.class).cause());
    }

    private static void diversion(Trial trial) {
        ring(trial);
        long id = trial.callId();
        Hearing heard = trial.done(
                "divert", () -> routing(trial).divert(id, BEN, Party.of(DAN), Diversion.Reason.NO_REPLY, added(1)));
        expect(
                "The first user's cause",
                SS_SPECIFIC,
                heard.first(BEN, DRelease.class).cause());
        heard.requireCarried(ANNA, DInfo.class, List.of(marker(1)));
        Call offered = trial.core.last(OFFER).call();
        expect("The id", id, offered.id());
        expect(
                "The diversions",
                List.of(new Diversion(Party.of(BEN), Diversion.Reason.NO_REPLY)),
                offered.diversions());
        trial.observe(() -> trial.answer(heard)).first(ANNA, DConnect.class);
        expect("The RELEASE events", List.of(), trial.core.events(RELEASE));
    }

    private static void lateDiversion(Trial trial) {
        int onAir = ring(trial);
        long id = trial.callId();
        Function<Tsi, CompletionStage<CommandResult>> divert =
                from -> routing(trial).divert(id, from, Party.of(DAN), Diversion.Reason.NO_REPLY, added(1));
        trial.refused("divert", NOT_POSSIBLE, () -> divert.apply(EVE));
        trial.uplink(BEN, UConnect.of(onAir, Hook.HOOK, Duplex.SIMPLEX));
        trial.refused("divert", NOT_POSSIBLE, () -> divert.apply(BEN));
        trial.uplink(ANNA, Pdus.hangUp(onAir));
        trial.refused("divert", NOT_FOUND, () -> divert.apply(BEN));
    }

    private static void history(Trial trial) {
        Set<CallOption> options = Set.of(CallOption.INVOKE_TPI);
        trial.core.at(
                OFFER,
                event -> event.call().diversions().isEmpty()
                        ? GO_ON.change(
                                event.call().divertedTo(Party.of(DAN), Diversion.Reason.UNCONDITIONAL).toBuilder()
                                        .options(options)
                                        .build())
                        : GO_ON);
        trial.connect(ANNA, BEN);
        Call call = trial.core.last(CONNECT).call();
        expect("The original called party", Party.of(BEN), call.originalCalled());
        expect("The options", options, call.options());
    }

    private static void parking(Trial trial) {
        trial.core.at(SET_UP, event -> GO_ON.park());
        trial.core.at(OFFER, event -> GO_ON.park());
        trial.uplink(ANNA, Pdus.setUp(BEN)).requireSilence(BEN);
        long id = trial.callId();
        expect("The OFFER events", List.of(), trial.core.events(OFFER));
        trial.done("resume", () -> routing(trial).resume(id, NONE)).requireSilence(BEN);
        trial.core.at(OFFER, event -> GO_ON);
        Hearing heard = trial.done("resume", () -> routing(trial).resume(id, added(1)));
        heard.first(BEN, DSetup.class);
        expect("The caller's SS PDUs", List.of(marker(1)), heard.ssBy(ANNA));
        trial.refused("resume", NOT_POSSIBLE, () -> routing(trial).resume(id, NONE));
    }

    private static void rejection(Trial trial) {
        long id = park(trial);
        trial.observe(() -> {
                    trial.driver.unbind(trial.core);
                    trial.driver.bind(trial.core);
                })
                .requireSilence(BEN);
        Hearing heard = trial.done("reject", () -> routing(trial).reject(id, SS_SPECIFIC, added(1)));
        heard.requireCarried(ANNA, DRelease.class, List.of(marker(1)));
        heard.requireSilence(BEN);
        expect("The cause", SS_SPECIFIC, trial.core.last(RELEASE).cause());
    }

    private static void forgotten(Trial trial) {
        park(trial);
        Hearing heard = trial.observe(() -> trial.driver.advance(CallRouting.MAX_PARKED));
        expect("The cause", TIMER_EXPIRY, heard.first(ANNA, DRelease.class).cause());
        trial.core.last(RELEASE);
    }

    private static void transfer(Trial trial) {
        trial.connect(ANNA, BEN);
        long id = trial.callId();
        trial.core.at(TRANSFER, event -> GO_ON.tell(ANNA, marker(1)));
        Hearing offered = trial.done("transfer", () -> routing(trial).transfer(id, Party.of(DAN), NONE));
        offered.first(BEN, DRelease.class);
        Hearing heard = trial.observe(() -> trial.answer(offered));
        Call call = trial.core.last(TRANSFER).call();
        expect("The called party", DAN, call.called().identity());
        expect(
                "The reason",
                Optional.of(Diversion.Reason.TRANSFER),
                call.lastDiversion().map(Diversion::reason));
        expect("The CONNECT events", 1, trial.core.events(CONNECT).size());
        heard.requireCarried(ANNA, DInfo.class, List.of(marker(1)));
        heard.requireNo(ANNA, DConnect.class);
        heard.first(DAN, DConnectAcknowledge.class);
    }

    private static void listener(Trial trial) {
        int onAir = trial.connect(ANNA, BEN).onAir();
        long id = trial.callId();
        trial.observe(() -> trial.ask("attach", () -> trial.driver.callControl().attach(id, MONITOR, NONE)));
        Hearing offered = trial.done("transfer", () -> routing(trial).transfer(id, Party.of(DAN), NONE));
        offered.requireNo(MONITOR, DRelease.class);
        trial.observe(() -> trial.answer(offered));
        trial.uplink(ANNA, Pdus.hangUp(onAir)).first(MONITOR, DRelease.class);
    }

    /** Returns the identifier of an unanswered call from Anna to Ben. */
    private static int ring(Trial trial) {
        return trial.uplink(ANNA, Pdus.ringing(BEN, Duplex.SIMPLEX))
                .first(BEN, DSetup.class)
                .callId();
    }

    private static long park(Trial trial) {
        trial.core.at(SET_UP, event -> GO_ON.park());
        trial.uplink(ANNA, Pdus.setUp(BEN));
        return trial.callId();
    }

    private static void divertAt(Trial trial, CallEvent.CalledState state) {
        trial.core.at(
                OFFER,
                event -> event.calledState() == state
                                && event.call().diversions().isEmpty()
                        ? GO_ON.change(event.call().divertedTo(Party.of(DAN), Diversion.Reason.OTHER))
                        : GO_ON);
    }

    private static Hearing untilReleased(Trial trial, Tsi ringing) {
        for (int seconds = 0; seconds < 600; seconds += 10) {
            Hearing heard = trial.observe(() -> trial.driver.advance(Duration.ofSeconds(10)));
            if (heard.has(ringing, DRelease.class)) {
                return heard;
            }
        }
        throw new Breach(ringing.ssi() + " still rings after ten minutes");
    }

    private static CallRouting routing(Trial trial) {
        return trial.ability(HostAbilities::routing);
    }
}
