package tetra.ss.provisioning.rows;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.provisioning.Cell;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;
import tetra.ss.provisioning.csv.ByteSource;
import tetra.ss.provisioning.csv.CsvCell;
import tetra.ss.provisioning.csv.CsvReader;
import tetra.ss.provisioning.xlsx.SheetCopy;

/** One run through one file. It holds a slice of the rows at a time; the kind holds their changes. */
public final class FileImport {
    public static final int ROWS_PER_PROGRESS = 100_000;

    private static final int MAX_ROWS = 2_000_000;
    private static final int ROWS_PREVIEWED = 5;
    private static final int ROWS_PER_SLICE = 500;
    private static final int CHARS_PER_SLICE = 1 << 20;
    private static final Pattern MNI = Pattern.compile("\\d{1,4}[-/:]\\d{1,5}");

    private final Mni home;
    private final Provisioning.Options options;
    private final Provisioning.Hints hints;
    private final List<Column> columns;
    private final RowKind.Import into;
    private final DuplicateIndex duplicates = new DuplicateIndex();
    private final List<FileRow> previewed = new ArrayList<>();
    private Optional<String> unreadable = Optional.empty();
    private int rows;
    private int changed;
    private int deleting;

    public FileImport(
            Mni home,
            Provisioning.Options options,
            Provisioning.Hints hints,
            List<Column> columns,
            RowKind.Import into) {
        this.home = home;
        this.options = options;
        this.hints = hints;
        this.columns = columns;
        this.into = into;
    }

    /** Checks every row; throws {@link IllegalArgumentException} with a line for each of the first faults. */
    public Provisioning.Report check(Path file, ByteSource bytes) throws IOException {
        Map<String, String> where = hints.columns();
        if (SheetCopy.isArchive(bytes)) {
            try (SheetCopy sheet =
                            new SheetCopy(file, hints.sheet(), start -> CsvReader.hasHeading(start, columns, where));
                    CsvReader reader =
                            new CsvReader(sheet, columns, Optional.of(StandardCharsets.UTF_8), where, true)) {
                return check(reader, sheet.notes());
            }
        }
        try (CsvReader reader = new CsvReader(bytes, columns, options.encoding(), where, false)) {
            if (hints.sheet().isPresent()) {
                throw new IllegalArgumentException("it is no workbook, so it has no sheets");
            }
            return check(reader, List.of());
        }
    }

    private Provisioning.Report check(CsvReader reader, List<String> earlierNotes) throws IOException {
        try (RejectedRows rejected = new RejectedRows(hints.rejectedRows(), reader.headings())) {
            for (boolean more = true; more; ) {
                List<FileRow> slice = new ArrayList<>();
                more = fill(slice, reader);
                take(slice, rejected);
                if (more && rows % ROWS_PER_PROGRESS == 0) {
                    options.progress().accept(rows + " rows checked");
                }
            }
            if (!rejected.isEmpty() || unreadable.isPresent()) {
                List<String> faults = rejected.report(rows);
                unreadable.ifPresent(faults::add);
                throw new IllegalArgumentException(String.join("\n", faults));
            }
        }
        List<String> notes = new ArrayList<>(earlierNotes);
        notes.addAll(reader.notes());
        notes.addAll(into.notes());
        if (deleting > 0) {
            notes.add(0, "deletions among the changes: " + deleting);
        }
        previewed.forEach(row -> notes.add(row.preview()));
        return new Provisioning.Report(rows, changed, notes);
    }

    private void take(List<FileRow> slice, RejectedRows rejected) throws IOException {
        try {
            into.take(slice.stream()
                    .filter(row -> row.fault == null)
                    .map(Row.class::cast)
                    .toList());
        } catch (RefusedException e) {
            throw e.reason() == Refusal.BUSY
                    ? new RefusedException(Refusal.BUSY, "within its first " + rows + " rows, " + e.getMessage())
                    : e;
        }
        for (FileRow row : slice) {
            if (row.fault != null) {
                rejected.add(row.line, row.fault);
            }
        }
    }

    /** Tells whether there may be more. */
    private boolean fill(List<FileRow> slice, CsvReader reader) throws IOException {
        try {
            int chars = 0;
            do {
                Optional<CsvReader.Line> line = reader.next();
                if (line.isEmpty()) {
                    return false;
                }
                if (++rows > MAX_ROWS) {
                    throw new IllegalArgumentException("the file has more than " + MAX_ROWS + " rows; split it");
                }
                FileRow row = new FileRow(line.get(), options.dryRun() && rows <= ROWS_PREVIEWED);
                chars += line.get().length();
                if (line.get().overlong()) {
                    row.refuse("there are more cells than headings; put quotes round a cell that holds the separator");
                }
                row.read(this::networkOf)
                        .filter(network -> !network.equals(home))
                        .ifPresent(network -> row.refuse(
                                "its MCC and MNC are those of network " + network + ", and this is " + home));
                slice.add(row);
                if (row.decoded != null) {
                    previewed.add(row);
                }
            } while (rows % ROWS_PER_SLICE != 0 && chars < CHARS_PER_SLICE);
            return true;
        } catch (IllegalArgumentException e) {
            unreadable = Optional.of(String.valueOf(e.getMessage()));
            return false;
        }
    }

    /** A bare SSI from another network's list would otherwise pass for one of ours. */
    private Mni networkOf(Row row) {
        // That heading is also used for a network's name.
        if (isStated(row, CsvReader.NETWORK)
                && MNI.matcher(row.cell(CsvReader.NETWORK).text()).matches()) {
            return Mni.parse(row.cell(CsvReader.NETWORK).text().replaceAll("[/:]", "-"));
        }
        if (!isStated(row, CsvReader.MCC) && !isStated(row, CsvReader.MNC)) {
            return home;
        }
        return new Mni(
                isStated(row, CsvReader.MCC) ? row.cell(CsvReader.MCC).whole() : home.mcc(),
                isStated(row, CsvReader.MNC) ? row.cell(CsvReader.MNC).whole() : home.mnc());
    }

    private boolean isStated(Row row, String column) {
        return row.has(column)
                && !row.cell(column).isEmpty()
                && columns.stream().map(Column::name).noneMatch(column::equals);
    }

    private final class FileRow implements Row {
        private final CsvReader.Line line;
        private final @Nullable Map<String, String> decoded;
        private @Nullable String fault;

        FileRow(CsvReader.Line line, boolean preview) {
            this.line = line;
            decoded = preview ? new HashMap<>() : null;
        }

        /** Shows each cell as the kind has read it. */
        String preview() {
            Map<String, String> readings = new HashMap<>(line.cells());
            if (decoded != null) {
                readings.putAll(decoded);
            }
            return columns.stream()
                    .map(Column::name)
                    .filter(readings::containsKey)
                    .map(column -> column + " " + Printable.excerpt(readings.getOrDefault(column, "")))
                    .collect(joining(", ", "row " + line.number() + ": ", ""));
        }

        @Override
        public Cell cell(String column) {
            return new CsvCell(column, line.cells().getOrDefault(column, ""), home, reading -> {
                if (decoded != null) {
                    decoded.put(column, reading);
                }
            });
        }

        @Override
        public boolean has(String column) {
            return line.cells().containsKey(column);
        }

        @Override
        public <T> Optional<T> read(Function<Row, T> reader) {
            try {
                return Optional.of(reader.apply(this));
            } catch (IllegalArgumentException e) {
                refuse(String.valueOf(e.getMessage()));
                return Optional.empty();
            }
        }

        @Override
        public boolean isFirstAbout(String subject, String value) {
            Optional<DuplicateIndex.Earlier> earlier = duplicates.enter(subject, value, Math.toIntExact(line.number()));
            earlier.filter(first -> !first.agrees())
                    .ifPresent(first -> refuse(subject + " differs from that in row " + first.row()));
            return earlier.isEmpty();
        }

        @Override
        public void refuse(String cause) {
            if (fault == null) {
                fault = Printable.escape(cause);
            }
        }

        @Override
        public void changes() {
            changed++;
        }

        @Override
        public void deletes() {
            changed++;
            deleting++;
        }
    }
}
