package tetra.ss.as.store;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import tetra.ss.codec.identity.Tsi;

/** The keys of AS's tables. */
public final class Keys {
    private Keys() {}

    /** Returns the key of one area number of one user or group. */
    public static long of(Tsi party, int number) {
        return party.packed() << Byte.SIZE | number;
    }

    public static Tsi partyOf(long key) {
        return Tsi.unpack(key >>> Byte.SIZE);
    }

    public static int numberOf(long key) {
        return Byte.toUnsignedInt((byte) key);
    }

    /** Returns 64 bits of SHA-256. */
    static long digest(byte[] contents) {
        try {
            return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(contents))
                    .getLong();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
