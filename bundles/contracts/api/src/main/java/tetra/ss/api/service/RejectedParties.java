package tetra.ss.api.service;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.Set;
import tetra.ss.codec.ss.ExternalNumber;

/**
 * Whose calls core rejects for {@link Descriptor#rejectingWhileFaulty}. Tables are named as for {@link
 * ServiceContext#table}, and have {@code Tsi.packed()} as their keys. Immutable.
 *
 * @param table lists users and groups, each for itself alone
 * @param groupTable lists groups, each for itself and for its members
 * @param exemptNumbers a call or message is not rejected if its other party has one of these numbers
 */
public record RejectedParties(String table, Optional<String> groupTable, Set<ExternalNumber> exemptNumbers) {
    public RejectedParties {
        requireNonNull(table, "table");
        requireNonNull(groupTable, "groupTable");
        exemptNumbers = Set.copyOf(exemptNumbers);
    }
}
