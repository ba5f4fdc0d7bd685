package tetra.ss.provisioning.csv;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import tetra.ss.codec.text.Printable;

/**
 * Where a file's table begins, and which column is which. Finding that also settles the separator.
 *
 * @param first the heading or, in a file without one, the first row of data
 * @param names empty in a file without a heading
 * @param positions by column, from 0
 */
record Heading(Row first, List<String> names, Map<String, Integer> positions, List<String> notes) {
    static final int MAX_ROWS_ABOVE = 100;

    private static final String SEPARATORS = ",;\t|";
    private static final Pattern IDENTITY = Pattern.compile("'?\\d++([.,]0++)?");
    private static final Pattern LIKE_A_NUMBER = Pattern.compile("(?i)['=\"+]*+\\p{Nd}[\\p{Nd}\\p{Zs}.,/:'e+\"-]*+");
    private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\\r\\n\"])\"?[,;\\t ]*[\\r\\n]");

    /**
     * One of the first rows, as one separator would part it.
     *
     * @param number counted from 1
     * @param offset how many characters come before it
     */
    record Row(char separator, long number, long offset, List<String> cells) {
        String cell(int at) {
            return at < cells.size() ? cells.get(at) : "";
        }
    }

    /** Searches the start of a file for the first row that has every required column. */
    static Heading find(String start, ColumnFinder finder) throws IOException {
        Matcher declared = DECLARED.matcher(start);
        String separators = declared.lookingAt() ? declared.group(1) : "";
        List<Row> rows = new ArrayList<>();
        for (char separator : (separators + SEPARATORS)
                .chars()
                .distinct()
                .mapToObj(unit -> (char) unit)
                .toList()) {
            rows.addAll(firstRows(start, separator));
        }
        List<String> required = finder.required();
        if (start.isBlank()) {
            throw new IllegalArgumentException(
                    "the file is empty; one row must name the columns " + String.join(", ", required));
        }
        long byPosition =
                required.stream().filter(column -> finder.position(column) >= 0).count();
        if (byPosition == required.size()) {
            return byPosition(rows, finder);
        }
        Row best = rows.stream()
                .min(Comparator.comparingInt(
                                (Row row) -> finder.lacking(row.cells()).size())
                        .thenComparing(row -> !finder.isExact(row.cells()))
                        .thenComparingLong(Row::number))
                .filter(row -> finder.lacking(row.cells()).size() < required.size() - byPosition)
                .orElseThrow(() -> noHeading(finder));
        Heading heading = of(best, finder, List.of());
        rows.stream()
                .filter(row -> heading.isBelowData(row, required))
                .findFirst()
                .ifPresent(data -> {
                    throw new IllegalArgumentException(
                            "row " + data.number() + ": this looks like data, but it is above the heading in row "
                                    + best.number() + "; move the heading up, or remove the row");
                });
        return heading;
    }

    /** Tells whether the start of a file is meant for these columns, though there may be more to ask about it. */
    static boolean isIn(String start, ColumnFinder finder) throws IOException {
        return firstRows(start, ',').stream()
                .anyMatch(row -> finder.lacking(row.cells()).isEmpty());
    }

    static CSVFormat.Builder format(char separator) {
        return CSVFormat.RFC4180.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true);
    }

    private static IllegalArgumentException noHeading(ColumnFinder finder) {
        List<String> required = finder.required();
        return new IllegalArgumentException("no heading in the first " + MAX_ROWS_ABOVE
                + " rows; one row must name the columns "
                + required.stream()
                        .filter(column -> finder.position(column) < 0)
                        .map(finder::advice)
                        .collect(joining(", "))
                + IntStream.range(0, required.size())
                        .mapToObj(at -> "column " + required.get(at) + " " + (at + 1))
                        .collect(joining(" ", ", or say which is which, as in: ", "")));
    }

    private static Heading of(Row row, ColumnFinder finder, List<String> notes) {
        List<String> lacking = finder.lacking(row.cells());
        try {
            if (!lacking.isEmpty()) {
                throw new IllegalArgumentException("the heading has no column "
                        + lacking.stream().map(finder::advice).collect(joining(", ")) + "; it has "
                        + ColumnFinder.list(row.cells()) + "; say which, as in: column " + lacking.get(0)
                        + " \"HEADING\"");
            }
            return new Heading(row, row.cells(), finder.positions(row.cells()), notes);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("row " + row.number() + ": " + e.getMessage(), e);
        }
    }

    /** The data begins with the first number. A full row above it is a heading, which may name further columns. */
    private static Heading byPosition(List<Row> rows, ColumnFinder finder) {
        String key = finder.required().get(0);
        int width =
                1 + finder.required().stream().mapToInt(finder::position).max().orElseThrow();
        List<Row> numbered = rows.stream()
                .filter(row ->
                        LIKE_A_NUMBER.matcher(row.cell(finder.position(key))).matches())
                .toList();
        List<Row> data =
                numbered.stream().filter(row -> row.cells().size() >= width).toList();
        // A comma comes last, since it may be a decimal mark.
        char separator = data.stream()
                .map(Row::separator)
                .distinct()
                .max(Comparator.comparingLong((Character each) -> data.stream()
                                .filter(row -> row.separator() == each)
                                .count())
                        .thenComparing(each -> each != ','))
                .orElseThrow(() -> new IllegalArgumentException("none of the first " + MAX_ROWS_ABOVE + " rows has "
                        + width + " columns, with a number in column " + (finder.position(key) + 1) + " for the "
                        + key));
        Row first = data.stream()
                .filter(row -> row.separator() == separator)
                .findFirst()
                .orElseThrow();
        Optional<Row> above = rows.stream()
                .filter(row -> row.separator() == separator && row.number() < first.number())
                .filter(row -> !String.join("", row.cells()).isEmpty())
                .reduce((earlier, later) -> later);
        List<String> notes = above
                .map(row -> "the data begins in row " + first.number() + ", after "
                        + Printable.excerpt(String.join(" ", row.cells())))
                .stream()
                .toList();
        return above.filter(row -> row.cells().size() >= width)
                .map(row -> of(row, finder, notes))
                .orElseGet(() -> new Heading(first, List.of(), finder.positions(List.of()), notes));
    }

    /** Lenient, because a title may hold stray quotes, and the start of a file may end anywhere. */
    private static List<Row> firstRows(String start, char separator) throws IOException {
        List<Row> rows = new ArrayList<>();
        CSVFormat lenient =
                format(separator).setTrailingData(true).setLenientEof(true).get();
        try (CSVParser parser = CSVParser.parse(start, lenient)) {
            for (Iterator<CSVRecord> each = parser.iterator(); rows.size() < MAX_ROWS_ABOVE && each.hasNext(); ) {
                CSVRecord row = each.next();
                List<String> cells = row.stream().map(CellEscapes::trim).toList();
                rows.add(new Row(separator, row.getRecordNumber(), row.getCharacterPosition(), cells));
            }
        }
        return rows;
    }

    /** Tells whether a row is the heading, or repeats it. */
    boolean isRepeatedBy(List<String> cells) {
        return cells.size() == names.size()
                && IntStream.range(0, cells.size())
                        .allMatch(at -> CellEscapes.trim(cells.get(at)).equalsIgnoreCase(names.get(at)));
    }

    /** Sorting a sheet without saying that it has a heading moves rows above it, where they would pass for titles. */
    private boolean isBelowData(Row other, List<String> required) {
        List<String> filled = required.stream()
                .map(column -> other.cell(positions.getOrDefault(column, 0)))
                .toList();
        return other.separator() == first.separator()
                && other.number() < first.number()
                && IDENTITY.matcher(filled.get(0)).matches()
                && filled.stream().skip(1).anyMatch(cell -> !cell.isEmpty());
    }
}
