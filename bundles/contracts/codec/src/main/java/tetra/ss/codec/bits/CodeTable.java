package tetra.ss.codec.bits;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The code points of an enum and the width of its field. Immutable; build one once and keep it in a constant. Only
 * {@link #of} throws.
 */
@ProviderType
public sealed interface CodeTable<E extends Enum<E> & Coded> permits CodeArray {
    /** Builds the table, refusing a width over 12, a code that does not fit it, and a code used twice. */
    static <E extends Enum<E> & Coded> CodeTable<E> of(Class<E> type, int width) {
        return CodeArray.of(type, width);
    }

    /** Returns the width of the field, in bits. */
    int width();

    /** Returns the constant with this code, or nothing if the code is reserved or out of range. */
    Optional<E> find(int code);
}
