package tetra.ss.api.licence;

import java.time.LocalDate;
import java.util.Optional;
import java.util.OptionalInt;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Answers what is licensed. A vendor may register their own; the highest-ranked one is asked. With none, or with one
 * that throws, nothing is licensed. It is called on the call path, so it must answer from memory. It must be
 * thread-safe.
 */
@ConsumerType
public interface Entitlements {
    /** Tells whether a feature may be used now. A service's feature is its name, such as {@code tpi}. */
    boolean allows(String feature);

    /**
     * Returns a value that differs from the last one whenever an answer of {@link #allows} may have changed. While it stays
     * equal, core does not ask about each feature for each call. By default it is always new.
     */
    default Object revision() {
        return new Object();
    }

    /** Returns how many uses of something may run at once. By default there is no limit. */
    default OptionalInt limit(String name) {
        return OptionalInt.empty();
    }

    /** Returns the last day, in UTC and without any grace period, of a feature that is allowed now, if that is known. */
    default Optional<LocalDate> lastDay(String feature) {
        return Optional.empty();
    }
}
