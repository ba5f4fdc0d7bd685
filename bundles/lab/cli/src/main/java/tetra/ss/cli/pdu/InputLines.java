package tetra.ss.cli.pdu;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;

/** The non-blank lines of a UTF-8 stream. A line past the limit is reported at once and is never held whole. */
final class InputLines {
    static final int MAX_CHARACTERS = 1 << 20;

    private static final String BYTE_ORDER_MARK = "\uFEFF";
    private static final char NOT_UTF_8 = '\uFFFD';

    private final Reader in;
    private int number;
    private boolean ended;
    private boolean insideOverlongLine;

    /** A line and its number, counted from 1. */
    record Line(int number, String contents, boolean overlong) {
        /** Returns the text, or throws {@link IllegalArgumentException} if the line is unfit to be read. */
        String text() {
            if (overlong) {
                throw new IllegalArgumentException("a line has at most " + MAX_CHARACTERS + " characters");
            }
            if (contents.indexOf(NOT_UTF_8) >= 0) {
                throw new IllegalArgumentException("the line is not UTF-8");
            }
            return contents;
        }
    }

    InputLines(InputStream stream) {
        in = new BufferedReader(new InputStreamReader(stream, StandardCharsets.UTF_8));
    }

    /** Hands each line to the action, which tells whether it was accepted; returns whether all were. */
    boolean allAccepted(Function<Line, Boolean> action) throws IOException {
        boolean all = true;
        while (!ended) {
            Line line = next();
            if (line.overlong() || !line.contents().isEmpty()) {
                all &= action.apply(line);
            }
        }
        return all;
    }

    private Line next() throws IOException {
        while (insideOverlongLine) {
            insideOverlongLine = read() != '\n';
        }
        number++;
        StringBuilder text = new StringBuilder();
        for (char next = read(); next != '\n'; next = read()) {
            if (text.length() == MAX_CHARACTERS) {
                insideOverlongLine = true;
                return new Line(number, "", true);
            }
            text.append(next);
        }
        int start = text.indexOf(BYTE_ORDER_MARK) == 0 ? 1 : 0;
        return new Line(number, text.substring(start).strip(), false);
    }

    /** Returns the next character; the end of the stream ends a line. */
    private char read() throws IOException {
        int next = ended ? -1 : in.read();
        ended = next < 0;
        return ended ? '\n' : (char) next;
    }
}
