package tetra.ss.sip;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The headers of a message or of a body part, unfolded and in order (RFC 3261, 7.3). Ask by long name. */
final class Headers {
    static final String CRLF = "\r\n";

    private static final Map<String, String> LONG_NAMES = Map.of(
            "v",
            "via",
            "f",
            "from",
            "t",
            "to",
            "i",
            "call-id",
            "m",
            "contact",
            "c",
            "content-type",
            "l",
            "content-length",
            "e",
            "content-encoding",
            "k",
            "supported",
            "x",
            "session-expires");

    private final Map<String, List<String>> values = new HashMap<>();
    private boolean hasNamelessLine;

    /** Reads from the first header up to the blank line, which the text must have. */
    Headers(String text, int first) {
        for (int start = first; !text.startsWith(CRLF, start); ) {
            int end = text.indexOf(CRLF, start);
            while (isFoldedAt(text, end)) {
                end = text.indexOf(CRLF, end + CRLF.length());
            }
            add(text.substring(start, end));
            start = end + CRLF.length();
        }
    }

    boolean hasNamelessLine() {
        return hasNamelessLine;
    }

    boolean has(String name) {
        return !lines(name).isEmpty();
    }

    /** Returns what follows the colon in each line of that name. */
    List<String> lines(String name) {
        return values.getOrDefault(name.toLowerCase(Locale.ROOT), List.of());
    }

    /** Returns the elements of a header that is a list, whether commas or lines part them. */
    List<String> list(String name) {
        List<String> elements = new ArrayList<>();
        for (String line : lines(name)) {
            elements.addAll(HeaderValue.split(line, ','));
        }
        elements.removeIf(String::isEmpty);
        return elements;
    }

    /** Tells whether a list has that element, in any case and with any parameters. */
    boolean lists(String name, String element) {
        return list(name).stream()
                .anyMatch(one -> HeaderValue.parse(one).value().equalsIgnoreCase(element));
    }

    Optional<HeaderValue> first(String name) {
        List<String> found = lines(name);
        return found.isEmpty() ? Optional.empty() : Optional.of(HeaderValue.parse(found.get(0)));
    }

    /** Refuses a header that is repeated with another value, since the sender may mean either. */
    Optional<String> single(String name) throws MalformedException {
        List<String> found = lines(name);
        if (found.size() > 1 && found.stream().distinct().count() > 1) {
            throw new MalformedException(Status.badRequest("More Than One " + name));
        }
        return found.isEmpty() ? Optional.empty() : Optional.of(found.get(0));
    }

    String required(String name) throws MalformedException {
        return single(name)
                .filter(value -> !value.isEmpty())
                .orElseThrow(() -> new MalformedException(Status.badRequest("Missing " + name)));
    }

    private void add(String line) {
        int colon = line.indexOf(':');
        if (colon < 1) {
            hasNamelessLine = true;
            return;
        }
        String name = line.substring(0, colon).stripTrailing().toLowerCase(Locale.ROOT);
        // Values are repeated in responses, where a line break would begin a header of the peer's choosing.
        String value =
                line.substring(colon + 1).replace('\r', ' ').replace('\n', ' ').strip();
        values.computeIfAbsent(LONG_NAMES.getOrDefault(name, name), unused -> new ArrayList<>(1))
                .add(value);
    }

    private static boolean isFoldedAt(String text, int lineEnd) {
        char next = text.charAt(lineEnd + CRLF.length());
        return next == ' ' || next == '\t';
    }
}
