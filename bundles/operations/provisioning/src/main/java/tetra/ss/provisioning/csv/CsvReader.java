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
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    public static final String MCC = "mcc";
    public static final String MNC = "mnc";
    public static final String NETWORK = "network";

    /** Any file may say in these which network a row is about. */
    static final List<String> NETWORK_COLUMNS = List.of(MCC, MNC, NETWORK);

    static final int MAX_ROW_CHARS = 1 << 20;

    /** Twice what a sheet can have. */
    private static final int MAX_EMPTY_ROWS = 1 << 21;

    private static final int MAX_BYTE_ORDER_MARKS = 16;
    private static final int MAX_HEADING_OFFSET = 1 << 17;

    /**
     * A row that is not empty.
     *
     * @param number counted from 1 at the top of the file, empty rows included
     * @param cells by column, as far as the row reaches; still with their guards
     * @param all every cell, in the file's order
     * @param overlong whether there is text to the right of the last heading
     */
    public record Line(long number, Map<String, String> cells, List<String> all, boolean overlong) {
        public int length() {
            return all.stream().mapToInt(String::length).sum() + all.size();
        }
    }

    private final boolean fromSheet;
    private final Charset encoding;
    private final Heading heading;
    private final CSVParser parser;
    private final Iterator<CSVRecord> records;
    private long row;
    private long passedOver;
    private long readForRow;

    /** @param stated the encoding, if the operator has named one */
    public CsvReader(ByteSource source, List<Column> columns, Optional<Charset> stated) throws IOException {
        this(source, columns, stated, Map.of(), false);
    }

    /**
     * Reads with the operator's word on the columns.
     *
     * @param fromSheet whether the bytes are a workbook's sheet, whose rows have no end
     */
    public CsvReader(
            ByteSource source,
            List<Column> columns,
            Optional<Charset> stated,
            Map<String, String> where,
            boolean fromSheet)
            throws IOException {
        this.fromSheet = fromSheet;
        encoding = Encodings.of(source, stated);
        // Bytes that are not text become U+FFFD, which CellEscapes refuses with the cell's row and column.
        BufferedReader text = new BufferedReader(new InputStreamReader(source.open(), encoding));
        try {
            heading = Heading.find(startOf(text), finder(columns, where));
            if (text.skip(heading.first().offset()) != heading.first().offset()) {
                throw new IOException("the file changed while it was read");
            }
            parser = CSVParser.parse(
                    new Bounded(text),
                    Heading.format(heading.first().separator()).get());
        } catch (IOException | RuntimeException e) {
            text.close();
            throw e;
        }
        records = parser.iterator();
        row = heading.first().number() - 1;
    }

    /** Tells whether the first rows of a sheet have a heading for these columns. */
    public static boolean hasHeading(String start, List<Column> columns, Map<String, String> where) {
        try {
            return Heading.isIn(start, finder(columns, where));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the file's own headings or, if it has none, those of the columns that are read. */
    public List<String> headings() {
        if (!heading.names().isEmpty()) {
            return heading.names();
        }
        String[] names = new String[heading.first().cells().size()];
        Arrays.fill(names, "");
        heading.positions().entrySet().stream()
                .filter(column -> column.getValue() < names.length)
                .forEach(column -> names[column.getValue()] = column.getKey());
        return List.of(names);
    }

    /** Returns the next row, passing over empty ones and the heading wherever it is repeated. */
    public Optional<Line> next() throws IOException {
        while (hasRecord()) {
            List<String> cells = Arrays.asList(records.next().values());
            if (!cells.stream().allMatch(CellEscapes::isBlank) && !heading.isRepeatedBy(cells)) {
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
        List<String> notes = new ArrayList<>(heading.notes());
        if (encoding.equals(Encodings.WINDOWS_1252)) {
            notes.add("read as Windows-1252; for another code page, add: encoding NAME");
        }
        List<String> names = heading.names();
        heading.positions().entrySet().stream()
                .filter(column -> column.getValue() < names.size())
                .filter(column ->
                        !ColumnFinder.key(names.get(column.getValue())).equals(ColumnFinder.key(column.getKey())))
                .sorted(Map.Entry.comparingByValue())
                .forEach(column -> notes.add(
                        "read column " + Printable.excerpt(names.get(column.getValue())) + " as " + column.getKey()));
        String ignored = ColumnFinder.list(IntStream.range(0, names.size())
                .filter(at -> !heading.positions().containsValue(at))
                .mapToObj(names::get)
                .toList());
        if (!ignored.isEmpty()) {
            notes.add("ignored columns: " + ignored);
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

    private static ColumnFinder finder(List<Column> columns, Map<String, String> where) {
        Stream<Column> network = NETWORK_COLUMNS.stream()
                .filter(name -> columns.stream().map(Column::name).noneMatch(name::equals))
                .map(Column::optional);
        return new ColumnFinder(Stream.concat(columns.stream(), network).toList(), where);
    }

    private Line line(List<String> cells) {
        Map<String, String> byColumn = new HashMap<>();
        heading.positions().forEach((column, at) -> {
            if (at < cells.size() || fromSheet) {
                byColumn.put(column, at < cells.size() ? cells.get(at) : "");
            }
        });
        int width = heading.first().cells().size();
        boolean overlong = cells.size() > width && !cells.stream().skip(width).allMatch(CellEscapes::isBlank);
        return new Line(row, byColumn, cells, overlong && !fromSheet);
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
