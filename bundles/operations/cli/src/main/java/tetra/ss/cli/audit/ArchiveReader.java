package tetra.ss.cli.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import tetra.ss.api.audit.ArchiveName;
import tetra.ss.api.audit.Archived;
import tetra.ss.api.audit.AuditRecord;

/** Reads the archived records that come before a trail's first. */
final class ArchiveReader {
    private static final int MAX_ENTRY_BYTES = 4 << 20;

    private long firstInTrail;
    private Optional<String> chain = Optional.empty();
    private long passedOn;

    /** Takes the trail's lines until it knows which files it needs, and returns whether to go on. */
    boolean survey(String line) {
        try {
            if (firstInTrail == 0 || line.contains("\tarchived chain ")) {
                AuditRecord record = AuditRecord.parse(line);
                firstInTrail = firstInTrail == 0 ? record.number() : firstInTrail;
                chain = chain.or(() -> Archived.in(record.event()).map(Archived::chain));
            }
        } catch (IllegalArgumentException expected) {
            // The verifier reports it.
        }
        return firstInTrail > 1 && chain.isEmpty();
    }

    void read(List<Path> folders, Verifier verifier) {
        Map<ArchiveName, Path> files =
                new TreeMap<>(Comparator.comparingLong(ArchiveName::first).thenComparingLong(ArchiveName::last));
        for (Path folder : folders) {
            String[] names = folder.toFile().list();
            for (String name : names == null ? new String[0] : names) {
                ArchiveName.parse(name)
                        .filter(file -> chain.equals(Optional.of(file.chain())))
                        .ifPresent(file -> files.put(file, folder.resolve(name)));
            }
        }
        files.forEach((name, file) -> {
            try {
                read(file, name.first(), verifier);
            } catch (IOException e) {
                verifier.fail("the archive file " + name + " cannot be read: " + e.getMessage());
            }
        });
    }

    /** Files overlap, with each other or with the store, after a store went back in time. */
    private void read(Path file, long first, Verifier verifier) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            long number = first;
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (entry.getName().startsWith(ArchiveName.RECORDS)) {
                    for (String line : lines(zip, entry)) {
                        if (number > passedOn && number < firstInTrail) {
                            verifier.accept(line);
                            passedOn = number;
                        }
                        number++;
                    }
                }
            }
        }
    }

    private static List<String> lines(ZipFile zip, ZipEntry entry) throws IOException {
        try (InputStream in = zip.getInputStream(entry)) {
            return new String(in.readNBytes(MAX_ENTRY_BYTES), UTF_8).lines().toList();
        }
    }
}
