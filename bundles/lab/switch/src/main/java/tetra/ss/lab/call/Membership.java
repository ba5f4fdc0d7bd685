package tetra.ss.lab.call;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.Directory;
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

    Membership(Exchange exchange, Signalling out, Floor floor) {
        this.exchange = exchange;
        this.out = out;
        this.floor = floor;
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
            boolean wanted = call.connected
                    && exchange.network.isMember(user, call.called())
                    && !call.participants.contains(user)
                    && !call.hungUp.contains(user);
            if (wanted && isEligible(call, radio) && exchange.occupying(user).isEmpty()) {
                enter(call, radio, false)
                        .ifPresent(more -> out.setup(call, user, more.and(Additions.of(Notification.LE_BROADCAST))));
            }
        }
    }

    /** Returns what to tell an entrant, or empty if a service keeps them out. */
    Optional<Additions> enter(LabCall call, Radio radio, boolean joining) {
        Tsi user = radio.identity();
        // The host's look-ups show the entrant by the time that the services are asked.
        call.participants.add(user);
        CallEvent entry = CallEvent.of(CallEvent.Kind.LATE_ENTRY, call.call).by(radio.requester(), List.of());
        Decision decision = exchange.decide(call, joining ? entry.asJoining() : entry);
        if (decision.rejection().isPresent() || call.released) {
            call.participants.remove(user);
            return Optional.empty();
        }
        call.hungUp.remove(user);
        return Optional.of(decision.additionsFor(user));
    }

    void restore(LabCall call, Radio radio, List<UplinkFacility> facilities) {
        Tsi user = radio.identity();
        if (!call.participants.contains(user)) {
            // What becomes of a listener must never touch the call.
            out.restored(call, user, Additions.NONE);
            return;
        }
        Decision decision = exchange.decide(call, CallEvent.Kind.RESTORE, radio, facilities);
        Optional<DisconnectCause> refusal = decision.rejection();
        if (call.released) {
            return;
        }
        if (refusal.isEmpty()) {
            out.restored(call, user, decision.additionsFor(user));
        } else if (call.call.isGroupCall()) {
            out.release(call.airId(), user, refusal.get(), decision.additionsFor(user));
            leave(call, radio);
        } else {
            release(call, refusal.get(), user, decision.additionsFor(user));
        }
    }

    /** The owner of a group call, or either party of an individual one, ends it for all. */
    void hangUp(LabCall call, Radio radio, DisconnectCause cause, List<UplinkFacility> facilities) {
        Tsi user = radio.identity();
        if (call.participants.contains(user) && (!call.call.isGroupCall() || user.equals(call.caller()))) {
            CallEvent event = CallEvent.of(CallEvent.Kind.RELEASE, call.call).by(radio.requester(), facilities);
            release(call, event.withCause(cause), user, Additions.NONE);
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

    /** Takes those out of a group call who are members no more, but for its owner and those who called in. */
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
                    && !call.joiners.containsKey(user)) {
                out.release(call.airId(), user, DisconnectCause.SWMI_REQUEST, Additions.NONE);
                leave(call, exchange.air.radio(user));
            }
        }
    }

    /** Frees a radio for another call. */
    void withdraw(Radio radio, List<LabCall> calls, DisconnectCause cause) {
        for (LabCall call : calls) {
            if (call.call.isGroupCall()) {
                leave(call, radio);
            } else {
                release(call, cause);
            }
        }
    }

    void leave(LabCall call, Radio radio) {
        Tsi user = radio.identity();
        call.participants.remove(user);
        call.listeners.remove(user);
        call.intruders.remove(user);
        if (call.released) {
            return;
        }
        exchange.decide(call, CallEvent.Kind.LEAVE, radio, List.of());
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
        release(call, CallEvent.of(CallEvent.Kind.RELEASE, call.call).withCause(cause), refused, why);
    }

    /** Ends a call that has become part of another, without a word to its caller. */
    void discard(LabCall call) {
        call.participants.clear();
        release(call, DisconnectCause.SWMI_REQUEST);
    }

    private void release(LabCall call, CallEvent event, Tsi refused, Additions why) {
        if (call.released) {
            return;
        }
        call.released = true;
        Decision decision = exchange.decide(call, event);
        exchange.forget(call);
        call.cause = event.cause();
        call.parting = decision.additionsFor(call.caller());
        for (Tsi user : call.audience()) {
            Additions more = call.additions(decision, user);
            out.release(call.airId(), user, event.cause(), user.equals(refused) ? why.and(more) : more);
        }
        call.participants.forEach(
                user -> exchange.loop.post(() -> exchange.air.find(user).ifPresent(this::offerLateEntry)));
        call.participants.clear();
        call.listeners.clear();
    }
}
