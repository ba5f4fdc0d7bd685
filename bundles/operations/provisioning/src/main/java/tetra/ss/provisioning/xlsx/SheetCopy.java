package tetra.ss.provisioning.xlsx;

import static java.util.stream.Collectors.joining;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import tetra.ss.codec.text.Printable;
import tetra.ss.provisioning.csv.ByteSource;
import tetra.ss.provisioning.csv.CsvCell;
import tetra.ss.provisioning.files.OperatorFiles;

/**
 * One sheet of an {@code .xlsx} workbook, as a temporary CSV file in UTF-8 with the same row numbers. So a workbook is
 * read by the rules of CSV, and its texts have left the heap before the import's changes fill it.
 */
public final class SheetCopy implements ByteSource, Closeable {
    private static final byte[] ZIP = {'P', 'K', 3, 4};
    private static final int MAX_SHEET_ROWS = 1 << 20;
    private static final int MAX_CHARS = 512 << 20;
    private static final int FIRST_ROWS = 100;
    private static final int FIRST_CHARS = 1 << 17;
    private static final int MAX_SHEETS_LISTED = 10;

    private final Path copy;
    private final List<String> notes = new ArrayList<>();
    private int withoutValues;

    /**
     * Whatever is wrong with the workbook is an {@link IllegalArgumentException}.
     *
     * @param hasHeading is given a sheet's first rows, if there are several sheets and none is named
     */
    public SheetCopy(Path workbook, Optional<String> name, Predicate<String> hasHeading) throws IOException {
        copy = Files.createTempFile("tetra-ss", ".csv");
        boolean whole = false;
        try (Writer out = Files.newBufferedWriter(copy)) {
            read(workbook, name, hasHeading, out);
            whole = true;
        } finally {
            if (!whole) {
                close();
            }
        }
    }

    public static boolean isArchive(ByteSource file) throws IOException {
        try (InputStream in = file.open()) {
            return Arrays.equals(in.readNBytes(ZIP.length), ZIP);
        }
    }

    public List<String> notes() {
        return notes;
    }

    @Override
    public InputStream open() throws IOException {
        return Files.newInputStream(copy);
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(copy);
    }

    private void read(Path file, Optional<String> name, Predicate<String> hasHeading, Writer out) {
        try {
            WorkbookLimits.check(file, Runtime.getRuntime().maxMemory());
            try (ReadableWorkbook workbook = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
                List<Sheet> sheets = workbook.getSheets().toList();
                Sheet sheet = name.isPresent() ? named(sheets, name.get()) : choose(sheets, hasHeading);
                withoutValues = 0;
                if (!write(sheet, out, MAX_SHEET_ROWS, MAX_CHARS)) {
                    throw new Refused("the sheet is too large; split it");
                }
                if (sheets.size() > 1) {
                    notes.add("read sheet " + Printable.excerpt(sheet.getName()) + " of " + sheets.size());
                }
                if (withoutValues > 0) {
                    notes.add("rows passed over, since they hold only formulas without a value: " + withoutValues);
                }
            }
        } catch (Refused e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            if (String.valueOf(e.getMessage()).equals("Unknown cell type : d")) {
                throw new Refused(
                        "it has dates in the form of Strict Open XML; save it as a plain .xlsx workbook, or as CSV");
            }
            throw new Refused("the workbook is damaged or cannot be read ("
                    + Printable.excerpt(OperatorFiles.describe(e)) + "); save it again as .xlsx or CSV");
        }
    }

    private static Sheet named(List<Sheet> sheets, String name) {
        return sheets.stream()
                .filter(sheet -> sheet.getName().strip().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() ->
                        new Refused("there is no sheet " + Printable.excerpt(name) + "; there are " + list(sheets)));
    }

    private Sheet choose(List<Sheet> sheets, Predicate<String> hasHeading) throws IOException {
        List<Sheet> filled = new ArrayList<>();
        List<Sheet> headed = new ArrayList<>();
        for (Sheet sheet : sheets) {
            StringBuilder start = new StringBuilder();
            if (sheet.getVisibility() == SheetVisibility.VISIBLE) {
                write(sheet, start, FIRST_ROWS, FIRST_CHARS);
            }
            if (!start.isEmpty()) {
                filled.add(sheet);
                if (hasHeading.test(start.toString())) {
                    headed.add(sheet);
                }
            }
        }
        if (headed.isEmpty() && filled.size() > 1) {
            throw new Refused(
                    "none of the sheets " + list(filled) + " has the columns that are needed; name one, as in: sheet "
                            + Printable.excerpt(filled.get(0).getName()));
        }
        List<Sheet> candidates = headed.isEmpty() ? filled : headed;
        if (candidates.size() > 1) {
            throw new Refused("several sheets could be meant: " + list(candidates) + "; say which, as in: sheet "
                    + Printable.excerpt(candidates.get(0).getName()));
        }
        return candidates.stream()
                .findFirst()
                .orElseThrow(() -> new Refused("no visible sheet has anything in its first " + FIRST_ROWS + " rows"));
    }

    /** Tells whether the whole sheet was within the limits. */
    private boolean write(Sheet sheet, Appendable out, int maxRows, int maxChars) throws IOException {
        int written = 0;
        long chars = 0;
        try (Stream<Row> rows = sheet.openStream()) {
            for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
                Row row = each.next();
                List<String> cells = row.stream().map(SheetCells::text).toList();
                chars += cells.stream().mapToLong(cell -> cell.length() + 1L).sum();
                if (row.getRowNum() > maxRows || chars > maxChars) {
                    return false;
                }
                if (cells.stream().allMatch(cell -> cell.isEmpty() || cell.equals(CsvCell.NO_VALUE))) {
                    withoutValues += cells.contains(CsvCell.NO_VALUE) ? 1 : 0;
                    continue;
                }
                while (++written < row.getRowNum()) {
                    out.append("\r\n");
                }
                CSVFormat.RFC4180.printRecord(out, cells.toArray());
            }
        }
        return true;
    }

    private static String list(List<Sheet> sheets) {
        return sheets.stream()
                .limit(MAX_SHEETS_LISTED)
                .map(sheet -> Printable.excerpt(sheet.getName()))
                .collect(joining(", "));
    }

    /** Our own words, as opposed to the library's exceptions of the same type. */
    static final class Refused extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        Refused(String message) {
            super(message);
        }
    }
}
