package tetra.ss.lab.call;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.lab.radio.Radio;

/** Makes the caller of a group that is in a call already part of that call. */
final class GroupJoining {
    private final Exchange exchange;
    private final Signalling out;
    private final Membership members;
    private final Floor floor;

    GroupJoining(Exchange exchange, Signalling out, Membership members, Floor floor) {
        this.exchange = exchange;
        this.out = out;
        this.members = members;
        this.floor = floor;
    }

    /** @param renumber whether the caller's radio knows the attempt's call identifier */
    void join(LabCall running, LabCall attempt, Additions forCaller, boolean renumber) {
        Tsi user = attempt.caller();
        Radio from = exchange.air.radio(user);
        if (attempt.call.isEmergency()) {
            running.call = running.call.toBuilder()
                    .priority(Call.EMERGENCY_PRIORITY)
                    .coverage(Coverage.EVERYWHERE)
                    .build();
        }
        Decision entry = members.isEligible(running, from)
                ? members.enter(running, from, true)
                : Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC);
        Additions more = entry.additionsFor(user);
        if (entry.rejection().isPresent()) {
            members.release(
                    attempt, entry.rejection().get(), user, more.and(Additions.of(Notification.CALL_REJECTED_BY_AS)));
            return;
        }
        members.discard(attempt);
        running.joiners.put(user, attempt.call.caller());
        if (renumber) {
            out.renumber(attempt, running);
        }
        if (attempt.callerIsConnected) {
            out.inform(running, user, forCaller.and(more).and(Additions.of(Notification.CALLED_USER_CONNECTED)));
        } else {
            out.connect(running, user, forCaller.and(more), Optional.empty());
        }
        if (running.call.talker().isPresent() && !running.isTalking(user)) {
            out.granted(
                    running,
                    user,
                    TransmissionGrant.GRANTED_TO_ANOTHER,
                    new Additions(List.of(), List.of(), Optional.empty(), more.showsTalker()));
        }
        if (attempt.callerTalksFirst && (running.call.talker().isEmpty() || attempt.call.isEmergency())) {
            floor.demand(running, from, attempt.call.isEmergency() ? DemandPriority.EMERGENCY : DemandPriority.LOW);
        }
        exchange.network
                .usersOf(running.called())
                .forEach(member -> members.offerLateEntry(exchange.air.radio(member)));
    }
}
