package tetra.ss.provisioning.csv;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import tetra.ss.api.provisioning.Column;

/** Writes rows that no spreadsheet runs and no terminal obeys, and that {@link CsvReader} reads back unchanged. */
public final class CsvWriter {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();
    private static final Pattern NEGATIVE = Pattern.compile("-\\d+(\\.\\d+)?");

    private final Appendable out;
    private final List<Column> columns;
    private int rows;

    /** Writes the heading. */
    public CsvWriter(Appendable out, List<Column> columns) {
        this.out = out;
        this.columns = List.copyOf(columns);
        print(out, columns.stream().map(Column::name).toArray());
    }

    /** Writes a row; throws {@link UncheckedIOException} if it cannot. */
    public void write(List<String> cells) {
        print(
                out,
                IntStream.range(0, columns.size())
                        .mapToObj(at -> guarded(columns.get(at), cells.get(at)))
                        .toArray());
        rows++;
    }

    /** Writes a row of any length, with every cell as text. */
    public static void writeText(Appendable out, List<String> cells) {
        print(out, cells.stream().map(CellEscapes::add).toArray());
    }

    public int rows() {
        return rows;
    }

    private static String guarded(Column column, String cell) {
        return column.use() == Column.Use.SIGNED_NUMBER
                        && NEGATIVE.matcher(cell).matches()
                ? cell
                : CellEscapes.add(cell);
    }

    private static void print(Appendable out, Object[] cells) {
        try {
            FORMAT.printRecord(out, cells);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
