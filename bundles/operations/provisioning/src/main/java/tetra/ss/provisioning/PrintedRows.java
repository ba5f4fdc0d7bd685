package tetra.ss.provisioning;

import java.util.function.Predicate;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** The result of a command that prints rows. It is returned whole or, if too long to keep, printed whole as it comes. */
final class PrintedRows implements Appendable {
    private static final int MAX_KEPT_CHARS = 4_000_000;

    private final Predicate<String> terminal;
    private final StringBuilder kept = new StringBuilder();
    private boolean printing;

    /** @param terminal prints lines and a last line feed, or returns false if a script waits for them */
    PrintedRows(Predicate<String> terminal) {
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

    /** Returns all rows without the line feed that the shell adds, or nothing if they have been printed. */
    String finish() {
        if (printing) {
            print();
            return "";
        }
        return withoutLastLineFeed();
    }

    private void printFullLines() {
        if (kept.length() > MAX_KEPT_CHARS && kept.charAt(kept.length() - 1) == '\n') {
            print();
        }
    }

    private void print() {
        if (!terminal.test(withoutLastLineFeed())) {
            throw new RefusedException(
                    Refusal.INVALID,
                    "the export has more than 4,000,000 characters, too many for a script's variable; give ss:export a file");
        }
        printing = true;
        kept.setLength(0);
    }

    private String withoutLastLineFeed() {
        return kept.substring(0, kept.length() - 1);
    }
}
