package tetra.ss.sip;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * A message's headers by lower-case long name, unfolded and in order (RFC 3261, 7.3). The library's own splitting
 * refuses folded and padded values, and loses the order of a header that is written in both forms.
 */
final class HeaderLines {
    private static final String LINE_END = "\r\n";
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
            "content-length");

    private final Map<String, List<String>> values = new HashMap<>();

    /** Reads from the first header up to the blank line that must end the text. */
    HeaderLines(String head, int first) {
        for (int start = first; !head.startsWith(LINE_END, start); ) {
            int end = head.indexOf(LINE_END, start);
            while (isFoldedAt(head, end)) {
                end = head.indexOf(LINE_END, end + LINE_END.length());
            }
            add(head.substring(start, end));
            start = end + LINE_END.length();
        }
    }

    List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    /** Refuses a header that is repeated with another value, since the sender may mean either. */
    Optional<String> single(String name) {
        List<String> found = all(name);
        if (found.size() > 1 && found.stream().distinct().count() > 1) {
            throw new IllegalArgumentException("the message has more than one " + name);
        }
        return found.isEmpty() ? Optional.empty() : Optional.of(found.get(0));
    }

    String required(String name) {
        return single(name).orElseThrow(() -> new IllegalArgumentException("the message has no " + name));
    }

    private void add(String line) {
        int colon = line.indexOf(':');
        if (colon < 1) {
            throw new IllegalArgumentException("a header has no name");
        }
        String name = line.substring(0, colon).stripTrailing().toLowerCase(Locale.ROOT);
        // Values are repeated in responses, where a line break would begin a header of the peer's choosing.
        String value =
                line.substring(colon + 1).replace('\r', ' ').replace('\n', ' ').strip();
        values.computeIfAbsent(LONG_NAMES.getOrDefault(name, name), unused -> new ArrayList<>(1))
                .add(value);
    }

    private static boolean isFoldedAt(String head, int lineEnd) {
        char next = head.charAt(lineEnd + LINE_END.length());
        return next == ' ' || next == '\t';
    }
}
