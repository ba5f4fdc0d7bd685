package tetra.ss.codec.text;

/** Makes a user's or a radio's text safe to show in a terminal or a log. Thread-safe. */
public final class Printable {
    private static final int EXCERPT_LENGTH = 40;

    private Printable() {}

    /** Replaces each control, format and line-breaking character, and each lone surrogate, by a Java-style escape. */
    public static String escape(String text) {
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().forEach(point -> {
            if (isVisible(point)) {
                out.appendCodePoint(point);
            } else {
                for (char unit : Character.toChars(point)) {
                    out.append("\\u%04X".formatted((int) unit));
                }
            }
        });
        return out.toString();
    }

    /** Returns the whole text, escaped, in double quotes. */
    public static String quote(String text) {
        return '"' + escape(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }

    /** Quotes at most the first 40 characters, for an error message. */
    public static String excerpt(String text) {
        return text.length() <= EXCERPT_LENGTH ? quote(text) : quote(text.substring(0, EXCERPT_LENGTH)) + "...";
    }

    private static boolean isVisible(int point) {
        return switch (Character.getType(point)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            default -> true;
        };
    }
}
