package tetra.ss.codec.bits;

/** A value that a table of the standard gives a code point. */
public interface Coded {
    /** Returns the code point. */
    int code();
}
