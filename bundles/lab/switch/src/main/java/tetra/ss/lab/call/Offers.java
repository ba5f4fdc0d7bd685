package tetra.ss.lab.call;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.host.CallRouting;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.call.LabCall.Phase;
import tetra.ss.lab.radio.Radio;

/** Takes a call from its offer to its connection, by way of parking, the queue, ringing and diversions. */
final class Offers {
    /** As long as ISDN lets a call ring (T301), so that the services' own timers come first. */
    static final Duration MAX_RINGING = Duration.ofMinutes(3);

    private static final Duration MAX_QUEUED = Duration.ofMinutes(3);
    private static final int MAX_QUEUE_LENGTH = 100;
    /** A radio waits for 60 s at most (TS 100 392-2, table 14.3). */
    private static final Duration RESTART_TIMER_EVERY = Duration.ofSeconds(50);

    private final Exchange exchange;
    private final Signalling out;
    private final Membership members;
    private final Channels channels;
    private final GroupJoining joining;
    private final Set<LabCall> waiting = new LinkedHashSet<>();

    Offers(Exchange exchange, Signalling out, Membership members, Floor floor) {
        this.exchange = exchange;
        this.out = out;
        this.members = members;
        channels = members.channels();
        joining = new GroupJoining(exchange, out, members, floor);
    }

    static boolean isDiverted(Call before, Call after) {
        return !after.called().identity().equals(before.called().identity())
                || after.diversions().size() != before.diversions().size();
    }

    void offer(LabCall call) {
        for (int diversions = 0; !offerOnce(call, diversions); diversions++) {
            suitCalledParty(call);
        }
    }

    /** Offers a call to the party that it has been diverted to, if there is such a party. */
    void offerAnew(LabCall call, Additions forCaller) {
        call.hasChannels = false;
        call.hook = call.askedHook;
        call.phase = Phase.SETTING_UP;
        suitCalledParty(call);
        Optional<DisconnectCause> obstacle = obstacle(call);
        if (obstacle.isPresent()) {
            members.release(call, obstacle.get(), call.caller(), forCaller);
        } else {
            out.inform(call, call.caller(), forCaller);
            offer(call);
        }
    }

    void park(LabCall call) {
        call.phase = Phase.PARKED;
        keepWaiting(call, exchange.timers.now().plus(CallRouting.MAX_PARKED), DisconnectCause.TIMER_EXPIRY);
    }

    boolean obtainChannels(LabCall call) {
        return members.obtainChannels(call, () -> channels.lacking(call));
    }

    void join(LabCall running, LabCall attempt, Decision decision, boolean renumber) {
        joining.join(running, attempt, decision.additionsFor(attempt.caller()), renumber);
    }

    /** Returns the offer of a queued call that can have its channels, or the answer of a radio that has become free. */
    Optional<Runnable> nextDue() {
        waiting.removeIf(call -> call.released || call.phase != Phase.WAITING);
        return waiting.stream()
                .filter(call -> exchange.air.radio(call.called()).answersByItself()
                        && exchange.occupying(call.called()).stream().allMatch(other -> other.waitsAt(call.called())))
                .findFirst()
                .<Runnable>map(call -> () -> {
                    waiting.remove(call);
                    exchange.air.radio(call.called()).answer(call.airId());
                })
                .or(() -> channels.queue().stream()
                        .filter(call -> channels.lacking(call).isEmpty())
                        .findFirst()
                        .map(call -> () -> offer(call)));
    }

    /** Returns false if the call does not ring at this radio, or core knows no such event. */
    boolean alert(LabCall call, Radio from, List<UplinkFacility> facilities) {
        if (!call.ringsAt(from.identity()) || !exchange.takesNewEvents(from.identity())) {
            return false;
        }
        Decision decision = exchange.decide(call, CallEvent.Kind.ALERT, from, facilities);
        if (!call.released) {
            out.alert(call, decision.additionsFor(call.caller()));
            informOthers(call, decision, Set.of(call.caller()));
        }
        return true;
    }

    /** Returns false if the call is not waiting for this radio's answer. */
    boolean answer(LabCall call, Radio from, UConnect pdu) {
        Tsi user = from.identity();
        if (!call.ringsAt(user)) {
            return false;
        }
        exchange.timers.stop(call);
        if (call.phase == Phase.WAITING) {
            if (!obtainChannels(call)) {
                members.release(call, DisconnectCause.CONGESTION);
                return true;
            }
            call.hasChannels = true;
            members.withdraw(
                    from,
                    exchange.occupying(user).stream()
                            .filter(other -> !other.waitsAt(user))
                            .toList(),
                    DisconnectCause.USER_REQUEST);
        }
        if (pdu.duplex() == Duplex.SIMPLEX) {
            call.call = call.call.toBuilder().duplex(Duplex.SIMPLEX).build();
            call.assignFirstTalker();
        }
        if (!call.released) {
            connect(call, exchange.decide(call, connection(call), from, pdu.facilities()));
        }
        return true;
    }

    /** Returns false if this is no called user's refusal as busy that core could divert. */
    boolean refuse(LabCall call, Radio from, DisconnectCause cause, List<UplinkFacility> facilities) {
        if (!cause.equals(DisconnectCause.CALLED_PARTY_BUSY)
                || !call.ringsAt(from.identity())
                || call.isForListening()
                || !exchange.takesNewEvents(from.identity())) {
            return false;
        }
        fail(call, offerTo(call, CallEvent.CalledState.BUSY).by(from.requester(), facilities), cause, cause);
        return true;
    }

    /** Returns false if the call was diverted, and is to be offered again. */
    private boolean offerOnce(LabCall call, int diversions) {
        exchange.timers.stop(call);
        call.phase = Phase.SETTING_UP;
        call.assignFirstTalker();
        Call before = call.call;
        Decision decision = exchange.decide(call, offerTo(call, stateOfCalled(call)));
        channels.dequeue(call);
        boolean diverted = isDiverted(before, call.call);
        boolean waits = decision.offersToBusyUser() && stateOfCalled(call) == CallEvent.CalledState.BUSY;
        Optional<DisconnectCause> obstacle = obstacle(call);
        if (diverted && diversions == Diversion.MAX_COUNT) {
            obstacle = Optional.of(DisconnectCause.SWMI_REQUEST);
        } else if (!diverted
                && !waits
                && !decision.parks()
                && unavailability(call).isPresent()) {
            obstacle = unavailability(call);
        }
        if (isEnded(call, decision, obstacle)) {
            return true;
        }
        if (decision.parks()) {
            suitCalledParty(call);
            park(call);
            out.keepWaiting(call, decision.additionsFor(call.caller()));
            return true;
        }
        out.inform(call, call.caller(), decision.additionsFor(call.caller()));
        if (diverted) {
            return false;
        }
        if (waits) {
            call.hook = Hook.HOOK;
            call.participants.add(call.called());
            waiting.add(call);
            ring(call, Phase.WAITING, decision);
        } else if (takeChannels(call)) {
            deliver(call, decision);
        }
        return true;
    }

    /** Returns false if the call has been queued or released instead. */
    private boolean takeChannels(LabCall call) {
        List<Set<Long>> holders = channels.lacking(call).stream()
                .map(site -> site.stream().map(other -> other.call.id()).collect(Collectors.toSet()))
                .toList();
        if (!holders.isEmpty()) {
            Decision decision = exchange.decide(
                    call, CallEvent.of(CallEvent.Kind.CONGESTION, call.call).withChannelHolders(holders));
            if (isEnded(call, decision, unavailability(call))) {
                return false;
            }
            if (!obtainChannels(call)) {
                enqueue(call, decision.additionsFor(call.caller()));
                return false;
            }
            out.inform(call, call.caller(), decision.additionsFor(call.caller()));
        }
        call.hasChannels = true;
        return !call.released;
    }

    private void enqueue(LabCall call, Additions forCaller) {
        call.phase = Phase.QUEUED;
        channels.enqueue(call);
        // A call for listening must not start at some later time that nobody chose.
        Optional<LabCall> surplus = call.isForListening()
                ? Optional.of(call)
                : channels.queue().stream().skip(MAX_QUEUE_LENGTH).findFirst();
        surplus.ifPresent(last -> members.release(last, DisconnectCause.CONGESTION));
        if (!call.released) {
            keepWaiting(call, exchange.timers.now().plus(MAX_QUEUED), DisconnectCause.CONGESTION);
            out.keepWaiting(call, forCaller);
        }
    }

    private void keepWaiting(LabCall call, Duration until, DisconnectCause cause) {
        Duration left = until.minus(exchange.timers.now());
        exchange.timers.start(call, Collections.min(List.of(left, RESTART_TIMER_EVERY)), () -> {
            if (exchange.timers.now().compareTo(until) >= 0) {
                members.release(call, cause);
            } else {
                out.keepWaiting(call, Additions.NONE);
                keepWaiting(call, until, cause);
            }
        });
    }

    private void deliver(LabCall call, Decision offered) {
        Optional<LabCall> running = exchange.runningCallFor(call);
        if (running.isPresent()) {
            join(running.get(), call, Decision.GO_ON, true);
        } else if (call.call.isGroupCall()) {
            for (Radio member : members.radiosFor(call).stream().skip(1).toList()) {
                take(call, member);
                out.setup(call, member.identity(), call.additions(offered, member.identity()), offered);
            }
            connect(call, exchange.decide(call, connection(call)));
        } else {
            take(call, exchange.air.radio(call.called()));
            ring(call, Phase.RINGING, offered);
        }
    }

    private void ring(LabCall call, Phase phase, Decision offered) {
        call.phase = phase;
        if (!call.isForListening()) {
            exchange.timers.start(call, MAX_RINGING, () -> noReply(call));
        }
        out.setup(call, call.called(), offered.additionsFor(call.called()), offered);
    }

    private void noReply(LabCall call) {
        if (exchange.takesNewEvents(call.called())) {
            fail(
                    call,
                    offerTo(call, CallEvent.CalledState.NO_REPLY),
                    DisconnectCause.TIMER_EXPIRY,
                    DisconnectCause.SS_SPECIFIC);
        } else {
            members.release(call, DisconnectCause.TIMER_EXPIRY);
        }
    }

    /** Asks where else a call may go, and ends it with the first cause if nowhere. */
    private void fail(LabCall call, CallEvent offer, DisconnectCause cause, DisconnectCause ifDiverted) {
        Tsi called = call.called();
        Decision decision = exchange.decide(call, offer);
        if (call.released) {
            return;
        }
        if (decision.rejection().isPresent() || !isDiverted(offer.call(), call.call)) {
            CallEvent end = CallEvent.of(CallEvent.Kind.RELEASE, call.call)
                    .withCause(decision.rejection().orElse(cause));
            members.release(
                    call,
                    offer.subject().map(user -> end.by(user, List.of())).orElse(end),
                    to -> to.equals(call.caller()) || !offer.facilities().isEmpty()
                            ? decision.additionsFor(to)
                            : Additions.NONE);
        } else {
            members.dismiss(
                    call,
                    called,
                    ifDiverted,
                    offer.facilities().isEmpty() ? Additions.NONE : decision.additionsFor(called));
            offerAnew(call, decision.additionsFor(call.caller()));
        }
    }

    private void connect(LabCall call, Decision decision) {
        if (isEnded(call, decision, Optional.empty())) {
            return;
        }
        call.phase = Phase.CONNECTED;
        out.connectCaller(call, decision.additionsFor(call.caller()));
        if (!call.call.isGroupCall()) {
            out.connectAcknowledge(call, call.called(), decision.additionsFor(call.called()));
        }
        if (call.transferred) {
            informOthers(call, decision, Set.of(call.caller(), call.called()));
        }
    }

    private void informOthers(LabCall call, Decision decision, Set<Tsi> told) {
        call.audience().stream()
                .filter(to -> !told.contains(to))
                .forEach(to -> out.inform(call, to, call.additions(decision, to)));
    }

    private static CallEvent.Kind connection(LabCall call) {
        return call.transferred ? CallEvent.Kind.TRANSFER : CallEvent.Kind.CONNECT;
    }

    private static CallEvent offerTo(LabCall call, CallEvent.CalledState state) {
        return CallEvent.of(CallEvent.Kind.OFFER, call.call).withCalledState(state);
    }

    private Optional<DisconnectCause> unavailability(LabCall call) {
        if (stateOfCalled(call) == CallEvent.CalledState.FREE) {
            return Optional.empty();
        }
        return Optional.of(
                exchange.isReachable(call.called())
                        ? DisconnectCause.CALLED_PARTY_BUSY
                        : DisconnectCause.CALLED_PARTY_NOT_REACHABLE);
    }

    private void take(LabCall call, Radio radio) {
        List<LabCall> others = exchange.occupying(radio.identity()).stream()
                .filter(other -> other != call)
                .toList();
        call.participants.add(radio.identity());
        members.withdraw(radio, others, DisconnectCause.PRE_EMPTED);
    }

    /** A radio leaves a group call for an individual one, and any call for an emergency. */
    private CallEvent.CalledState stateOfCalled(LabCall call) {
        if (call.call.isGroupCall()) {
            return CallEvent.CalledState.FREE;
        }
        if (!exchange.isReachable(call.called())) {
            return CallEvent.CalledState.NOT_REACHABLE;
        }
        boolean busy = exchange.occupying(call.called()).stream()
                .filter(other -> other != call)
                .anyMatch(other -> call.call.mode() == CallMode.LISTEN_TO_CALLED
                        || other.call.isEmergency()
                        || !((other.call.isGroupCall() && other.isConnected()) || call.call.isEmergency()));
        return busy ? CallEvent.CalledState.BUSY : CallEvent.CalledState.FREE;
    }

    Optional<DisconnectCause> obstacle(LabCall call) {
        if (exchange.network.kindOf(call.called()) == Directory.Kind.UNKNOWN) {
            return Optional.of(DisconnectCause.UNKNOWN_IDENTITY);
        }
        return call.called().equals(call.caller())
                ? Optional.of(DisconnectCause.TRAFFIC_CASE_NOT_ALLOWED)
                : Optional.empty();
    }

    boolean isEnded(LabCall call, Decision decision, Optional<DisconnectCause> obstacle) {
        // What was meant for a PDU that is not sent is dropped, except for the caller.
        Additions forCaller = decision.additionsFor(call.caller());
        decision.rejection()
                .or(() -> obstacle)
                .ifPresent(cause -> members.release(call, cause, call.caller(), forCaller));
        return call.released;
    }

    /** A decision may have put a group in a user's place, or the reverse. */
    void suitCalledParty(LabCall call) {
        call.call = call.call.toBuilder()
                .service(suiting(call.call.service(), call.called()))
                .build();
        if (call.call.isGroupCall()) {
            call.call = call.call.toBuilder().duplex(Duplex.SIMPLEX).build();
            call.hook = Hook.DIRECT;
        }
    }

    /** The address decides whether a call is a group call, whatever the radio thought. */
    BasicService suiting(BasicService asked, Tsi called) {
        boolean toGroup = exchange.network.kindOf(called) == Directory.Kind.GROUP;
        if (toGroup == (asked.communicationType() != CommunicationType.INDIVIDUAL)) {
            return asked;
        }
        return new BasicService(
                asked.circuitMode(),
                asked.encryption(),
                toGroup ? CommunicationType.GROUP : CommunicationType.INDIVIDUAL,
                asked.variant());
    }
}
