package tetra.ss.api.grant;

import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The reference of the warrant behind a grant, as it stands in audit records: {@code grant 5 (ref "W-17/26")}. A record
 * is ASCII, so another character is written as a backslash, a u and four hex digits. So are the backslash and the
 * quotation mark. Thread-safe.
 */
public final class GrantReference {
    /** The longest reference, as a record has it. */
    public static final int MAX_LENGTH = 64;

    private static final String OPENING = " (ref \"";
    private static final Pattern LABEL = Pattern.compile("\\bgrant \\d+ \\(ref \"([^\"]+)\"\\)");
    private static final Pattern ESCAPE = Pattern.compile("\\\\u([0-9A-F]{4})");

    private GrantReference() {}

    /**
     * Returns a reference without the spaces around it. An empty one means none.
     *
     * @throws IllegalArgumentException if it is too long, or has a control character
     */
    public static String check(String text) {
        String reference = text.strip();
        if (reference.length() > MAX_LENGTH || escaped(reference).length() > MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "a reference has at most " + MAX_LENGTH + " characters, and one outside ASCII counts as six");
        }
        if (reference.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException("a reference is one line, with no control characters");
        }
        return reference;
    }

    /** Returns the words by which a record names a grant. */
    public static String label(long id, String reference) {
        return "grant " + id + (reference.isEmpty() ? "" : OPENING + escaped(reference) + "\")");
    }

    /** Returns the reference that a record's detail names. */
    public static Optional<String> in(String detail) {
        if (!detail.contains(OPENING)) {
            return Optional.empty();
        }
        Matcher label = LABEL.matcher(detail);
        if (!label.find()) {
            return Optional.empty();
        }
        return Optional.of(ESCAPE.matcher(label.group(1))
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16)))));
    }

    private static String escaped(String reference) {
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < reference.length(); at++) {
            char letter = reference.charAt(at);
            if (letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\') {
                text.append(letter);
            } else {
                text.append("\\u").append(HexFormat.of().withUpperCase().toHexDigits(letter));
            }
        }
        return text.toString();
    }
}
