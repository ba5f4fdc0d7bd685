package tetra.ss.api.barring;

import tetra.ss.codec.ss.ExternalNumber;

/**
 * The external numbers that begin with some digits, or with any from the first to the last. Immutable. Anything else
 * is an {@link IllegalArgumentException}.
 *
 * @param first empty for every number
 * @param last as long as the first
 */
public record NumberRange(String first, String last) {
    /** Every external number. */
    public static final NumberRange ALL = new NumberRange("", "");

    public NumberRange {
        first = new ExternalNumber(first).digits();
        last = new ExternalNumber(last).digits();
        if (first.length() != last.length() || first.compareTo(last) > 0) {
            throw new IllegalArgumentException(first + ".." + last + " is not a rising range of equally long numbers");
        }
    }

    /** Reads {@code 0900}, {@code 0900..0909} or {@code all}. */
    public static NumberRange parse(String text) {
        int dots = text.indexOf("..");
        String first = dots < 0 ? text : text.substring(0, dots);
        if (first.isEmpty()) {
            throw new IllegalArgumentException("an external number needs a digit");
        }
        return text.equals("all") ? ALL : new NumberRange(first, dots < 0 ? first : text.substring(dots + 2));
    }

    /** Tells whether a number begins as one of this range. */
    public boolean contains(String digits) {
        if (digits.length() < first.length()) {
            return false;
        }
        String start = digits.substring(0, first.length());
        return start.compareTo(first) >= 0 && start.compareTo(last) <= 0;
    }

    @Override
    public String toString() {
        if (first.isEmpty()) {
            return "all";
        }
        return first.equals(last) ? first : first + ".." + last;
    }
}
