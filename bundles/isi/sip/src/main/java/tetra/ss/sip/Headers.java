package tetra.ss.sip;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The headers of a message or of a body part, unfolded and in order (RFC 3261, 7.3). Ask by long name. */
final class Headers {
    static final String CRLF = "\r\n";

    private record Line(String name, String value) {}

    /** A message has so few that a search is quicker than hashing names without their case. */
    private final List<Line> lines = new ArrayList<>();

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
        List<String> found = new ArrayList<>(0);
        for (Line line : lines) {
            if (line.name().equalsIgnoreCase(name)) {
                found.add(line.value());
            }
        }
        return found;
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
        String name = line.substring(0, colon).stripTrailing();
        // Values are repeated in responses, where a line break would begin a header of the peer's choosing.
        String value =
                line.substring(colon + 1).replace('\r', ' ').replace('\n', ' ').strip();
        lines.add(new Line(name.length() == 1 ? longName(name) : name, value));
    }

    private static String longName(String compact) {
        return switch (compact.toLowerCase(Locale.ROOT)) {
            case "c" -> "Content-Type";
            case "e" -> "Content-Encoding";
            case "f" -> "From";
            case "i" -> "Call-ID";
            case "k" -> "Supported";
            case "l" -> "Content-Length";
            case "m" -> "Contact";
            case "t" -> "To";
            case "v" -> "Via";
            case "x" -> "Session-Expires";
            default -> compact;
        };
    }

    private static boolean isFoldedAt(String text, int lineEnd) {
        char next = text.charAt(lineEnd + CRLF.length());
        return next == ' ' || next == '\t';
    }
}
