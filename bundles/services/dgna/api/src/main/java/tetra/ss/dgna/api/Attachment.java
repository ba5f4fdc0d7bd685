package tetra.ss.dgna.api;

import static java.util.Objects.requireNonNull;

import java.util.Optional;

/**
 * How a radio is told to attach to a group. Immutable. An invalid value is an {@link IllegalArgumentException}.
 *
 * @param classOfUsage the value on the air, 0 to 7
 */
public record Attachment(Mode mode, int classOfUsage) {
    /** What TS 100 392-2 table E.4 shows, and what radios are reported to accept. */
    public static final Attachment DEFAULT = new Attachment(Mode.PERMANENT, 4);

    /** The attachment modes, in the order of their codes. */
    public enum Mode {
        PERMANENT,
        /** Attached, and the radio attaches again when it is next switched on. */
        EACH_REGISTRATION,
        /** Attached, but the radio may not attach when it is next switched on. */
        UNTIL_REGISTRATION,
        /** Attached, and the radio attaches again at its next location update. */
        EACH_LOCATION_UPDATE,
        /** Not attached, but the radio may ask. */
        ON_REQUEST,
        /** Not attached, and the radio may not ask. */
        NOT_ALLOWED;

        public boolean attaches() {
            return this != ON_REQUEST && this != NOT_ALLOWED;
        }
    }

    public Attachment {
        requireNonNull(mode, "mode");
        if (classOfUsage < 0 || classOfUsage > 7) {
            throw new IllegalArgumentException("the class of usage is 0 to 7, not " + classOfUsage);
        }
        if (mode == Mode.PERMANENT && classOfUsage == 0) {
            throw new IllegalArgumentException(
                    "radios drop a permanent group of class 0; choose another class or mode");
        }
    }

    /** Returns this with the parts that are given replaced. */
    public Attachment with(Optional<Mode> otherMode, Optional<Integer> otherClass) {
        return new Attachment(otherMode.orElse(mode), otherClass.orElse(classOfUsage));
    }
}
