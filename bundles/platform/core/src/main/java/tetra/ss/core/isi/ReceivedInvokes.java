package tetra.ss.core.isi;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import tetra.ss.api.isi.Apdu;
import tetra.ss.codec.identity.Mni;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/**
 * Tells an Invoke that is sent again, because the link lost its confirmation, from a new one with the same id and
 * contents. ROSE lets a peer use an id again once its operation is over, but a repeat may still be on its way then.
 */
final class ReceivedInvokes {
    /** Under half of the 16-bit ids, so that a peer that counts through them all finds each one forgotten. */
    private static final int MAX_PER_PEER = 30_000;

    enum State {
        /** Being carried out, or its answer has not been seen to arrive. */
        OPEN,
        /** The peer has its answer. */
        ANSWERED,
        /** Refused as a whole. A peer sends such an Invoke again (11.1.4), and must then get a reply again. */
        REFUSED,
        /** Carried out, with nothing to tell the peer. */
        UNANSWERED
    }

    /** One Invoke that has come. */
    static final class Operation {
        private final Apdu.Invoke invoke;
        private final long forgetAt;
        private final boolean followsPrevious;
        private State state = State.OPEN;
        private Optional<Apdu> refusalOfRest = Optional.empty();

        private Operation(Apdu.Invoke invoke, long forgetAt, boolean followsPrevious) {
            this.invoke = invoke;
            this.forgetAt = forgetAt;
            this.followsPrevious = followsPrevious;
        }

        /** Notes that some PDUs were carried out and the others got this error, which a repeat is owed too. */
        void refusedInPart(Apdu refusal) {
            refusalOfRest = Optional.of(refusal);
        }

        void end(State how) {
            if (state == State.OPEN) {
                state = how;
            }
        }
    }

    private record Key(long call, int id) {}

    /** For each peer, the earliest first. */
    private final Map<Mni, Map<Key, Operation>> byPeer = new HashMap<>();

    /** Never forgotten, since on a quiet link nothing else shows that a peer counts upwards. */
    private final Map<Mni, Integer> previousIds = new HashMap<>();

    /** Returns the new operation, or nothing for a repeat. */
    Optional<Operation> begin(IsiConnection connection, Apdu.Invoke invoke, long now, long keepMillis) {
        Map<Key, Operation> known = byPeer.computeIfAbsent(connection.peer(), peer -> new LinkedHashMap<>());
        Iterator<Operation> oldest = known.values().iterator();
        while (oldest.hasNext() && (oldest.next().forgetAt <= now || known.size() > MAX_PER_PEER)) {
            oldest.remove();
        }
        Key key = new Key(connection.call(), invoke.id());
        Operation earlier = known.get(key);
        if (earlier != null && earlier.invoke.equals(invoke) && isRepeat(earlier, key, known)) {
            return Optional.empty();
        }
        Integer previous = previousIds.put(connection.peer(), invoke.id());
        Operation operation = new Operation(invoke, now + keepMillis, previous != null && previous + 1 == invoke.id());
        known.remove(key);
        known.put(key, operation);
        return Optional.of(operation);
    }

    /** Returns the error with which to reply to a repeat. */
    Optional<Apdu> refusalOf(IsiConnection connection, Apdu.Invoke repeat) {
        return Optional.ofNullable(byPeer.get(connection.peer()))
                .map(known -> known.get(new Key(connection.call(), repeat.id())))
                .flatMap(earlier -> earlier.refusalOfRest);
    }

    void save(StateWriter out) {
        out.map(byPeer, (peer, known) -> {
            out.network(peer);
            out.optional(Optional.ofNullable(previousIds.get(peer)), id -> out.number(id));
            out.map(known, (key, operation) -> {
                out.number(key.call());
                ApduFormat.write(out, operation.invoke);
                out.moment(operation.forgetAt);
                out.flag(operation.followsPrevious);
                out.constant(operation.state);
                out.optional(operation.refusalOfRest, refusal -> ApduFormat.writeRefusal(out, refusal));
            });
        });
    }

    void restore(StateReader in) {
        in.each(() -> {
            Mni peer = in.network();
            in.optional(in::integer).ifPresent(id -> previousIds.put(peer, id));
            Map<Key, Operation> known = new LinkedHashMap<>();
            byPeer.put(peer, known);
            in.each(() -> {
                long call = in.number();
                Operation operation = new Operation(ApduFormat.invoke(in), in.moment(), in.flag());
                operation.state = in.constant(State.class);
                operation.refusalOfRest = in.optional(() -> ApduFormat.refusal(in));
                known.put(new Key(call, operation.invoke.id()), operation);
            });
        });
    }

    /** A stack that takes the lowest free id uses small ones again at once. One that counts upwards does not. */
    private static boolean isRepeat(Operation earlier, Key key, Map<Key, Operation> known) {
        return switch (earlier.state) {
            case OPEN -> true;
            case REFUSED -> false;
            case UNANSWERED -> !InvokeIds.isSmall(key.id());
            case ANSWERED ->
                !InvokeIds.isSmall(key.id())
                        && (earlier.followsPrevious
                                || known.containsKey(new Key(key.call(), key.id() - 1))
                                || known.containsKey(new Key(key.call(), key.id() + 1)));
        };
    }
}
