package tetra.ss.al;

import java.nio.ByteBuffer;
import java.util.Optional;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.identity.Tsi;

/**
 * What must be remembered of a call until it connects.
 *
 * @param second who is to be attached then
 * @param secondRefused whether a second listener was asked for, and cannot be had
 */
@StateFormats(owner = "al", reads = PendingCall.FORMAT, writes = PendingCall.FORMAT)
record PendingCall(Optional<Tsi> second, boolean secondRefused) {
    static final byte FORMAT = 1;
    private static final long NONE = -1;
    private static final long REFUSED = -2;

    static PendingCall read(byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value);
        if (in.get() != FORMAT) {
            throw new IllegalStateException("an AL call has format " + value[0] + "; this version reads " + FORMAT);
        }
        long second = in.getLong();
        return new PendingCall(second < 0 ? Optional.empty() : Optional.of(Tsi.unpack(second)), second == REFUSED);
    }

    byte[] write() {
        return ByteBuffer.allocate(1 + Long.BYTES)
                .put(FORMAT)
                .putLong(second.map(Tsi::packed).orElse(secondRefused ? REFUSED : NONE))
                .array();
    }

    InvocationResult resultOnConnecting() {
        return secondRefused ? InvocationResult.SECOND_PARTY_NOT_INCLUDED : InvocationResult.ACCEPTED;
    }
}
