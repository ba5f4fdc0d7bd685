package tetra.ss.api.request;

/** A request was refused as a whole. Refusals that concern one identity are values in the result instead. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Refusal reason;

    public RefusedException(Refusal reason, String message) {
        super(message);
        this.reason = reason;
    }

    /** Returns why the request was refused. */
    public Refusal reason() {
        return reason;
    }
}
