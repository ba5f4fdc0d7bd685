package tetra.ss.codec.ss;

import static java.util.Objects.requireNonNull;

import java.util.Locale;

/**
 * Where a PDU's layout comes from. Immutable.
 *
 * @param reference the table of the standard, or the name of the peer; may be empty
 */
public record PduSource(Kind kind, String reference) {
    /** A layout of this project's or a vendor's own design, for a service that a standard defines. */
    public static final PduSource PROVISIONAL = new PduSource(Kind.PROVISIONAL, "");

    /** How far the layout can be trusted. */
    public enum Kind {
        /** From the tables of the service's own specification. */
        STANDARD,
        /** From another implementation, and not checked against the standard. */
        PEER,
        PROVISIONAL
    }

    public PduSource {
        requireNonNull(kind, "kind");
        requireNonNull(reference, "reference");
    }

    public static PduSource standard(String table) {
        return new PduSource(Kind.STANDARD, table);
    }

    public static PduSource peer(String name) {
        return new PduSource(Kind.PEER, name);
    }

    /** Returns what a trace adds to the name of a PDU: nothing for the standard's layout. */
    public String warning() {
        return kind == Kind.STANDARD ? "" : " (" + kind.name().toLowerCase(Locale.ROOT) + " layout)";
    }

    /** Returns it in words, as in {@code standard, table 14}. */
    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT) + (reference.isEmpty() ? "" : ", " + reference);
    }
}
