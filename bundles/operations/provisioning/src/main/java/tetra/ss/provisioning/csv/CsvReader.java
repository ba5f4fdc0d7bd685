package tetra.ss.provisioning.csv;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import tetra.ss.api.provisioning.Column;
import tetra.ss.codec.text.Printable;

/**
 * Turns bytes into rows, one at a time. Whatever is wrong with the bytes is an {@link IllegalArgumentException} that
 * names the cause, after which the file cannot be read on.
 */
public final class CsvReader implements Closeable {
    static final int MAX_ROW_CHARS = 1 << 20;

    /** Twice what a sheet can have. */
    private static final int MAX_EMPTY_ROWS = 1 << 21;

    private static final int MAX_BYTE_ORDER_MARKS = 16;
    private static final int MAX_HEADING_OFFSET = 1 << 17;
    private static final int MAX_COLUMNS_NOTED = 10;

    /**
     * A row that is not empty.
     *
     * @param number counted from 1 at the top of the file, empty rows included
     * @param cells by column, as far as the row reaches; still with their guards
     * @param overlong whether there is text to the right of the last heading
     */
    public record Line(long number, Map<String, String> cells, boolean overlong) {}

    private final List<Column> columns;
    private final Charset encoding;
    private final Heading heading;
    private final CSVParser parser;
    private final Iterator<CSVRecord> records;
    private long row;
    private long passedOver;
    private long readForRow;

    /** @param stated the encoding, if the operator has named one */
    public CsvReader(ByteSource source, List<Column> columns, Optional<Charset> stated) throws IOException {
        this.columns = List.copyOf(columns);
        encoding = Encodings.of(source, stated);
        // Bytes that are not text become U+FFFD, which CellEscapes refuses with the cell's row and column.
        BufferedReader text = new BufferedReader(new InputStreamReader(source.open(), encoding));
        try {
            heading = Heading.find(startOf(text), columns);
            if (text.skip(heading.offset()) != heading.offset()) {
                throw new IOException("the file changed while it was read");
            }
            parser = CSVParser.parse(
                    new Bounded(text), Heading.format(heading.separator()).get());
        } catch (IOException | RuntimeException e) {
            text.close();
            throw e;
        }
        records = parser.iterator();
        row = heading.row() - 1;
    }

    /** Returns the next row, passing over empty ones and the heading wherever it is repeated. */
    public Optional<Line> next() throws IOException {
        while (hasRecord()) {
            List<String> cells = Arrays.asList(records.next().values());
            if (!cells.stream().allMatch(CellEscapes::isBlank) && !isHeading(cells)) {
                return Optional.of(line(cells));
            }
            if (++passedOver > MAX_EMPTY_ROWS) {
                throw new IllegalArgumentException("row " + row + ": more than " + MAX_EMPTY_ROWS + " rows are empty");
            }
        }
        return Optional.empty();
    }

    /** Says what was assumed or left out. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (encoding.equals(Encodings.WINDOWS_1252)) {
            notes.add("read as Windows-1252; for another code page, add: encoding NAME");
        }
        List<String> ignored = heading.names().stream()
                .filter(name ->
                        !name.isEmpty() && columns.stream().map(Column::name).noneMatch(name::equals))
                .limit(MAX_COLUMNS_NOTED)
                .map(Printable::excerpt)
                .toList();
        if (!ignored.isEmpty()) {
            notes.add("ignored columns: " + String.join(", ", ignored));
        }
        return notes;
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }

    private boolean hasRecord() throws IOException {
        row++;
        readForRow = 0;
        try {
            return records.hasNext();
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof CSVException) {
                throw new IllegalArgumentException(
                        "row " + row + ": a quoted cell is not closed, or text follows its closing quote", e);
            }
            throw requireNonNull(e.getCause());
        }
    }

    private boolean isHeading(List<String> cells) {
        return CellEscapes.trim(cells.get(0)).equalsIgnoreCase(heading.names().get(0))
                && Heading.namesIn(cells).equals(heading.names());
    }

    private Line line(List<String> cells) {
        Map<String, String> byColumn = new HashMap<>();
        for (Column column : columns) {
            int at = heading.names().indexOf(column.name());
            if (at >= 0 && at < cells.size()) {
                byColumn.put(column.name(), cells.get(at));
            }
        }
        int width = heading.names().size();
        return new Line(
                row,
                byColumn,
                cells.size() > width && !cells.stream().skip(width).allMatch(CellEscapes::isBlank));
    }

    /** Passes over byte-order marks, and returns what follows without using it up. */
    private static String startOf(BufferedReader text) throws IOException {
        int marks = 0;
        do {
            text.mark(MAX_HEADING_OFFSET + 1);
        } while (text.read() == '\uFEFF' && ++marks <= MAX_BYTE_ORDER_MARKS);
        text.reset();
        char[] start = new char[MAX_HEADING_OFFSET];
        int length = Math.max(0, text.read(start));
        for (int read = length; read > 0 && length < start.length; length += Math.max(0, read)) {
            read = text.read(start, length, start.length - length);
        }
        text.reset();
        return new String(start, 0, length);
    }

    /** Keeps a quote that is never closed from drawing the whole file into one cell. */
    private final class Bounded extends FilterReader {
        Bounded(Reader text) {
            super(text);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            if (readForRow > MAX_ROW_CHARS) {
                throw new IllegalArgumentException(
                        "row " + row + ": longer than " + MAX_ROW_CHARS + " characters; is a quote left open?");
            }
            int read = super.read(buffer, offset, length);
            readForRow += read;
            return read;
        }
    }
}
