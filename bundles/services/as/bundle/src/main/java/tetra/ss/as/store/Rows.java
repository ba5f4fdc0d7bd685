package tetra.ss.as.store;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.identity.Tsi;

/** The format number of every value, and keys that are made from contents. */
@StateFormats(owner = "as", reads = Rows.FORMAT, writes = Rows.FORMAT)
public final class Rows {
    static final byte FORMAT = 1;

    private Rows() {}

    /** Begins a value with room for so many more bytes. */
    public static ByteBuffer create(int bytes) {
        return ByteBuffer.allocate(1 + bytes).put(FORMAT);
    }

    /** Returns what has been written to a value. */
    public static byte[] bytes(ByteBuffer value) {
        byte[] written = new byte[value.position()];
        value.get(0, written);
        return written;
    }

    /** Opens a value, refusing one that a later version wrote in a format of its own. */
    public static ByteBuffer open(byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value);
        byte format = in.get();
        if (format != FORMAT) {
            throw new RefusedException(
                    Refusal.FAILED, "AS data is in format " + format + ", and this version reads " + FORMAT);
        }
        return in;
    }

    /** Returns the key of one area number of one user or group. */
    public static long key(Tsi party, int number) {
        return party.packed() << Byte.SIZE | number;
    }

    static Tsi partyOf(long key) {
        return Tsi.unpack(key >>> Byte.SIZE);
    }

    /** Returns 64 bits of SHA-256. */
    public static long digest(byte[] contents) {
        try {
            return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(contents))
                    .getLong();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
