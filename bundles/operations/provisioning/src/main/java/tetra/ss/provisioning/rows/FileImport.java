package tetra.ss.provisioning.rows;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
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

/** One run through one file. It holds a slice of the rows at a time; the kind holds their changes. */
public final class FileImport {
    public static final int ROWS_PER_PROGRESS = 100_000;

    private static final int MAX_ROWS = 2_000_000;
    private static final int MAX_FAULTS = 20;
    private static final int ROWS_PER_SLICE = 500;
    private static final int CHARS_PER_SLICE = 1 << 20;

    private final Mni home;
    private final Provisioning.Options options;
    private final DuplicateIndex duplicates = new DuplicateIndex();
    private final SortedMap<Long, String> faults = new TreeMap<>();
    private int rows;
    private int changed;
    private int deleting;

    public FileImport(Mni home, Provisioning.Options options) {
        this.home = home;
        this.options = options;
    }

    /** Checks every row; throws {@link IllegalArgumentException} with a line for each of the first faults. */
    public Provisioning.Report check(ByteSource file, List<Column> columns, RowKind.Import into) throws IOException {
        try (CsvReader reader = new CsvReader(file, columns, options.encoding())) {
            List<Row> slice = new ArrayList<>();
            boolean more = true;
            while (more && faults.size() <= MAX_FAULTS) {
                slice.clear();
                more = fill(slice, reader);
                take(slice, into);
                if (more && rows % ROWS_PER_PROGRESS == 0) {
                    options.progress().accept(rows + " rows checked");
                }
            }
            if (!faults.isEmpty()) {
                throw new IllegalArgumentException(
                        faults.values().stream().limit(MAX_FAULTS).collect(joining("\n"))
                                + (faults.size() > MAX_FAULTS
                                        ? "\nand more; only the first " + MAX_FAULTS + " are shown"
                                        : ""));
            }
            List<String> notes = new ArrayList<>(reader.notes());
            notes.addAll(into.notes());
            if (deleting > 0) {
                notes.add(0, "deletions among the changes: " + deleting);
            }
            return new Provisioning.Report(rows, changed, notes);
        }
    }

    private void take(List<Row> slice, RowKind.Import into) {
        try {
            into.take(List.copyOf(slice));
        } catch (RefusedException e) {
            throw e.reason() == Refusal.BUSY
                    ? new RefusedException(Refusal.BUSY, "within its first " + rows + " rows, " + e.getMessage())
                    : e;
        }
    }

    /** Tells whether there may be more. */
    private boolean fill(List<Row> slice, CsvReader reader) throws IOException {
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
                Row row = new FileRow(line.get());
                chars += line.get().cells().values().stream()
                        .mapToInt(String::length)
                        .sum();
                if (line.get().overlong()) {
                    row.refuse("there are more cells than headings; put quotes round a cell that holds the separator");
                } else {
                    slice.add(row);
                }
            } while (rows % ROWS_PER_SLICE != 0 && chars < CHARS_PER_SLICE);
            return true;
        } catch (IllegalArgumentException unreadable) {
            faults.put(Long.MAX_VALUE, String.valueOf(unreadable.getMessage()));
            return false;
        }
    }

    private final class FileRow implements Row {
        private final CsvReader.Line line;

        FileRow(CsvReader.Line line) {
            this.line = line;
        }

        @Override
        public Cell cell(String column) {
            return new CsvCell(column, line.cells().getOrDefault(column, ""), home);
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
            faults.putIfAbsent(line.number(), "row " + line.number() + ": " + Printable.escape(cause));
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
