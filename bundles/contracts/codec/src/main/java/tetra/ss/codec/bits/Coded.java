package tetra.ss.codec.bits;

/** A value that a table of the standard gives a code point. Implementations are immutable, and never throw. */
public interface Coded {
    /** Returns the code point. */
    int code();
}
