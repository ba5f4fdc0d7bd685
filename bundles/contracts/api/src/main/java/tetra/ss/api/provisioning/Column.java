package tetra.ss.api.provisioning;

/**
 * A column of a {@link RowKind}. Immutable.
 *
 * @param name its heading, one word in lower case
 */
public record Column(String name, Use use) {
    /** What a file must have, and what an export may write bare. */
    public enum Use {
        /** The heading must be there, though a cell may be empty. */
        REQUIRED,
        OPTIONAL,
        /** Optional, and a negative number is exported as a number, not guarded as text. */
        SIGNED_NUMBER
    }

    /** Returns a column whose heading must be there. */
    public static Column required(String name) {
        return new Column(name, Use.REQUIRED);
    }

    /** Returns a column that a file may leave out. */
    public static Column optional(String name) {
        return new Column(name, Use.OPTIONAL);
    }
}
