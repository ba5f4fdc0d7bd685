package tetra.ss.api.operations;

/**
 * A command has run, and its result is bad news that a script must not pass over. The shell prints the result and
 * fails. Where a script takes the result, as in {@code (ss:health)}, it gets the result and goes on. Immutable.
 */
public final class CheckFailedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String result;
    private final String summary;

    /** @param summary one line that says what is wrong */
    public CheckFailedException(String result, String summary) {
        super(result + "\n" + summary);
        this.result = result;
        this.summary = summary;
    }

    public String result() {
        return result;
    }

    public String summary() {
        return summary;
    }
}
