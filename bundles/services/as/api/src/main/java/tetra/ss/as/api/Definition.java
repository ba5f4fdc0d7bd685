package tetra.ss.as.api;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import tetra.ss.codec.identity.Tsi;

/**
 * What an area number stands for. Immutable.
 *
 * @param importantUsers those who take part in a call even from outside the area
 */
public record Definition(Area area, Set<Tsi> importantUsers) {
    public static final int MAX_IMPORTANT_USERS = 100;

    /**
     * The earlier name.
     *
     * @deprecated use {@link #MAX_IMPORTANT_USERS}
     */
    @Deprecated
    public static final int MOST_IMPORTANT_USERS = MAX_IMPORTANT_USERS;

    public Definition {
        requireNonNull(area, "area");
        if (importantUsers.size() > MAX_IMPORTANT_USERS) {
            throw new IllegalArgumentException("an area has at most " + MAX_IMPORTANT_USERS + " important users");
        }
        importantUsers = Collections.unmodifiableSortedSet(new TreeSet<>(importantUsers));
    }

    /** Returns a definition with no important users. */
    public static Definition of(Area area) {
        return new Definition(area, Set.of());
    }
}
