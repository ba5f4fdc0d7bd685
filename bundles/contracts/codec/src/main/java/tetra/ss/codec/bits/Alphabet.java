package tetra.ss.codec.bits;

import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A way of writing text as bits: a character set, or dialled digits. Implementations are thread-safe. Only encoding
 * throws.
 */
@ConsumerType
public interface Alphabet {
    /** Returns the text, or nothing if the bits are not text in this alphabet. */
    Optional<String> decode(Bits bits);

    /** Returns the bits, or throws {@link IllegalArgumentException} naming a character that the alphabet lacks. */
    Bits encode(String text);
}
