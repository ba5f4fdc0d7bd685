package tetra.ss.tpi.api;

import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;

/** The outcome for one party or name. Immutable. */
@ProviderType
public sealed interface Result {
    /**
     * A party as it now stands. Immutable.
     *
     * @param name empty for a group, and for a user who has none
     */
    record Profile(Tsi party, MnemonicName name, ActivationState state) implements Result {}

    /** The failure causes of tables 23, 27, 29 and 30. Nothing was changed for that party. */
    enum Failure implements Result {
        ANY_REASON,
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        UNKNOWN_NAME,
        RANGE_NOT_SUPPORTED,
        /** The request is damaged, a name is not text in its coding scheme, or a group was given a name. */
        INVALID_CONTENTS,
        NOT_SUBSCRIBED,
        SCHEME_NOT_SUPPORTED,
        NAME_TOO_LONG
    }
}
