package tetra.ss.dgna.api;

import java.util.List;
import java.util.Map;
import tetra.ss.codec.text.MnemonicName;

/** What came of a request for one radio or group. Immutable. */
public sealed interface Result {
    /** The change is durable. */
    enum Success implements Result {
        DONE
    }

    /**
     * A dynamic group. Immutable.
     *
     * @param radios how many have come how far
     */
    record Group(MnemonicName name, Attachment attachment, Map<Progress, Integer> radios) implements Result {
        public Group {
            radios = Map.copyOf(radios);
        }
    }

    /** A radio's dynamic groups, as far as the asker may see them. Immutable. */
    record Radio(List<Membership> groups) implements Result {
        public Radio {
            groups = List.copyOf(groups);
        }
    }

    /** Why nothing was changed or shown. */
    enum Failure implements Result {
        ANY_REASON,
        NOT_AUTHORIZED,
        /** It is no radio of this network, or an identity of another network. */
        UNKNOWN_IDENTITY,
        /** No dynamic group is defined with that identity. */
        UNKNOWN_GROUP,
        /** The identity is a user's, or that of one of the switch's own groups. */
        IDENTITY_IN_USE,
        /** The switch cannot manage groups, or did not create this one. */
        REFUSED_BY_SWITCH,
        /** The group is in an emergency call. */
        EMERGENCY_CALL,
        /** The radio has as many dynamic groups as it may. */
        TOO_MANY_GROUPS
    }
}
