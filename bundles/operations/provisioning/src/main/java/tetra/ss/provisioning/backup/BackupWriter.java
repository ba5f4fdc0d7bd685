package tetra.ss.provisioning.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Mni;
import tetra.ss.provisioning.csv.CsvWriter;
import tetra.ss.provisioning.rows.GrantRows;

/** Writes a snapshot as the archive that {@link Manifest} describes, a row at a time. */
final class BackupWriter {
    private final ZipOutputStream zip;
    private final DataOutputStream out;
    private final SortedSet<String> tables = new TreeSet<>();
    private final SortedMap<String, AuditHead> heads = new TreeMap<>();
    private long rows;

    BackupWriter(OutputStream file) {
        zip = new ZipOutputStream(file);
        zip.setLevel(Deflater.BEST_SPEED);
        out = new DataOutputStream(new BufferedOutputStream(zip));
    }

    void addGrants(List<Grant> grants, GrantRows kind) throws IOException {
        begin(Manifest.GRANTS);

        StringBuilder csv = new StringBuilder();
        CsvWriter writer = new CsvWriter(csv, kind.columns());
        grants.forEach(grant -> writer.write(kind.cells(kind.terms(grant))));
        write(csv.toString().getBytes(UTF_8));
    }

    void add(Snapshot snapshot) throws IOException {
        // Core's tables are the grants, which go through their book, and what describes one running node.
        for (String table : snapshot.tableNames()) {
            if (!table.startsWith("core.")) {
                tables.add(table);
                begin(Manifest.TABLES + table);
                snapshot.rows(table, this::writeRow);
            }
        }
        for (String journal : snapshot.journalNames()) {
            Optional<String> node = Store.nodeOf(AuditTrail.JOURNAL, journal);
            if (node.isPresent()) {
                addChain(snapshot, journal, node.get());
            }
        }
    }

    /** Ends the archive, and returns how many rows it holds. */
    long finish(Mni network, Instant made, Set<String> claimed) throws IOException {
        // Empty ones too: restoring such a table removes later rows, which takes its service.
        for (String table : new TreeSet<>(claimed)) {
            if (tables.add(table)) {
                begin(Manifest.TABLES + table);
            }
        }
        begin(Manifest.ENTRY);
        new Manifest(network, made, tables, claimed, heads).write(out);
        out.flush();
        zip.finish();
        return rows;
    }

    private void addChain(Snapshot snapshot, String journal, String node) throws IOException {
        begin(Manifest.AUDIT + node);
        AtomicReference<String> last = new AtomicReference<>("");
        snapshot.records(journal, (number, line) -> {
            write((line + "\n").getBytes(UTF_8));
            last.set(line);
        });
        heads.put(node, AuditHead.of(AuditRecord.parse(requireNonNull(last.get()))));
    }

    private void writeRow(long key, byte[] value) {
        write(ByteBuffer.allocate(Long.BYTES + Integer.BYTES + value.length)
                .putLong(key)
                .putInt(value.length)
                .put(value)
                .array());
        rows++;
    }

    private void write(byte[] bytes) {
        try {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void begin(String entry) throws IOException {
        out.flush();
        zip.putNextEntry(new ZipEntry(entry));
    }
}
