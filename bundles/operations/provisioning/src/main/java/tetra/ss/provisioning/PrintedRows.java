package tetra.ss.provisioning;

import java.util.function.Consumer;

/** The result of a command that prints rows. What is too long to keep goes to the terminal as it comes. */
final class PrintedRows implements Appendable {
    private static final int MAX_KEPT_CHARS = 1 << 22;

    private final Consumer<String> terminal;
    private final StringBuilder kept = new StringBuilder();

    PrintedRows(Consumer<String> terminal) {
        this.terminal = terminal;
    }

    @Override
    public Appendable append(CharSequence text) {
        return append(text, 0, text.length());
    }

    @Override
    public Appendable append(CharSequence text, int start, int end) {
        printFullLines();
        kept.append(text, start, end);
        return this;
    }

    @Override
    public Appendable append(char character) {
        printFullLines();
        kept.append(character);
        return this;
    }

    /** Returns the last rows, without the line feed that the shell adds. */
    String rest() {
        return kept.substring(0, kept.length() - 1);
    }

    private void printFullLines() {
        if (kept.length() > MAX_KEPT_CHARS && kept.charAt(kept.length() - 1) == '\n') {
            terminal.accept(kept.toString());
            kept.setLength(0);
        }
    }
}
