package tetra.ss.cli.lab;

/** An option names something that does not exist, or gives it a value that it cannot have. */
final class WrongUsage extends RuntimeException {
    private static final long serialVersionUID = 1L;

    WrongUsage(String message) {
        super(message);
    }
}
