package tetra.ss.lab.call;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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

/** One call's state. Core's thread reads the participants. */
final class LabCall {
    final Set<Tsi> participants = new ConcurrentSkipListSet<>();
    /** Members who hung up, and so get no late entry. */
    final Set<Tsi> hungUp = new HashSet<>();
    /** Each attached user, and the identity that they were attached as: their own, or their group's. */
    final Map<Tsi, Tsi> listeners = new TreeMap<>();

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
    Hook hook = Hook.DIRECT;
    boolean callerTalksFirst = true;
    boolean connected;
    boolean released;

    /** What the release had for a caller who was not yet in the call. */
    DisconnectCause cause = DisconnectCause.SWMI_REQUEST;

    Additions parting = Additions.NONE;

    LabCall(Call call) {
        this.call = call;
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
        if (isTalking(user) || (call.duplex() == Duplex.DUPLEX && participants.contains(user))) {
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
