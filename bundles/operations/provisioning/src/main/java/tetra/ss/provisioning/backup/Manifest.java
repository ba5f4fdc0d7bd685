package tetra.ss.provisioning.backup;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;

/**
 * What a back-up says of itself. The file is a ZIP archive of this, {@code grants.csv}, a {@code tables/NAME} for each
 * table, and an {@code audit/NODE} for each chain of the trail, as {@code audit:export} writes it.
 *
 * @param claimed the tables that a service offered to restore when the back-up was made
 * @param heads where each node's chain ended
 */
record Manifest(
        Mni network, Instant made, SortedSet<String> tables, Set<String> claimed, SortedMap<String, AuditHead> heads) {
    static final String ENTRY = "tetra-ss-backup.properties";
    static final String GRANTS = "grants.csv";
    static final String TABLES = "tables/";
    static final String AUDIT = "audit/";

    private static final int FORMAT = 1;
    private static final String CLAIMED = "claimed";

    /** Throws {@link IllegalArgumentException} for what this release cannot read. */
    static Manifest read(byte[] bytes) throws IOException {
        Properties read = new Properties();
        read.load(new ByteArrayInputStream(bytes));
        String format = read.getProperty("format", "");
        if (!format.equals(Integer.toString(FORMAT))) {
            throw new IllegalArgumentException("it has format " + Printable.excerpt(format)
                    + ", from a newer release; this one reads format " + FORMAT);
        }
        try {
            SortedMap<String, String> tables = under(TABLES, read);
            SortedMap<String, AuditHead> heads = new TreeMap<>();
            under(AUDIT, read).forEach((node, head) -> heads.put(node, AuditHead.parse(head)));
            return new Manifest(
                    Mni.parse(read.getProperty("network", "")),
                    Instant.parse(read.getProperty("made", "")),
                    new TreeSet<>(tables.keySet()),
                    tables.keySet().stream()
                            .filter(table -> CLAIMED.equals(tables.get(table)))
                            .collect(Collectors.toSet()),
                    heads);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw BackupFile.damaged(ENTRY, e);
        }
    }

    void write(OutputStream out) throws IOException {
        Properties written = new Properties();
        written.setProperty("format", Integer.toString(FORMAT));
        written.setProperty("network", network.toString());
        written.setProperty("made", made.toString());
        tables.forEach(table -> written.setProperty(TABLES + table, claimed.contains(table) ? CLAIMED : "unclaimed"));
        heads.forEach((node, head) -> written.setProperty(AUDIT + node, head.toString()));
        written.store(out, null);
    }

    /** Returns every other entry that the archive must have. */
    List<String> entries() {
        return Stream.of(
                        Stream.of(GRANTS),
                        tables.stream().map(TABLES::concat),
                        heads.keySet().stream().map(AUDIT::concat))
                .flatMap(names -> names)
                .toList();
    }

    private static SortedMap<String, String> under(String prefix, Properties properties) {
        SortedMap<String, String> found = new TreeMap<>();
        properties.stringPropertyNames().stream()
                .filter(name -> name.startsWith(prefix))
                .forEach(name -> found.put(name.substring(prefix.length()), properties.getProperty(name)));
        return found;
    }
}
