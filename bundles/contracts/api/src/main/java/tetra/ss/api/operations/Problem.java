package tetra.ss.api.operations;

import static java.util.Objects.requireNonNull;

/**
 * Something that stops a bundle from doing its job now. Immutable. Health shows it to anyone, so it names no subscriber.
 *
 * @param cause what is wrong
 * @param remedy what an operator should do
 */
public record Problem(Severity severity, String cause, String remedy) {
    /** How much is lost. */
    public enum Severity {
        /** The job is still done, in part or for now. */
        WARNING,
        CRITICAL
    }

    public Problem {
        requireNonNull(severity, "severity");
        requireNonNull(cause, "cause");
        requireNonNull(remedy, "remedy");
    }

    public static Problem warning(String cause, String remedy) {
        return new Problem(Severity.WARNING, cause, remedy);
    }

    public static Problem critical(String cause, String remedy) {
        return new Problem(Severity.CRITICAL, cause, remedy);
    }
}
