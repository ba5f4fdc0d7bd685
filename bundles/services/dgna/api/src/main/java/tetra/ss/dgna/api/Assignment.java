package tetra.ss.dgna.api;

import java.util.Optional;
import tetra.ss.codec.identity.Tsi;

/** A group to give to radios. Immutable. A mode or class that is left out is the group's own. */
public record Assignment(Tsi group, Optional<Attachment.Mode> mode, Optional<Integer> classOfUsage) {
    /** Returns the assignment of a group as it is defined. */
    public static Assignment of(Tsi group) {
        return new Assignment(group, Optional.empty(), Optional.empty());
    }
}
