package tetra.ss.settings;

import java.util.Locale;

/** Tells a slip of the hand from a key that is meant for somebody else. */
final class Spelling {
    private static final int SHORT_KEY_LENGTH = 6;

    private Spelling() {}

    /** True for another case, a prefix as in {@code al.dialect}, and one wrong letter, or two in a longer key. */
    static boolean isSlipFor(String given, String key) {
        String typed = given.toLowerCase(Locale.ROOT);
        String meant = key.toLowerCase(Locale.ROOT);
        return typed.endsWith("." + meant) || isWithin(typed, meant, meant.length() < SHORT_KEY_LENGTH ? 1 : 2);
    }

    /** An edit leaves out, adds or changes a letter, or swaps two. */
    private static boolean isWithin(String one, String other, int edits) {
        int same = 0;
        while (same < Math.min(one.length(), other.length()) && one.charAt(same) == other.charAt(same)) {
            same++;
        }
        String a = one.substring(same);
        String b = other.substring(same);
        if (a.isEmpty() || b.isEmpty() || edits == 0) {
            return a.length() + b.length() <= edits;
        }
        boolean swapped = a.length() > 1 && b.startsWith("" + a.charAt(1) + a.charAt(0));
        return isWithin(a.substring(1), b, edits - 1)
                || isWithin(a, b.substring(1), edits - 1)
                || isWithin(a.substring(1), b.substring(1), edits - 1)
                || (swapped && isWithin(a.substring(2), b.substring(2), edits - 1));
    }
}
