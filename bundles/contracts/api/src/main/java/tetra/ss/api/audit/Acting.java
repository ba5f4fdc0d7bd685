package tetra.ss.api.audit;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A person at work. Whoever checks a login wraps each request in {@link #call}. Core takes the person from the thread
 * that calls it, and names them in each record that the request leads to. It also records each change to a service's
 * tables that is made so. A service needs no code for this, so it holds for those built on earlier releases too.
 *
 * <p>Immutable. An invalid value is an {@link IllegalArgumentException}. Code that moves a request to a thread of its
 * own takes it along with {@link #carry}.
 *
 * @param what the command or operation without its arguments, as in {@code tpi:define}: a letter, and up to 79
 *     printable ASCII characters
 */
public record Acting(Person person, String what) {
    private static final Pattern WHAT = Pattern.compile("[A-Za-z][ -~]{0,79}");

    /** Holds a value only within {@link #call}, so no thread keeps a class of this bundle. */
    private static final ThreadLocal<@Nullable Acting> CURRENT = new ThreadLocal<>();

    public Acting {
        requireNonNull(person, "person");
        if (!WHAT.matcher(what).matches()) {
            throw new IllegalArgumentException("what is done is a letter and up to 79 printable ASCII characters");
        }
    }

    /** Returns who is at work on this thread. */
    public static Optional<Acting> current() {
        return Optional.ofNullable(CURRENT.get());
    }

    /** Returns what names the person who is now at work in an event, on any thread. Without one it changes nothing. */
    public static UnaryOperator<AuditEvent> signer() {
        Acting now = CURRENT.get();
        return now == null ? UnaryOperator.identity() : now.person::sign;
    }

    /** Returns work that runs, on any thread, as whoever is now at work on this one. */
    public static Runnable carry(Runnable work) {
        Acting now = CURRENT.get();
        return now == null ? work : () -> now.run(work);
    }

    /** Does work on this thread as this person, and returns its result. */
    public <T> T call(Supplier<T> work) {
        Acting outer = CURRENT.get();
        CURRENT.set(this);
        try {
            return work.get();
        } finally {
            if (outer == null) {
                CURRENT.remove();
            } else {
                CURRENT.set(outer);
            }
        }
    }

    /** Likewise for work without a result. */
    public void run(Runnable work) {
        call(() -> {
            work.run();
            return this;
        });
    }
}
