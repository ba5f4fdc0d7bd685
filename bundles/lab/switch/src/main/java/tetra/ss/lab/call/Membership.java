package tetra.ss.lab.call;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.UserEvent;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.lab.radio.Radio;

/** How users come into and go out of calls that run: late entry, restoration, leaving and release. */
final class Membership {
    private final Exchange exchange;
    private final Signalling out;
    private final Floor floor;
    private final Channels channels;
    /** Members whose site has no channel for their group's call. */
    private final Map<Tsi, LabCall> withoutChannel = new TreeMap<>();

    Membership(Exchange exchange, Signalling out, Floor floor) {
        this.exchange = exchange;
        this.out = out;
        this.floor = floor;
        channels = new Channels(exchange, this::radiosFor);
    }

    Channels channels() {
        return channels;
    }

    /** Returns the radios that a call would have if it were offered now, the caller's first. */
    List<Radio> radiosFor(LabCall call) {
        Stream<Radio> called = exchange.network.usersOf(call.called()).stream()
                .filter(user -> !user.equals(call.caller()))
                .map(exchange.air::radio);
        if (!call.call.isGroupCall()) {
            called = called.filter(Radio::isOn);
        } else if (exchange.runningCallFor(call).isPresent()) {
            called = Stream.empty();
        } else {
            called = called.filter(member -> isEligible(call, member)
                    && exchange.occupying(member.identity()).stream()
                            .allMatch(other -> call.call.isEmergency() && !other.call.isEmergency()));
        }
        return Stream.concat(Stream.of(exchange.air.radio(call.caller())), called)
                .toList();
    }

    /** Returns whether a call has the channels that it lacked. An emergency takes them, even beyond a site's limit. */
    boolean obtainChannels(LabCall call, Supplier<List<List<LabCall>>> lacking) {
        while (call.call.isEmergency()) {
            Optional<LabCall> lowest = lacking.get().stream()
                    .flatMap(holders ->
                            Channels.firstToGiveWay(holders.stream()
                                            .filter(held -> !held.released)
                                            .toList())
                                    .stream())
                    .findFirst();
            if (lowest.isEmpty()) {
                return true;
            }
            release(lowest.get(), DisconnectCause.PRE_EMPTED);
        }
        return lacking.get().isEmpty();
    }

    /** Returns the late entry of a member whose site has a channel again. */
    Optional<Runnable> nextLateEntry() {
        return withoutChannel.entrySet().stream()
                .flatMap(entry -> exchange.air.find(entry.getKey()).stream()
                        .filter(radio ->
                                channels.lacking(entry.getValue(), radio).isEmpty()))
                .findFirst()
                .map(radio -> () -> {
                    withoutChannel.remove(radio.identity());
                    offerLateEntry(radio);
                });
    }

    boolean isEligible(LabCall call, Radio member) {
        Coverage coverage = call.call.coverage();
        Tsi user = member.identity();
        if (member.serving().equals(call.called().mni())) {
            return member.isOn() && coverage.admits(user, member.site());
        }
        return member.isOn()
                && (!coverage.isLimited()
                        || coverage.exempt().contains(user)
                        || (coverage.otherNetworks().contains(member.serving())
                                && call.coverageIn(member.serving()).admits(user, member.site())));
    }

    /** Brings a free radio into the first running call of its groups that will have it. */
    void offerLateEntry(Radio radio) {
        Tsi user = radio.identity();
        for (LabCall call : exchange.calls()) {
            boolean wanted = call.isConnected()
                    && exchange.network.isMember(user, call.called())
                    && !call.participants.contains(user)
                    && !call.hungUp.contains(user)
                    && !call.preempted.contains(user);
            if (!wanted || !isEligible(call, radio) || !exchange.occupying(user).isEmpty()) {
                continue;
            }
            if (!obtainChannels(call, () -> channels.lacking(call, radio))) {
                withoutChannel.put(user, call);
                continue;
            }
            Decision decision = enter(call, radio, false);
            if (decision.rejection().isEmpty()) {
                out.setup(
                        call, user, decision.additionsFor(user).and(Additions.of(Notification.LE_BROADCAST)), decision);
            }
        }
    }

    /** Makes a radio a participant, unless the decision that is returned has a rejection. */
    Decision enter(LabCall call, Radio radio, boolean joining) {
        Tsi user = radio.identity();
        // The host's look-ups show the entrant by the time that the services are asked.
        call.participants.add(user);
        CallEvent entry = CallEvent.of(CallEvent.Kind.LATE_ENTRY, call.call).by(radio.requester(), List.of());
        Decision decision = exchange.decide(call, joining ? entry.asJoining() : entry);
        if (decision.rejection().isPresent() || call.released) {
            call.participants.remove(user);
            return decision.reject(decision.rejection().orElse(DisconnectCause.SS_SPECIFIC));
        }
        call.hungUp.remove(user);
        call.preempted.remove(user);
        return decision;
    }

    void restore(LabCall call, Radio radio, List<UplinkFacility> facilities) {
        Tsi user = radio.identity();
        if (!call.participants.contains(user)) {
            // What becomes of a listener must never touch the call.
            out.restored(call, user, Additions.NONE);
            return;
        }
        Decision decision = exchange.decide(call, CallEvent.Kind.RESTORE, radio, facilities);
        if (call.released) {
            return;
        }
        boolean hasChannel = !call.hasChannels || obtainChannels(call, () -> channels.lacking(call, radio));
        Optional<DisconnectCause> refusal = decision.rejection()
                .or(() -> Optional.of(DisconnectCause.CONGESTION).filter(unused -> !hasChannel));
        if (refusal.isEmpty()) {
            out.restored(call, user, decision.additionsFor(user));
        } else if (call.outlives(user)) {
            remove(call, user, refusal.get(), decision.additionsFor(user));
        } else {
            release(call, refusal.get(), user, decision.additionsFor(user));
        }
    }

    /** The owner of a group call, or either party of an individual one, ends it for all. */
    void hangUp(LabCall call, Radio radio, DisconnectCause cause, List<UplinkFacility> facilities) {
        Tsi user = radio.identity();
        if (call.participants.contains(user) && (!call.outlives(user) || user.equals(call.caller()))) {
            CallEvent event = CallEvent.of(CallEvent.Kind.RELEASE, call.call).by(radio.requester(), facilities);
            release(call, event.withCause(cause), to -> Additions.NONE);
            return;
        }
        Decision decision =
                facilities.isEmpty() ? Decision.GO_ON : exchange.decide(call, CallEvent.Kind.INFO, radio, facilities);
        if (call.participants.contains(user)) {
            call.hungUp.add(user);
        }
        out.release(call.airId(), user, cause, decision.additionsFor(user));
        leave(call, radio);
    }

    /** Takes those out of a group call who are members no more, except its owner and those who called in. */
    void dropFormerMembers(LabCall call) {
        if (!call.call.isGroupCall()) {
            return;
        }
        if (exchange.network.kindOf(call.called()) != Directory.Kind.GROUP) {
            release(call, DisconnectCause.SWMI_REQUEST);
        }
        for (Tsi user : List.copyOf(call.participants)) {
            if (!exchange.network.isMember(user, call.called())
                    && !user.equals(call.caller())
                    && !call.joiners.containsKey(user)
                    && !call.added.contains(user)) {
                remove(call, user, DisconnectCause.SWMI_REQUEST, Additions.NONE);
            }
        }
    }

    /** Frees a radio for another call. */
    void withdraw(Radio radio, List<LabCall> calls, DisconnectCause cause) {
        for (LabCall call : calls) {
            if (call.outlives(radio.identity())) {
                leave(call, radio);
            } else {
                release(call, cause);
            }
        }
    }

    /** Takes one user out of a call that goes on, and tells them. */
    void remove(LabCall call, Tsi user, DisconnectCause cause, Additions parting) {
        out.release(call.airId(), user, cause, parting);
        leave(call, exchange.air.radio(user));
    }

    /** Takes the called user out of a call that goes to another party. That is no event. */
    void dismiss(LabCall call, Tsi user, DisconnectCause cause, Additions parting) {
        call.participants.remove(user);
        out.release(call.airId(), user, cause, parting);
        ended(call, user);
    }

    /** Tells core of a user whom a call no longer keeps busy, unless another does. */
    void reportIfFree(LabCall call, Tsi user) {
        if (!call.isForListening()
                && exchange.isReachable(user)
                && !exchange.isConsole(user)
                && exchange.occupying(user).isEmpty()) {
            exchange.core(exchange.servingNetwork(user)).ifPresent(core -> core.report(UserEvent.free(user)));
        }
    }

    void offerLateEntryLater(Tsi user) {
        exchange.loop.post(() -> exchange.air.find(user).ifPresent(this::offerLateEntry));
    }

    void leave(LabCall call, Radio radio) {
        Tsi user = radio.identity();
        boolean tookPart = call.participants.remove(user);
        call.added.remove(user);
        call.listeners.remove(user);
        call.intruders.remove(user);
        if (call.released) {
            return;
        }
        exchange.decide(call, CallEvent.Kind.LEAVE, radio, List.of());
        if (tookPart) {
            exchange.calls().stream().filter(other -> other != call).forEach(other -> other.preempted.remove(user));
            reportIfFree(call, user);
        }
        if (call.participants.isEmpty()) {
            release(call, DisconnectCause.SWMI_REQUEST);
        } else if (exchange.loop.isServingEmergency() && !call.call.isEmergency()) {
            // Passing the floor on takes a decision, which the emergency must not wait for.
            exchange.loop.post(() -> {
                if (!call.released) {
                    floor.cease(call, user);
                }
            });
        } else {
            floor.cease(call, user);
        }
    }

    void release(LabCall call, DisconnectCause cause) {
        release(call, cause, call.caller(), Additions.NONE);
    }

    /** Releases a call, telling one user what the decision that refused it had for them. */
    void release(LabCall call, DisconnectCause cause, Tsi refused, Additions why) {
        release(
                call,
                CallEvent.of(CallEvent.Kind.RELEASE, call.call).withCause(cause),
                to -> to.equals(refused) ? why : Additions.NONE);
    }

    /** Releases a call, with these additions for every participant. */
    void release(LabCall call, DisconnectCause cause, Additions parting) {
        release(
                call,
                CallEvent.of(CallEvent.Kind.RELEASE, call.call).withCause(cause),
                to -> call.participants.contains(to) ? parting : Additions.NONE);
    }

    /** Ends a call that has become part of another, without a word to its caller. */
    void discard(LabCall call) {
        call.participants.clear();
        release(call, DisconnectCause.SWMI_REQUEST);
    }

    void release(LabCall call, CallEvent event, Function<Tsi, Additions> why) {
        if (call.released) {
            return;
        }
        call.released = true;
        channels.dequeue(call);
        withoutChannel.values().removeIf(call::equals);
        Decision decision = exchange.decide(call, event);
        exchange.forget(call);
        call.cause = event.cause();
        call.parting = decision.additionsFor(call.caller());
        for (Tsi user : call.audience()) {
            out.release(call.airId(), user, event.cause(), why.apply(user).and(call.additions(decision, user)));
        }
        call.participants.forEach(user -> ended(call, user));
        call.participants.clear();
        call.listeners.clear();
    }

    private void ended(LabCall call, Tsi user) {
        if (!call.holders.contains(user)) {
            exchange.calls().forEach(other -> other.preempted.remove(user));
            reportIfFree(call, user);
        }
        offerLateEntryLater(user);
    }
}
