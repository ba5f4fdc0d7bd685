package tetra.ss.commands.shell;

/**
 * A refusal for the operator. Karaf knows this class by its name, and then keeps it out of its log, which must not name
 * anyone who is listened to.
 */
public final class CommandException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    CommandException(String message) {
        super(message);
    }

    /** Karaf prints this. */
    public String getNiceHelp() {
        return "Error executing command: " + getMessage();
    }
}
