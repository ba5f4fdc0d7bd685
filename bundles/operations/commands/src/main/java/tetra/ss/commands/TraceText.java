package tetra.ss.commands;

import static java.util.stream.Collectors.joining;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tetra.ss.api.operations.TraceField;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.codec.text.Printable;

/** Writes a trace's messages for a terminal. Whatever a radio sent stays text. */
final class TraceText {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss.SSS").withZone(ZoneOffset.UTC);

    /** What only frames a PDU, or what its title says already. */
    private static final Pattern LEFT_OUT = Pattern.compile(
            "ss_type|ss_pdu_type|[opm]_bit|reserved|range_type|text_coding_scheme|.*_type_identifier|(.*_)?length");

    private TraceText() {}

    /** Returns one line, with the fields that carry something. */
    static String brief(TraceMessage message) {
        String pairs = message.fields().stream()
                .filter(field -> !message.bits().isEmpty()
                        && !LEFT_OUT.matcher(field.name()).matches())
                .filter(field -> !field.value().isEmpty() || isText(message, field))
                .map(field -> " " + field.name() + "=" + shortValue(field))
                .collect(joining());
        return Printable.escape(heading(message) + pairs);
    }

    /** Returns a heading, and a row for each field: offset, width, name, value and meaning. */
    static String full(TraceMessage message) {
        return Stream.concat(
                        Stream.of(heading(message)),
                        message.fields().stream()
                                .filter(field -> !field.name().equals(TraceMessage.REFUSAL))
                                .map(field -> row(message, field)))
                .map(line -> Printable.escape(line).stripTrailing())
                .collect(joining("\n"));
    }

    private static String shortValue(TraceField field) {
        if (field.value().isEmpty()) {
            return Printable.quote(field.meaning());
        }
        return field.name().endsWith("_extension") ? field.meaning() : field.value();
    }

    private static String heading(TraceMessage message) {
        String call = message.call().isPresent() ? "call " + message.call().getAsLong() + ": " : "";
        // An event's title gives its reason already.
        String refusal = message.refusal()
                .map(reason -> message.bits().isEmpty() ? " [REFUSED]" : " [REFUSED: " + reason + "]")
                .orElse("");
        return "%4d %s %6s -> %-6s %s%s%s"
                .formatted(
                        message.number(),
                        TIME.format(message.time()),
                        message.from().name(),
                        message.to().name(),
                        call,
                        message.title(),
                        refusal);
    }

    private static String row(TraceMessage message, TraceField field) {
        String name = "  ".repeat(field.depth()) + field.name();
        return message.bits().isEmpty()
                ? "%17s %-10s %s".formatted("", name, field.meaning())
                : "%11d %5d %-34s %8s  %s"
                        .formatted(
                                field.offset(),
                                field.width(),
                                name,
                                field.value(),
                                isText(message, field) ? Printable.quote(field.meaning()) : field.meaning());
    }

    /** A row with a meaning and no value is a text, unless it heads a list or group. */
    private static boolean isText(TraceMessage message, TraceField field) {
        int next = message.fields().indexOf(field) + 1;
        return field.value().isEmpty()
                && field.width() > 0
                && (next == message.fields().size()
                        || message.fields().get(next).depth() <= field.depth());
    }
}
