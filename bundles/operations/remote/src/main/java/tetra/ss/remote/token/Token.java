package tetra.ss.remote.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import tetra.ss.api.audit.Person;
import tetra.ss.codec.identity.Tsi;

/**
 * What is stored of a token: never its secret.
 *
 * @param hash SHA-256 of the whole token, in hex. The secret is random, so a slow hash would add nothing.
 * @param until empty for no end
 */
public record Token(String name, Tsi identity, String hash, Instant issued, Optional<Instant> until) {
    static final int FORMAT = 1;

    private static final int HASH_BYTES = 32;
    private static final int FIXED_BYTES = 1 + 3 * Long.BYTES + HASH_BYTES;

    /** Returns nothing for a damaged row, or a format that this version does not know, which so lets nobody in. */
    static Optional<Token> decode(byte[] value) {
        if (value.length <= FIXED_BYTES || value[0] != FORMAT) {
            return Optional.empty();
        }
        try {
            return Optional.of(read(value));
        } catch (IllegalArgumentException | DateTimeException damaged) {
            return Optional.empty();
        }
    }

    private static Token read(byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value, 1, value.length - 1);
        Tsi identity = Tsi.unpack(in.getLong());
        Instant issued = Instant.ofEpochSecond(in.getLong());
        Optional<Instant> until =
                Optional.of(in.getLong()).filter(end -> end != 0).map(Instant::ofEpochSecond);
        String hash = HexFormat.of().formatHex(value, in.position(), FIXED_BYTES);
        return new Token(
                new String(value, FIXED_BYTES, value.length - FIXED_BYTES, UTF_8), identity, hash, issued, until);
    }

    byte[] encode() {
        byte[] text = name.getBytes(UTF_8);
        return ByteBuffer.allocate(FIXED_BYTES + text.length)
                .put((byte) FORMAT)
                .putLong(identity.packed())
                .putLong(issued.getEpochSecond())
                .putLong(until.map(Instant::getEpochSecond).orElse(0L))
                .put(HexFormat.of().parseHex(hash))
                .put(text)
                .array();
    }

    boolean holdsAt(Instant moment) {
        return until.map(moment::isBefore).orElse(true);
    }

    public Person person() {
        return Person.of(Person.TOKEN, name);
    }
}
