package tetra.ss.priority;

import java.util.Optional;
import tetra.ss.api.priority.Limits;

/** Which limits a service has, and how its operators and files write them: the highest priority, and one other. */
public interface Notation {
    /** Returns the word after {@code ss:import}. */
    String file();

    String highColumn();

    String otherColumn();

    Limits limits(int high, Optional<Integer> other);

    Optional<Integer> other(Limits limits);

    /** Says why the service cannot have these limits, if it cannot. */
    Optional<String> flawOf(Limits limits);

    String describe(Limits limits);

    /** Returns the limits, or throws an {@link IllegalArgumentException} that names their flaw. */
    default Limits checked(Limits limits) {
        flawOf(limits).ifPresent(flaw -> {
            throw new IllegalArgumentException(flaw);
        });
        return limits;
    }
}
