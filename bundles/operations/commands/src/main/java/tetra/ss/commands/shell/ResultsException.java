package tetra.ss.commands.shell;

/** A command was understood, and failed for some of its identities. So the usage line would be no help. */
public final class ResultsException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public ResultsException(String lines) {
        super(lines);
    }
}
