package tetra.ss.console.view;

/** No bundle provides a contract that a view needs. */
public final class AwayException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    AwayException(String provider) {
        super(provider + " is not running.");
    }
}
