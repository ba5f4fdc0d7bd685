package tetra.ss.dgna.api;

import java.util.Optional;
import tetra.ss.codec.text.MnemonicName;

/**
 * What to set for a group. What is left out stays as it is, or for a new group has its default. Immutable. A
 * name that is not valid is an {@link IllegalArgumentException}.
 *
 * @param name an empty name removes it
 * @param mode with the class of usage, the default of later assignments
 */
public record Definition(Optional<MnemonicName> name, Optional<Attachment.Mode> mode, Optional<Integer> classOfUsage) {
    public static final Definition PLAIN = new Definition(Optional.empty(), Optional.empty(), Optional.empty());

    public Definition {
        if (name.flatMap(MnemonicName::flaw).isPresent()) {
            throw new IllegalArgumentException("a name has at most 15 characters, in a known coding scheme");
        }
    }

    /** Returns a definition that sets the name alone. */
    public static Definition named(String name) {
        return new Definition(Optional.of(MnemonicName.of(name)), Optional.empty(), Optional.empty());
    }
}
