package tetra.ss.licence.file;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;

/**
 * What a licence grants. Dates are days in UTC, and both ends count.
 *
 * @param limits how many uses may run at once, by {@code feature.what}; a use that is not named has no limit
 */
public record Terms(
        String serial,
        Mni network,
        Optional<LocalDate> from,
        LocalDate until,
        int graceDays,
        SortedSet<String> features,
        SortedMap<String, Integer> limits) {
    /** The feature that stands for every feature. */
    public static final String ALL = "all";

    private static final Pattern SERIAL = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._/-]{0,63}");
    private static final Pattern FEATURE = Pattern.compile("[a-z][a-z0-9-]{0,31}");
    private static final Pattern LIMIT = Pattern.compile(FEATURE + "\\." + FEATURE);
    private static final int MAX_GRACE_DAYS = 3_660;
    private static final int MAX_ITEMS = 200;

    /** Where a licence stands on some day. */
    public enum Standing {
        NOT_YET,
        VALID,
        GRACE,
        EXPIRED;

        public boolean inForce() {
            return this == VALID || this == GRACE;
        }
    }

    public Terms {
        require(
                SERIAL.matcher(serial).matches(),
                "a serial is up to 64 letters, digits and . _ / -, not " + Printable.excerpt(serial));
        require(from.filter(until::isBefore).isEmpty(), "the licence would end before it begins");
        require(graceDays >= 0 && graceDays <= MAX_GRACE_DAYS, "the grace period is 0 to " + MAX_GRACE_DAYS + " days");
        require(!features.isEmpty(), "a licence needs a feature");
        require(
                features.size() + limits.size() <= MAX_ITEMS,
                "a licence has at most " + MAX_ITEMS + " features and limits");
        for (String feature : features) {
            require(
                    FEATURE.matcher(feature).matches(),
                    "a feature is up to 32 of a-z, 0-9 and -, not " + Printable.excerpt(feature));
        }
        for (Map.Entry<String, Integer> limit : limits.entrySet()) {
            String name = limit.getKey();
            require(LIMIT.matcher(name).matches(), "a limit is named like al.calls, not " + Printable.excerpt(name));
            require(limit.getValue() >= 0, "the limit " + name + " cannot be negative");
            require(
                    features.contains(ALL) || features.contains(featureOf(name)),
                    "the limit " + name + " needs the feature " + featureOf(name));
        }
        features = Collections.unmodifiableSortedSet(new TreeSet<>(features));
        limits = Collections.unmodifiableSortedMap(new TreeMap<>(limits));
    }

    /** Returns the feature that a limit belongs to. */
    public static String featureOf(String limit) {
        int dot = limit.indexOf('.');
        return dot < 0 ? limit : limit.substring(0, dot);
    }

    /** Reads a date such as {@code 2030-01-01}. */
    public static LocalDate date(String text) {
        String problem = Printable.excerpt(text) + " is not a date such as 2030-01-01";
        require(text.length() == "2030-01-01".length(), problem);
        try {
            return LocalDate.parse(text);
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException(problem, e);
        }
    }

    public boolean covers(String feature) {
        return features.contains(feature) || features.contains(ALL);
    }

    public Standing standing(LocalDate today) {
        if (from.isPresent() && today.isBefore(from.get())) {
            return Standing.NOT_YET;
        }
        if (!today.isAfter(until)) {
            return Standing.VALID;
        }
        return today.isAfter(until.plusDays(graceDays)) ? Standing.EXPIRED : Standing.GRACE;
    }

    /** Says in words where the licence stands. */
    public String describe(LocalDate today) {
        return switch (standing(today)) {
            case NOT_YET -> "not valid before " + from.orElseThrow();
            case VALID -> "valid until " + until;
            case GRACE -> "ended on " + until + "; in its grace period until " + until.plusDays(graceDays);
            case EXPIRED -> "expired on " + until;
        };
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
