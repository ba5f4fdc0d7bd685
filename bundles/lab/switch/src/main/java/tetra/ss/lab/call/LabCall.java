package tetra.ss.lab.call;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.api.RadioCall;

/** One call's state. Core's thread reads the participants. */
final class LabCall {
    /** How far a call has come. A diversion or a transfer takes it back to the start. */
    enum Phase {
        SETTING_UP,
        /** The user for whom core sets the call up has yet to answer. */
        RINGING_CALLER,
        PARKED,
        QUEUED,
        RINGING,
        /** It rings at a user who was busy. */
        WAITING,
        CONNECTED
    }

    final Set<Tsi> participants = new ConcurrentSkipListSet<>();
    /** Members who hung up, and so get no late entry. */
    final Set<Tsi> hungUp = new HashSet<>();
    /** Members who were pre-empted, and so get no late entry until their next call has ended. */
    final Set<Tsi> preempted = new HashSet<>();
    /** Those whom core has added to the call. */
    final Set<Tsi> added = new HashSet<>();
    /** Those who have put the call on hold. */
    final Set<Tsi> holders = new ConcurrentSkipListSet<>();
    /** Each attached user, and the identity that they were attached as: their own, or their group's. */
    final Map<Tsi, Tsi> listeners = new ConcurrentSkipListMap<>();

    /** The networks that have attached each of them. A listener stays until the last one lets go. */
    final Map<Tsi, Set<Mni>> attachedBy = new HashMap<>();

    /** How those who joined with a U-SETUP of their own asked to be presented. */
    final Map<Tsi, Party> joiners = new HashMap<>();

    /** The networks whose cores have heard of the call. */
    final Set<Swmi> networks = new LinkedHashSet<>();

    /** What the call's area covers in networks that do not control it. */
    final Map<Mni, Coverage> coverageAbroad = new HashMap<>();

    final Set<Tsi> intruders = new HashSet<>();
    final Deque<Talker> demands = new ArrayDeque<>();
    volatile Call call;
    volatile Phase phase = Phase.SETTING_UP;
    final int askedPriority;
    Hook askedHook = Hook.DIRECT;
    Hook hook = Hook.DIRECT;
    boolean callerTalksFirst = true;
    /** The caller's radio is through its set-up, after a transfer or a set-up by core, so D-INFO tells it the rest. */
    boolean callerIsConnected;

    boolean transferred;
    boolean hasChannels;
    boolean released;

    /** What the release had for a caller who was not yet in the call. */
    DisconnectCause cause = DisconnectCause.SWMI_REQUEST;

    Additions parting = Additions.NONE;

    LabCall(Call call) {
        this.call = call;
        askedPriority = call.priority();
    }

    boolean isConnected() {
        return phase == Phase.CONNECTED;
    }

    /** Tells whether the call waits for this called user's answer. */
    boolean ringsAt(Tsi user) {
        return (phase == Phase.RINGING || phase == Phase.WAITING) && user.equals(called());
    }

    boolean waitsAt(Tsi user) {
        return phase == Phase.WAITING && user.equals(called());
    }

    RadioCall.State stateFor(Tsi user) {
        if (!participants.contains(user)) {
            return RadioCall.State.LISTENING;
        }
        if (holders.contains(user)) {
            return RadioCall.State.HELD;
        }
        if (ringsAt(user) || phase == Phase.RINGING_CALLER) {
            return phase == Phase.WAITING ? RadioCall.State.WAITING : RadioCall.State.RINGING;
        }
        return isConnected() || !user.equals(caller()) ? RadioCall.State.CONNECTED : RadioCall.State.CALLING;
    }

    boolean isHeld() {
        return !holders.isEmpty();
    }

    /** Tells whether the call goes on when this user has left it. */
    boolean outlives(Tsi user) {
        return call.isGroupCall() || added.contains(user);
    }

    boolean isHeardBy(Tsi user) {
        return participants.contains(user) || listeners.containsKey(user);
    }

    int airId() {
        return call.airIdentifier();
    }

    Tsi caller() {
        return call.caller().identity();
    }

    Tsi called() {
        return call.called().identity();
    }

    Coverage coverageIn(Mni other) {
        return call.coverage().isLimited()
                ? coverageAbroad.getOrDefault(other, Coverage.EVERYWHERE)
                : Coverage.EVERYWHERE;
    }

    boolean isForListening() {
        return call.mode() != CallMode.ORDINARY;
    }

    boolean isTalking(Tsi user) {
        return call.talker()
                .filter(talker -> talker.party().identity().equals(user))
                .isPresent();
    }

    void setTalker(@Nullable Talker talker) {
        call = call.toBuilder().talker(talker).build();
    }

    /** Works out who has the floor when the call connects, which changes with the call until then. */
    void assignFirstTalker() {
        boolean callerTalks = isForListening() ? call.mode() == CallMode.LISTEN_TO_CALLER : callerTalksFirst;
        boolean nobody = call.duplex() == Duplex.DUPLEX || (call.isGroupCall() && !callerTalks);
        setTalker(nobody ? null : Talker.of(callerTalks ? call.caller() : call.called()));
    }

    TransmissionGrant grantFor(Tsi user) {
        if (isTalking(user) || (call.duplex() == Duplex.DUPLEX && participants.contains(user) && !isHeld())) {
            return TransmissionGrant.GRANTED;
        }
        // TS 100 392-2 table E.8 tells an ambience listener "not granted".
        return call.talker().isEmpty() || isForListening()
                ? TransmissionGrant.NOT_GRANTED
                : TransmissionGrant.GRANTED_TO_ANOTHER;
    }

    boolean mayDemand(Tsi user) {
        return !isForListening() && (participants.contains(user) || intruders.contains(user));
    }

    /** Returns the participants, then the attached listeners. */
    List<Tsi> audience() {
        return Stream.concat(
                        participants.stream(), listeners.keySet().stream().filter(user -> !participants.contains(user)))
                .toList();
    }

    /** Returns a user's own additions, after those of the group that they take part or listen as. */
    Additions additions(Decision decision, Tsi user) {
        Tsi as = participants.contains(user)
                ? (call.isGroupCall() ? called() : user)
                : listeners.getOrDefault(user, user);
        Additions own = decision.additionsFor(user);
        return as.equals(user) || isTalking(user)
                ? own
                : decision.additionsFor(as).and(own);
    }
}
