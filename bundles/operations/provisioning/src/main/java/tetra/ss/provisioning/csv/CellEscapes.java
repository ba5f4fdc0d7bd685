package tetra.ss.provisioning.csv;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What keeps text as text in a spreadsheet and a terminal: an apostrophe before whatever could start a formula, and
 * {@code _x001B_}, as in Office Open XML, for a character that would not survive. {@link #remove} undoes {@link #add}.
 */
final class CellEscapes {
    private static final String SIGNS = "[=+\\-@\\uFF1D\\uFF0B\\uFF0D\\uFF20]";
    private static final Pattern FORMULA = Pattern.compile("'*+\\h*+" + SIGNS);
    private static final Pattern TEXT_FORMULA = Pattern.compile("=\"([^\"]*)\"");
    private static final Pattern ESCAPE = Pattern.compile("_x([0-9A-F]{4})_");
    static final Pattern ERROR_VALUE = Pattern.compile(
            "#(N/A|NV|REF!|BEZUG!|NAME\\?|VALUE!|WERT!|DIV/0!|NUM!|NULL!|SPILL!|CALC!|NO-VALUE!|#{4,})");

    /** Where a semicolon is the separator, a spreadsheet would start a cell after one, even within quotes. */
    private static final Pattern UNSAFE = Pattern.compile(
            "[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}\\uFFFD]|^[\\p{Zs}&&[^ ]]|[\\p{Zs}&&[^ ]]\\z|_(?=x[0-9A-F]{4})|;(?=[\\h\"]*+"
                    + SIGNS + ")|^(?=" + ERROR_VALUE + "\\z)#");

    private static final Pattern UNSAFE_OR_NOT_ASCII = Pattern.compile(UNSAFE + "|[^ -~]");

    /** Nearly every cell, for which the other patterns are too slow. */
    private static final Pattern PLAIN = Pattern.compile("[0-9A-Za-z\\u00C0-\\u017F ./]*+");

    /** Composing accents takes time by the square of their number. The limit is that of UAX #15, section 13. */
    private static final Pattern TOO_MANY_ACCENTS = Pattern.compile("\\p{M}{31}");

    private CellEscapes() {}

    static String add(String text) {
        if (PLAIN.matcher(text).matches()) {
            return text;
        }
        // Reading composes accents, so text that is not composed must be spelt out.
        Pattern unsafe = Normalizer.isNormalized(text, Normalizer.Form.NFC) ? UNSAFE : UNSAFE_OR_NOT_ASCII;
        String escaped = unsafe.matcher(text)
                .replaceAll(found ->
                        found.group().chars().mapToObj("_x%04X_"::formatted).collect(joining()));
        return FORMULA.matcher(escaped).lookingAt() ? "'" + escaped : escaped;
    }

    /** Plain spaces at either end stay: the parser has dropped those that were not within quotes. */
    static String remove(String cell) {
        if (cell.chars().anyMatch(unit -> unit >= 0x300)
                && TOO_MANY_ACCENTS.matcher(cell).find()) {
            throw new IllegalArgumentException("has more than 30 accents on one letter");
        }
        boolean padded = !cell.isEmpty() && (isOddSpace(cell.charAt(0)) || isOddSpace(cell.charAt(cell.length() - 1)));
        String text = Normalizer.normalize(padded ? trim(cell) : cell, Normalizer.Form.NFC);
        check(text);
        if (text.startsWith("'") && FORMULA.matcher(text).lookingAt()) {
            text = text.substring(1);
        } else if (text.startsWith("=") && TEXT_FORMULA.matcher(text).matches()) {
            text = text.substring(2, text.length() - 1);
        }
        return text.contains("_x")
                ? ESCAPE.matcher(text)
                        .replaceAll(found ->
                                Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(found.group(1)))))
                : text;
    }

    /** Letter by letter, since {@link String#toLowerCase} takes minutes over a long run of some Greek or Turkish ones. */
    static String lowerCase(String text) {
        char[] units = text.toCharArray();
        for (int at = 0; at < units.length; at++) {
            units[at] = Character.toLowerCase(units[at]);
        }
        return new String(units);
    }

    static boolean isBlank(String cell) {
        return trim(cell).isEmpty();
    }

    static String trim(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isSpace(cell.charAt(from))) {
            from++;
        }
        while (from < to && isSpace(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    private static void check(String text) {
        if (text.indexOf('\uFFFD') >= 0) {
            throw new IllegalArgumentException(
                    "has bytes that are not text in the file's encoding; save it as UTF-8, or add: encoding NAME");
        }
        if (text.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException("has a line break or another control character");
        }
        if (text.equals(CsvCell.NO_VALUE)) {
            throw new IllegalArgumentException(
                    "is a formula without a value; calculate the sheet, and paste it as values");
        }
        if (text.startsWith("#") && ERROR_VALUE.matcher(text).matches()) {
            throw new IllegalArgumentException("is a spreadsheet's error, not a value");
        }
    }

    private static boolean isSpace(char unit) {
        return unit == ' ' || isOddSpace(unit);
    }

    /** With the no-break and zero-width spaces of pasted text, a stray byte-order mark, and the end mark of DOS. */
    private static boolean isOddSpace(char unit) {
        return unit != ' '
                && (Character.isWhitespace(unit)
                        || Character.isSpaceChar(unit)
                        || unit == 0x200B
                        || unit == 0xFEFF
                        || unit == 0x1A);
    }
}
