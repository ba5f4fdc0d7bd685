package tetra.ss.provisioning.csv;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as spreadsheets write them. A fault is an {@link IllegalArgumentException} that goes on from the value. */
final class Numbers {
    private static final Pattern NUMERIC = Pattern.compile("\\+?\\d[\\d.,'\\u2019\\h]*+");
    private static final Pattern EXPONENT = Pattern.compile("[+-]?\\d++([.,]\\d++)?e\\+?\\d++");
    private static final Pattern WHOLE_MANTISSA = Pattern.compile("([1-9])[.,](\\d++)e\\+?(\\d{1,2})");
    private static final Pattern TWO_WAYS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern UNGROUPED = Pattern.compile("(\\d++)([.,]0++)?");
    private static final Pattern GROUPED =
            Pattern.compile("([1-9]\\d{0,2}([.,'\\u2019\\h])\\d{3}(?:\\2\\d{3}){0,3})((?!\\2)[.,]0++)?");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d++([.,]\\d*+)?|[.,]\\d++)(e-\\d{1,3})?");

    private Numbers() {}

    /** Returns a whole number's digits, and any other word as it is. */
    static String plain(String word) {
        if (isDigits(word)) {
            return withoutLeadingZeros(word);
        }
        Matcher scientific = WHOLE_MANTISSA.matcher(word);
        if (scientific.matches() && scientific.group(2).length() == Integer.parseInt(scientific.group(3))) {
            // Every digit is there, so none has been rounded away.
            return scientific.group(1) + scientific.group(2);
        }
        refuseExponent(word);
        if (!NUMERIC.matcher(word).matches() || word.contains("..")) {
            return word;
        }
        String number = word.startsWith("+") ? word.substring(1) : word;
        if (TWO_WAYS.matcher(number).matches()) {
            throw new IllegalArgumentException(
                    "can be read two ways, as thousands or as a fraction; write digits alone");
        }
        for (Pattern form : List.of(UNGROUPED, GROUPED)) {
            Matcher parts = form.matcher(number);
            if (parts.matches()) {
                return withoutLeadingZeros(parts.group(1).replaceAll("\\D", ""));
            }
        }
        throw new IllegalArgumentException("is not a whole number");
    }

    static int whole(String word) {
        String digits = plain(word);
        if (!isDigits(digits) || digits.length() > 9) {
            throw new IllegalArgumentException("is not a whole number from 0 to 999999999");
        }
        return Integer.parseInt(digits);
    }

    static double decimal(String word) {
        String number = word.replace('\u2212', '-');
        refuseExponent(number);
        if (!DECIMAL.matcher(number).matches()) {
            throw new IllegalArgumentException("is not a number such as 52.52 or -0,1");
        }
        return Double.parseDouble(number.replace(',', '.'));
    }

    private static void refuseExponent(String word) {
        if (EXPONENT.matcher(word).matches()) {
            throw new IllegalArgumentException(
                    "is in scientific notation, which may have lost digits; format the column as text or as a number");
        }
    }

    private static boolean isDigits(String word) {
        return !word.isEmpty() && word.chars().allMatch(unit -> unit >= '0' && unit <= '9');
    }

    private static String withoutLeadingZeros(String digits) {
        int from = 0;
        while (from < digits.length() - 1 && digits.charAt(from) == '0') {
            from++;
        }
        return digits.substring(from);
    }
}
