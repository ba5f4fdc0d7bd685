package tetra.ss.core.isi;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import tetra.ss.api.isi.Apdu;
import tetra.ss.codec.identity.Mni;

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
        /** A peer sends a refused Invoke again (11.1.4), and must then get a reply again. */
        REFUSED,
        /** Carried out, with nothing to tell the peer. */
        UNANSWERED
    }

    /** One Invoke that has come. */
    static final class Operation {
        private final Apdu.Invoke invoke;
        private final long forgetAt;
        private State state = State.OPEN;

        private Operation(Apdu.Invoke invoke, long forgetAt) {
            this.invoke = invoke;
            this.forgetAt = forgetAt;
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
        Operation operation = new Operation(invoke, now + keepMillis);
        known.remove(key);
        known.put(key, operation);
        return Optional.of(operation);
    }

    /** A stack that takes the lowest free id uses small ones again at once. One that counts upwards does not. */
    private static boolean isRepeat(Operation earlier, Key key, Map<Key, Operation> known) {
        return switch (earlier.state) {
            case OPEN -> true;
            case REFUSED -> false;
            case UNANSWERED -> !InvokeIds.isSmall(key.id());
            case ANSWERED ->
                !InvokeIds.isSmall(key.id())
                        && (known.containsKey(new Key(key.call(), key.id() - 1))
                                || known.containsKey(new Key(key.call(), key.id() + 1)));
        };
    }
}
