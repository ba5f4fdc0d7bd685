package tetra.ss.provisioning.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.grant.Grant;
import tetra.ss.codec.text.Printable;
import tetra.ss.provisioning.csv.CsvCell;
import tetra.ss.provisioning.csv.CsvReader;
import tetra.ss.provisioning.rows.GrantRows;

/** A back-up whose every entry has passed its checksum. What is wrong with it is an {@link IllegalArgumentException}. */
public final class BackupFile implements Closeable {
    private static final int LONGEST_VALUE = 64 << 20;
    private static final int LONGEST_CONTENTS = 1 << 20;

    private final ZipFile zip;
    private final Contents contents;

    public BackupFile(Path file) throws IOException {
        try {
            zip = new ZipFile(file.toFile());
        } catch (ZipException | EOFException e) {
            throw new IllegalArgumentException("it is not a back-up, or it is cut short or damaged", e);
        }
        try {
            ZipEntry own = zip.getEntry(Contents.ENTRY);
            if (own == null) {
                throw new IllegalArgumentException("it is not a back-up of this product");
            }
            verify(Contents.ENTRY);
            try (InputStream in = open(Contents.ENTRY)) {
                contents = Contents.read(in.readNBytes(LONGEST_CONTENTS));
            }
            for (String entry : contents.entries()) {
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

    Contents contents() {
        return contents;
    }

    List<Grant> grants(GrantRows kind) throws IOException {
        List<Grant> grants = new ArrayList<>();
        try (CsvReader reader = new CsvReader(() -> open(Contents.GRANTS), kind.columns(), Optional.of(UTF_8))) {
            for (Optional<CsvReader.Line> line = reader.next(); line.isPresent(); line = reader.next()) {
                Map<String, String> cells = line.get().cells();
                grants.add(
                        kind.read(column -> new CsvCell(column, cells.getOrDefault(column, ""), contents.network())));
            }
        } catch (IllegalArgumentException e) {
            throw damaged(Contents.GRANTS, e);
        }
        return grants;
    }

    /** @param table one that the contents list */
    boolean isEmpty(String table) {
        return zip.getEntry(Contents.TABLES + table).getSize() == 0;
    }

    /** Returns a table's rows, which are none if the back-up lacks it. */
    Cursor rows(String table) throws IOException {
        String entry = Contents.TABLES + table;
        return new Cursor(entry, contents.tables().contains(table) ? open(entry) : InputStream.nullInputStream());
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    private InputStream open(String entry) throws IOException {
        return new BufferedInputStream(zip.getInputStream(zip.getEntry(entry)));
    }

    /** {@link ZipFile} does not check an entry's checksum by itself. */
    private void verify(String name) throws IOException {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
            throw damaged(name, null);
        }
        try (CheckedInputStream in = new CheckedInputStream(open(name), new CRC32())) {
            if (in.transferTo(OutputStream.nullOutputStream()) != entry.getSize()
                    || in.getChecksum().getValue() != entry.getCrc()) {
                throw damaged(name, null);
            }
        } catch (ZipException | EOFException e) {
            throw damaged(name, e);
        }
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
            if (length < 0 || length > LONGEST_VALUE || (hasRow() && head.getLong(0) <= key)) {
                throw damaged(entry, null);
            }
            key = head.getLong(0);
            value = in.readNBytes(length);
            if (value.length < length) {
                throw damaged(entry, null);
            }
        }
    }
}
