package tetra.ss.api.operations;

import tetra.ss.codec.identity.Mni;

/**
 * Another network, and the link to it. Immutable.
 *
 * @param address where the link reaches it, in the link's own notation
 * @param detail why it is down; otherwise empty. Escape it before showing it.
 */
public record PeerInfo(Mni network, String address, State state, String detail) {
    /** Where a link stands. Later releases may add states. */
    public enum State {
        UP,
        /** Not connected, with no failure known: it has not tried yet, or not since the last connection ended. */
        IDLE,
        /** The last attempt to connect failed. */
        DOWN
    }
}
