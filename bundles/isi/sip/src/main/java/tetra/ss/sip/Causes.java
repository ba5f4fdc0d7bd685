package tetra.ss.sip;

import java.util.Objects;
import tetra.ss.codec.text.Printable;

/** Puts a fault into one line for the log and for health. */
final class Causes {
    private static final int MAX_DEPTH = 8;

    private Causes() {}

    /** Returns the messages of a fault and of its causes, each once. */
    static String of(Throwable fault) {
        String line = "";
        Throwable next = fault;
        for (int depth = 0; next != null && depth < MAX_DEPTH; depth++, next = next.getCause()) {
            String message = Objects.toString(next.getMessage(), next.getClass().getSimpleName());
            boolean onlyWraps =
                    next.getCause() != null && message.equals(next.getCause().toString());
            if (!onlyWraps && !line.contains(message)) {
                line = line.isEmpty() ? message : line + ": " + message;
            }
        }
        return Printable.escape(line);
    }
}
