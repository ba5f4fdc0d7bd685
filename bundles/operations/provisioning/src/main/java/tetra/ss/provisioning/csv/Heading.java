package tetra.ss.provisioning.csv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import tetra.ss.api.provisioning.Column;

/**
 * The row that names the columns. Finding it also settles the separator.
 *
 * @param row its number, counted from 1
 * @param offset how many characters come before it
 */
record Heading(char separator, long row, long offset, List<String> names) {
    private static final int MAX_ROWS_ABOVE = 100;
    private static final String SEPARATORS = ",;\t|";
    private static final Pattern IDENTITY = Pattern.compile("'?\\d++([.,]0++)?");
    private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\\r\\n\"])\"?[,;\\t ]*[\\r\\n]");

    /** Searches the start of a file for the first row that has every required column. */
    static Heading find(String start, List<Column> columns) throws IOException {
        List<String> required = columns.stream()
                .filter(column -> column.use() == Column.Use.REQUIRED)
                .map(Column::name)
                .toList();
        Matcher declared = DECLARED.matcher(start);
        List<Heading> candidates = new ArrayList<>();
        for (char separator : ((declared.lookingAt() ? declared.group(1) : "") + SEPARATORS).toCharArray()) {
            candidates.addAll(firstRows(start, separator));
        }
        Heading best = candidates.stream()
                .min(Comparator.comparingInt(
                                (Heading heading) -> heading.lacking(required).size())
                        .thenComparingLong(Heading::row))
                .filter(heading -> heading.lacking(required).size() < required.size())
                .orElseThrow(() -> new IllegalArgumentException(
                        (start.isBlank() ? "the file is empty" : "no heading in the first " + MAX_ROWS_ABOVE + " rows")
                                + "; one row must name the columns " + String.join(", ", required)));
        best.check(required, columns);
        candidates.stream()
                .filter(row -> best.isBelowData(row, required))
                .findFirst()
                .ifPresent(data -> {
                    throw new IllegalArgumentException(
                            "row " + data.row() + ": this looks like data, but it is above the heading in row "
                                    + best.row() + "; move the heading up, or remove the row");
                });
        return best;
    }

    static CSVFormat.Builder format(char separator) {
        return CSVFormat.RFC4180.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true);
    }

    static List<String> namesIn(List<String> cells) {
        return cells.stream()
                .map(cell -> CellEscapes.lowerCase(CellEscapes.trim(cell)))
                .toList();
    }

    /** Lenient, because a title may hold stray quotes, and the start of a file may end anywhere. */
    private static List<Heading> firstRows(String start, char separator) throws IOException {
        List<Heading> rows = new ArrayList<>();
        CSVFormat lenient =
                format(separator).setTrailingData(true).setLenientEof(true).get();
        try (CSVParser parser = CSVParser.parse(start, lenient)) {
            for (Iterator<CSVRecord> each = parser.iterator(); rows.size() < MAX_ROWS_ABOVE && each.hasNext(); ) {
                CSVRecord row = each.next();
                rows.add(new Heading(
                        separator, row.getRecordNumber(), row.getCharacterPosition(), namesIn(row.toList())));
            }
        }
        return rows;
    }

    /** Sorting a sheet without saying that it has a heading moves rows above it, where they would pass for titles. */
    private boolean isBelowData(Heading other, List<String> required) {
        List<String> filled =
                required.stream().map(names::indexOf).map(other::cell).toList();
        return other.separator == separator
                && other.row < row
                && IDENTITY.matcher(filled.get(0)).matches()
                && filled.stream().skip(1).anyMatch(cell -> !cell.isEmpty());
    }

    private String cell(int at) {
        return at < names.size() ? names.get(at) : "";
    }

    private List<String> lacking(List<String> required) {
        return required.stream().filter(name -> !names.contains(name)).toList();
    }

    private void check(List<String> required, List<Column> columns) {
        if (!lacking(required).isEmpty()) {
            throw new IllegalArgumentException(
                    "row " + row + ": the heading has no column " + String.join(", ", lacking(required)));
        }
        for (Column column : columns) {
            if (names.indexOf(column.name()) != names.lastIndexOf(column.name())) {
                throw new IllegalArgumentException("row " + row + ": two columns are headed " + column.name());
            }
        }
    }
}
