package tetra.ss.provisioning.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.store.HeapBudget;
import tetra.ss.codec.text.Printable;
import tetra.ss.provisioning.csv.CsvCell;
import tetra.ss.provisioning.csv.CsvReader;
import tetra.ss.provisioning.rows.GrantRows;

/** A back-up whose every entry has passed its checksum. What is wrong with it is an {@link IllegalArgumentException}. */
public final class BackupFile implements Closeable {
    /** A value is copied several times while it is checked. The largest polygon has 4 MB. */
    private static final long MAX_VALUE_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 32);

    /** No back-up packs better, and a file that does could take hours to unpack. */
    private static final int MAX_PACKING_RATIO = 500;

    private static final int MAX_RECORD_LENGTH = 1_000;
    private static final int BYTES_PER_GRANT = 400;
    private static final int MAX_MANIFEST_BYTES = 1 << 20;

    private final ZipFile zip;
    private final long fileBytes;
    private final Manifest manifest;

    public BackupFile(Path file) throws IOException {
        fileBytes = Files.size(file);
        try {
            zip = new ZipFile(file.toFile());
        } catch (ZipException | EOFException e) {
            throw new IllegalArgumentException("it is not a back-up, or it is cut short or damaged", e);
        }
        try {
            ZipEntry own = zip.getEntry(Manifest.ENTRY);
            if (own == null) {
                throw new IllegalArgumentException("it is not a back-up of this product");
            }
            verify(Manifest.ENTRY);
            try (InputStream in = open(Manifest.ENTRY)) {
                manifest = Manifest.read(in.readNBytes(MAX_MANIFEST_BYTES));
            }
            for (String entry : manifest.entries()) {
                verify(entry);
            }
        } catch (IOException | RuntimeException e) {
            zip.close();
            throw e;
        }
    }

    static IllegalArgumentException damaged(String entry, @Nullable Exception cause) {
        return new IllegalArgumentException("it is damaged in " + Printable.excerpt(entry), cause);
    }

    Manifest manifest() {
        return manifest;
    }

    List<GrantRows.Terms> grants(GrantRows kind, HeapBudget budget) throws IOException {
        List<GrantRows.Terms> grants = new ArrayList<>();
        try (CsvReader reader = new CsvReader(() -> open(Manifest.GRANTS), kind.columns(), Optional.of(UTF_8))) {
            for (Optional<CsvReader.Line> line = reader.next(); line.isPresent(); line = reader.next()) {
                budget.addBytes(BYTES_PER_GRANT);
                budget.check();
                Map<String, String> cells = line.get().cells();
                grants.add(
                        kind.read(column -> new CsvCell(column, cells.getOrDefault(column, ""), manifest.network())));
            }
        } catch (IllegalArgumentException e) {
            throw damaged(Manifest.GRANTS, e);
        }
        return grants;
    }

    /** Passes on a node's audit records, and returns the reader's answer. */
    long chain(String node, ToLongFunction<Iterator<String>> reader) throws IOException {
        try (InputStream in = open(Manifest.AUDIT + node)) {
            return reader.applyAsLong(Stream.generate(() -> nextLine(in))
                    .takeWhile(line -> !line.isEmpty())
                    .iterator());
        }
    }

    /** @param table one that the manifest lists */
    boolean isEmpty(String table) {
        return zip.getEntry(Manifest.TABLES + table).getSize() == 0;
    }

    /** Returns a table's rows, which are none if the back-up lacks it. */
    Cursor rows(String table) throws IOException {
        String entry = Manifest.TABLES + table;
        return new Cursor(entry, manifest.tables().contains(table) ? open(entry) : InputStream.nullInputStream());
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    /** Returns an empty line only at the end. A line that is too long for a record is cut. */
    private static String nextLine(InputStream in) {
        StringBuilder line = new StringBuilder();
        try {
            for (int next = in.read(); next >= 0 && (next != '\n' || line.isEmpty()); next = in.read()) {
                if (next != '\n' && line.length() < MAX_RECORD_LENGTH) {
                    line.append((char) next);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return line.toString();
    }

    private InputStream open(String entry) throws IOException {
        return new BufferedInputStream(zip.getInputStream(zip.getEntry(entry)));
    }

    /** {@link ZipFile} does not check an entry's checksum by itself. */
    private void verify(String name) throws IOException {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null || entry.getSize() > maxSize(entry)) {
            throw damaged(name, null);
        }
        try (CheckedInputStream in = new CheckedInputStream(open(name), new CRC32())) {
            in.skipNBytes(entry.getSize());
            if (in.read() >= 0 || in.getChecksum().getValue() != entry.getCrc()) {
                throw damaged(name, null);
            }
        } catch (ZipException | EOFException e) {
            throw damaged(name, e);
        }
    }

    private long maxSize(ZipEntry entry) {
        long packed = Math.min(entry.getCompressedSize(), fileBytes);
        return MAX_MANIFEST_BYTES + (entry.getName().equals(Manifest.ENTRY) ? 0 : MAX_PACKING_RATIO * packed);
    }

    /** Goes through a table's rows by ascending key. It starts before the first. */
    static final class Cursor implements Closeable {
        private final String entry;
        private final InputStream in;
        private long key;
        private byte @Nullable [] value;

        private Cursor(String entry, InputStream in) {
            this.entry = entry;
            this.in = in;
        }

        boolean hasRow() {
            return value != null;
        }

        long key() {
            return key;
        }

        byte[] value() {
            return requireNonNull(value);
        }

        void advance() {
            try {
                ByteBuffer head = ByteBuffer.wrap(in.readNBytes(Long.BYTES + Integer.BYTES));
                if (head.hasRemaining()) {
                    read(head);
                } else {
                    value = null;
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void close() throws IOException {
            in.close();
        }

        private void read(ByteBuffer head) throws IOException {
            int length = head.remaining() < Long.BYTES + Integer.BYTES ? -1 : head.getInt(Long.BYTES);
            if (length < 0 || (hasRow() && head.getLong(0) <= key)) {
                throw damaged(entry, null);
            }
            if (length > MAX_VALUE_BYTES) {
                throw new IllegalArgumentException("it is damaged in " + Printable.excerpt(entry) + ", or a row of "
                        + length + " bytes needs a larger heap");
            }
            key = head.getLong(0);
            value = in.readNBytes(length);
            if (value.length < length) {
                throw damaged(entry, null);
            }
        }
    }
}
