package tetra.ss.codec.bits;

import org.osgi.annotation.versioning.ConsumerType;

/** A value that a table of the standard gives a code point. Implementations are immutable, and never throw. */
@ConsumerType
public interface Coded {
    /** Returns the code point. */
    int code();
}
