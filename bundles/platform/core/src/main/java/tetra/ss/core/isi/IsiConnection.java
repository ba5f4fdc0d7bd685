package tetra.ss.core.isi;

import tetra.ss.codec.identity.Mni;

/** The connection that an APDU takes: a call's own, or with {@link #NO_CALL} a link's. */
record IsiConnection(Mni peer, long call) {
    static final long NO_CALL = 0;

    static IsiConnection to(Mni peer) {
        return new IsiConnection(peer, NO_CALL);
    }

    boolean isInCall() {
        return call != NO_CALL;
    }
}
