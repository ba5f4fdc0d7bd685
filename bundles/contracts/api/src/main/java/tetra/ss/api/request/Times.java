package tetra.ss.api.request;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.codec.text.Printable;

/**
 * Reads dates and times as people and spreadsheets write them. Thread-safe. A fault is an {@link
 * IllegalArgumentException} whose message begins with the text.
 */
public final class Times {
    private static final String ADVICE = "write 2030-01-31 or 2030-01-31T12:00Z";
    private static final Pattern TIMED = Pattern.compile(
            "(.{6,30}?)(?:t|,? )(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,]\\d{1,9})?)? ?([ap]m)? ?(z|utc|[+-]\\d\\d(?::?\\d\\d)?)?");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/.])(\\d{1,2})\\2(\\d{1,2})");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/.])(\\d{1,2})\\2(\\d{4})");
    private static final Pattern DAY_THEN_NAME = Pattern.compile("(\\d{1,2})[- ]([a-z]{3,9})[- ](\\d{4})");
    private static final Pattern NAME_THEN_DAY = Pattern.compile("([a-z]{3,9}) (\\d{1,2}),? (\\d{4})");
    private static final Pattern LENGTH = Pattern.compile(
            "(?=.)(?:(\\d{1,4}) ?d ?)?(?:(\\d{1,6}) ?h ?)?(?:(\\d{1,7}) ?m(?:in)? ?)?(?:(\\d{1,9}) ?s)?");
    private static final int MONTHS = 12;
    private static final int NOON = 12;

    private Times() {}

    /** Reads a time with its offset, or a date, which stands for its start in UTC. */
    public static Instant moment(String text) {
        return moment(text, Printable.excerpt(text) + " ");
    }

    /** Likewise, with other words to begin a fault's message. */
    public static Instant moment(String text, String beginning) {
        try {
            return read(plain(text));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(beginning + e.getMessage(), e);
        }
    }

    /** Likewise, but a date stands for its end, so that a period from a date until the same date is that day. */
    public static Instant endOfPeriod(String text) {
        Instant moment = moment(text);
        return text.contains(":") ? moment : moment.plus(Duration.ofDays(1));
    }

    /** Reads a length such as {@code 8h}, {@code 30d} or {@code 1h30m}; empty if the text is none. */
    public static Optional<Duration> length(String text) {
        Matcher parts = LENGTH.matcher(plain(text));
        if (!parts.matches()) {
            return Optional.empty();
        }
        List<ChronoUnit> units = List.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES, ChronoUnit.SECONDS);
        return IntStream.rangeClosed(1, units.size())
                .filter(group -> parts.group(group) != null)
                .mapToObj(group -> Duration.of(number(parts, group), units.get(group - 1)))
                .reduce(Duration::plus);
    }

    /** Reads the end of a grant: a {@link #length} from now, or a {@link #moment}. */
    public static Instant endOfGrant(String text, Instant now) {
        return length(text).map(now::plus).orElseGet(() -> moment(text));
    }

    private static String plain(String text) {
        return text.replaceAll("[\\s\\p{Z}]+", " ").strip().toLowerCase(Locale.ROOT);
    }

    private static Instant read(String text) {
        try {
            if (text.startsWith("+")) {
                // A year past 9999, as an export or a back-up writes it.
                return Instant.parse(text.contains("t") ? text : text + "T00:00:00Z");
            }
            Matcher timed = TIMED.matcher(text);
            return timed.matches() ? withTime(timed) : date(text).atStartOfDay().toInstant(ZoneOffset.UTC);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("is no day or time in the calendar; " + ADVICE, e);
        }
    }

    private static Instant withTime(Matcher parts) {
        int hour = number(parts, 2);
        if (parts.group(5) != null) {
            hour = hour % NOON + (parts.group(5).equals("pm") ? NOON : 0);
        }
        LocalTime time = LocalTime.of(hour, number(parts, 3), parts.group(4) == null ? 0 : number(parts, 4));
        String zone = parts.group(6);
        // A spreadsheet adds midnight to a plain date.
        if (zone == null && !time.equals(LocalTime.MIDNIGHT)) {
            throw new IllegalArgumentException("has no time zone; " + ADVICE);
        }
        boolean utc = zone == null || Character.isLetter(zone.charAt(0));
        return date(parts.group(1)).atTime(time).toInstant(utc ? ZoneOffset.UTC : ZoneOffset.of(zone));
    }

    private static LocalDate date(String text) {
        Matcher parts = YEAR_FIRST.matcher(text);
        if (parts.matches()) {
            return LocalDate.of(number(parts, 1), number(parts, 3), number(parts, 4));
        }
        if (parts.usePattern(YEAR_LAST).matches()) {
            return yearLast(
                    number(parts, 1),
                    number(parts, 3),
                    number(parts, 4),
                    parts.group(2).equals("."));
        }
        if (parts.usePattern(DAY_THEN_NAME).matches()) {
            return LocalDate.of(number(parts, 3), month(parts.group(2)), number(parts, 1));
        }
        if (parts.usePattern(NAME_THEN_DAY).matches()) {
            return LocalDate.of(number(parts, 3), month(parts.group(1)), number(parts, 2));
        }
        throw new IllegalArgumentException("is not a date with a year of four digits; " + ADVICE);
    }

    /** Wherever dates are written with points, the day comes first. */
    private static LocalDate yearLast(int first, int second, int year, boolean points) {
        if (points || first > MONTHS || first == second) {
            return LocalDate.of(year, second, first);
        }
        if (second > MONTHS) {
            return LocalDate.of(year, first, second);
        }
        throw new IllegalArgumentException("can be read two ways, day first or month first; " + ADVICE);
    }

    private static Month month(String name) {
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(name.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("names no English month; " + ADVICE));
    }

    private static int number(Matcher parts, int group) {
        return Integer.parseInt(parts.group(group));
    }
}
