package tetra.ss.core.isi;

import tetra.ss.codec.identity.Mni;

/** The connection that an APDU takes: a call's own, or with {@link #NO_CALL} a link's. */
record Way(Mni peer, long call) {
    static final long NO_CALL = 0;

    static Way to(Mni peer) {
        return new Way(peer, NO_CALL);
    }

    boolean isInCall() {
        return call != NO_CALL;
    }
}
