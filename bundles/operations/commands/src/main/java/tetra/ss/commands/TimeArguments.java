package tetra.ss.commands;

import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import tetra.ss.codec.text.Printable;

/** Reads the times that commands take. */
final class TimeArguments {
    private TimeArguments() {}

    /** Reads a date, which stands for its start in UTC, or a time with its offset. */
    static Instant parse(String text) {
        try {
            return text.contains("T")
                    ? OffsetDateTime.parse(text).toInstant()
                    : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException(
                    Printable.excerpt(text) + " is not a time such as 2030-01-01 or 2030-01-01T12:00Z", e);
        }
    }
}
