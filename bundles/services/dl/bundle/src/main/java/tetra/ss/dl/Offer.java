package tetra.ss.dl;

import tetra.ss.codec.identity.Tsi;

/**
 * What one monitor has been told of one call, and what they made of it.
 *
 * @param position its place among the call's offers, which never changes
 * @param target the watched party that it falls under
 */
record Offer(long call, int position, Tsi monitor, Tsi target, State state) {
    /** The most monitors that one call can have. */
    static final int MAX_PER_CALL = 256;

    /** Stored by position, so new states go at the end. */
    enum State {
        /** Told, and has not answered. */
        ASKED,
        HEARING,
        /** Said no or left for now, and may still join. */
        AWAY,
        /** Said never, released, or let the delay timer run out. */
        CLOSED,
        /** No watched party is in the call any more. One who enters it brings a new INFORM. */
        CLEARED,
        /** Not told yet, because the record of that is being written. */
        RECORDING
    }

    boolean isOpen() {
        return state == State.ASKED || state == State.HEARING || state == State.AWAY;
    }

    Offer in(State next) {
        return new Offer(call, position, monitor, target, next);
    }

    long timer() {
        return call * MAX_PER_CALL + position;
    }
}
