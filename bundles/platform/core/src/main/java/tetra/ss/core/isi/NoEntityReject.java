package tetra.ss.core.isi;

import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * The one answer that a switch owes without an ANF-ISISS entity: the Reject that 11.1.3.1 gives to the ISI
 * Mediation Function. It needs only the invoke id, and so only the first octets of the ROSE envelope.
 */
final class NoEntityReject {
    private static final byte INVOKE = (byte) 0xA1;
    private static final byte REJECT = (byte) 0xA4;
    private static final byte INTEGER = 0x02;
    private static final byte[] UNRECOGNIZED_OPERATION = {(byte) 0x81, 1, 1};

    private NoEntityReject() {}

    /** Returns the Reject of an Invoke, and nothing for any other octets. */
    static Optional<byte[]> rejectOf(byte[] apdu) {
        if (apdu.length < 2 || apdu[0] != INVOKE) {
            return Optional.empty();
        }
        // In the long and the indefinite form, the low bits of a length count the octets that follow it.
        int id = 2 + (apdu[1] < 0 ? apdu[1] & 0x7F : 0);
        if (apdu.length < id + 2 || apdu[id] != INTEGER || apdu[id + 1] < 1 || apdu[id + 1] > Integer.BYTES) {
            return Optional.empty();
        }
        int idLength = 2 + apdu[id + 1];
        int length = idLength + UNRECOGNIZED_OPERATION.length;
        return apdu.length < id + idLength
                ? Optional.empty()
                : Optional.of(ByteBuffer.allocate(2 + length)
                        .put(REJECT)
                        .put((byte) length)
                        .put(apdu, id, idLength)
                        .put(UNRECOGNIZED_OPERATION)
                        .array());
    }
}
