package tetra.ss.codec.bits;

/** The range check that every element of fixed width makes. Thread-safe. */
public final class Widths {
    /** The widest field that is handled as an {@code int}. */
    public static final int MAX_UINT = 31;

    private Widths() {}

    /**
     * Returns the value if it is an unsigned number of at most {@code width} bits.
     *
     * @throws IllegalArgumentException naming the field, if it is not
     */
    public static int require(int value, int width, String field) {
        requireUintWidth(width);
        if (value >>> width != 0) {
            throw outOfRange(field, (1L << width) - 1, value);
        }
        return value;
    }

    static void requireUintWidth(int width) {
        if (width < 0 || width > MAX_UINT) {
            throw outOfRange("width", MAX_UINT, width);
        }
    }

    /** Apart, so that the checks stay small enough to be inlined into every field. */
    private static IllegalArgumentException outOfRange(String field, long most, int value) {
        return new IllegalArgumentException(field + " must be 0 to " + most + ", not " + value);
    }
}
