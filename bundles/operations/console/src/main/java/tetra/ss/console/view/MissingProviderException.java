package tetra.ss.console.view;

/** No bundle provides a contract that a view needs. */
public final class MissingProviderException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    MissingProviderException(String provider) {
        super(provider + " is not running.");
    }
}
