package tetra.ss.lab.call;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.radio.Radio;

/** Who talks in a simplex call. */
final class Floor {
    private final Exchange exchange;
    private final Signalling out;
    private final IntSupplier bitBudget;

    Floor(Exchange exchange, Signalling out, IntSupplier bitBudget) {
        this.exchange = exchange;
        this.out = out;
        this.bitBudget = bitBudget;
    }

    void demand(LabCall call, Radio from, DemandPriority priority) {
        Tsi user = from.identity();
        if (!call.isConnected()
                || !call.mayDemand(user)
                || call.isHeld()
                || call.isTalking(user)
                || call.call.duplex() == Duplex.DUPLEX) {
            boolean hasIt = call.isConnected() && call.grantFor(user) == TransmissionGrant.GRANTED;
            out.granted(call, user, hasIt ? TransmissionGrant.GRANTED : TransmissionGrant.NOT_GRANTED, Additions.NONE);
            return;
        }
        withdraw(call, user);
        Talker wanting = new Talker(partyOf(call, from), Optional.of(priority));
        if (call.call.talker().filter(talker -> !preEmpts(priority, talker)).isEmpty()) {
            grant(call, wanting);
        } else {
            call.demands.add(wanting);
            out.granted(call, user, TransmissionGrant.QUEUED, Additions.NONE);
        }
    }

    /** Takes the floor, and any demand for it, from a user. */
    void cease(LabCall call, Tsi user) {
        withdraw(call, user);
        if (!call.isConnected() || !call.isTalking(user) || call.isForListening()) {
            return;
        }
        call.setTalker(null);
        Optional<Talker> next = call.demands.stream().max(Comparator.comparing(Floor::level));
        if (next.isPresent()) {
            call.demands.remove(next.get());
            grant(call, next.get());
            return;
        }
        Decision decision = exchange.decide(call, CallEvent.Kind.CEASE);
        // An emergency may have taken the floor while the event was being decided.
        if (call.call.talker().isEmpty()) {
            call.audience().forEach(to -> out.ceased(call, to, call.additions(decision, to)));
        }
    }

    /** Ends all talking and every demand, when speech stops for a hold or a transfer. */
    void clear(LabCall call) {
        call.demands.clear();
        if (call.call.talker().isPresent()) {
            call.setTalker(null);
            call.audience().forEach(to -> out.ceased(call, to, Additions.NONE));
        }
    }

    /** Returns false if the call is held, or the talker outranks an intruder. */
    boolean seize(LabCall call, Radio intruder) {
        if (call.isHeld()) {
            return false;
        }
        if (call.call.duplex() == Duplex.DUPLEX) {
            out.granted(call, intruder.identity(), TransmissionGrant.GRANTED, Additions.NONE);
            return true;
        }
        if (call.call
                .talker()
                .filter(talker -> level(talker) == DemandPriority.EMERGENCY)
                .isPresent()) {
            return false;
        }
        grant(call, new Talker(intruder.party(), Optional.of(DemandPriority.PRE_EMPTIVE)));
        return true;
    }

    private void grant(LabCall call, Talker talker) {
        Tsi user = talker.party().identity();
        Tsi interrupted =
                call.call.talker().map(earlier -> earlier.party().identity()).orElse(null);
        call.setTalker(talker);
        Decision decision = exchange.decide(
                call, CallEvent.of(CallEvent.Kind.GRANT, call.call).withBitBudget(bitBudget.getAsInt()));
        if (call.released || !call.isTalking(user)) {
            return;
        }
        if (interrupted != null) {
            out.interrupt(call, interrupted, call.additions(decision, interrupted));
        }
        out.granted(call, user, TransmissionGrant.GRANTED, call.additions(decision, user));
        call.audience().stream()
                .filter(to -> !to.equals(user) && !to.equals(interrupted))
                .forEach(to ->
                        out.granted(call, to, TransmissionGrant.GRANTED_TO_ANOTHER, call.additions(decision, to)));
    }

    /** CLIR invoked at the set-up holds for the whole call. */
    private static Party partyOf(LabCall call, Radio radio) {
        return Stream.concat(call.joiners.values().stream(), Stream.of(call.call.caller(), call.call.called()))
                .filter(party -> party.identity().equals(radio.identity()))
                .findFirst()
                .orElseGet(radio::party);
    }

    private static void withdraw(LabCall call, Tsi user) {
        call.demands.removeIf(waiting -> waiting.party().identity().equals(user));
    }

    private static boolean preEmpts(DemandPriority priority, Talker talker) {
        return priority.compareTo(DemandPriority.PRE_EMPTIVE) >= 0 && priority.compareTo(level(talker)) > 0;
    }

    private static DemandPriority level(Talker talker) {
        return talker.priority().orElse(DemandPriority.LOW);
    }
}
