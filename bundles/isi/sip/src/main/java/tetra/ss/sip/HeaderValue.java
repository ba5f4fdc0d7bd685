package tetra.ss.sip;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A value and the parameters that follow it (RFC 3261, 7.3.1).
 *
 * @param parameters by lower-case name, without their quotes; one that has no value is empty
 */
record HeaderValue(String value, Map<String, String> parameters) {
    /** The largest number of seconds in RFC 3261, 20.19. It bounds the other numbers too. */
    private static final long MAX_NUMBER = 0xFFFF_FFFFL;

    static HeaderValue parse(String text) {
        List<String> parts = split(text, ';');
        Map<String, String> parameters = new HashMap<>();
        for (String part : parts.subList(1, parts.size())) {
            int equals = part.indexOf('=');
            parameters.putIfAbsent(
                    (equals < 0 ? part : part.substring(0, equals)).strip().toLowerCase(Locale.ROOT),
                    equals < 0 ? "" : unquote(part.substring(equals + 1).strip()));
        }
        return new HeaderValue(parts.get(0), parameters);
    }

    /** Splits where {@link #indexOf} finds the separator, and strips each part. There is always a first part. */
    static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>(2);
        int start = 0;
        for (int end = indexOf(text, separator, 0); end >= 0; end = indexOf(text, separator, start)) {
            parts.add(text.substring(start, end).strip());
            start = end + 1;
        }
        parts.add(text.substring(start).strip());
        return parts;
    }

    /** Finds a character that stands neither in a quoted string nor between angle brackets; otherwise -1. */
    static int indexOf(String text, char wanted, int from) {
        char closing = 0;
        for (int at = from; at < text.length(); at++) {
            char next = text.charAt(at);
            if (closing == '"' && next == '\\') {
                at++;
            } else if (closing != 0) {
                closing = next == closing ? 0 : closing;
            } else if (next == wanted) {
                return at;
            } else if (next == '"' || next == '<') {
                closing = next == '"' ? '"' : '>';
            }
        }
        return -1;
    }

    /** Reads decimal digits and nothing else. A number that is too large counts as the largest. */
    static OptionalLong number(String text) {
        long number = 0;
        for (int at = 0; at < text.length(); at++) {
            char digit = text.charAt(at);
            if (digit < '0' || digit > '9') {
                return OptionalLong.empty();
            }
            number = Math.min(number * 10 + (digit - '0'), MAX_NUMBER);
        }
        return text.isEmpty() ? OptionalLong.empty() : OptionalLong.of(number);
    }

    Optional<String> parameter(String name) {
        return Optional.ofNullable(parameters.get(name));
    }

    boolean has(String name, String expected) {
        return expected.equalsIgnoreCase(parameters.get(name));
    }

    private static String unquote(String text) {
        return text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
                ? text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1")
                : text;
    }
}
