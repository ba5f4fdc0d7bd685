package tetra.ss.core.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import tetra.ss.api.audit.ArchiveName;

/**
 * An open {@linkplain ArchiveName archive file}. It has its records in blocks, so that a search unpacks few, and its own
 * {@link SegmentIndex} under {@code index/}. One thread uses it.
 */
final class ArchiveFile implements AutoCloseable {
    private static final int BLOCK = 256;
    private static final int BUCKETS = 31;
    private static final int MAX_ENTRY_BYTES = 4 << 20;
    private static final String INDEX = "index/";

    private final ArchiveName name;
    private final ZipFile zip;

    ArchiveFile(Path file, ArchiveName name) throws IOException {
        this.name = name;
        zip = new ZipFile(file.toFile());
    }

    /** Returns once the folder has a file of this name, synced, from which exactly these lines have been read back. */
    static void write(Path folder, ArchiveName name, List<String> lines) throws IOException {
        Path file = folder.resolve(name.toString());
        if (Files.notExists(file)) {
            Path draft = DurableFiles.draftFor(file);
            try {
                pack(draft, name, lines);
                compare(draft, name, lines);
                DurableFiles.publish(draft, file);
            } finally {
                Files.deleteIfExists(draft);
            }
        } else {
            // An earlier attempt wrote it, and did not get as far as its commit.
            compare(file, name, lines);
            DurableFiles.publish(file, file);
        }
        DurableFiles.syncFolderOf(folder);
    }

    /** Returns the offsets of the records that may match. */
    BitSet find(Lookup lookup) throws IOException {
        if (lookup.equals(Lookup.EVERYTHING)) {
            return SegmentIndex.all();
        }
        Map<Integer, String> parts = new HashMap<>();
        for (int part : SegmentIndex.partsFor(lookup, BUCKETS)) {
            if (part == SegmentIndex.HEADING || zip.getEntry(INDEX + part) != null) {
                parts.put(part, text(INDEX + part));
            }
        }
        return SegmentIndex.find(lookup, parts, BUCKETS);
    }

    /** @param numbers rising, and all within the file's */
    NavigableMap<Long, String> get(List<Long> numbers) throws IOException {
        NavigableMap<Long, String> found = new TreeMap<>();
        long blockStart = -1;
        String[] block = {};
        for (long number : numbers) {
            int offset = (int) ((number - name.first()) % BLOCK);
            if (number - offset != blockStart) {
                blockStart = number - offset;
                block = text(entryOf(blockStart)).split("\n", -1);
            }
            if (offset >= block.length - 1) {
                throw new IOException("it lacks record " + number);
            }
            found.put(number, block[offset]);
        }
        return found;
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    private static void pack(Path file, ArchiveName name, List<String> lines) throws IOException {
        SegmentIndex index = new SegmentIndex();
        IntStream.range(0, lines.size()).forEach(at -> index.add(at, lines.get(at)));
        try (ZipOutputStream out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            for (int at = 0; at < lines.size(); at += BLOCK) {
                out.putNextEntry(new ZipEntry(entryOf(name.first() + at)));
                out.write((String.join("\n", lines.subList(at, Math.min(lines.size(), at + BLOCK))) + "\n")
                        .getBytes(UTF_8));
            }
            for (Map.Entry<Integer, String> part : index.parts(BUCKETS).entrySet()) {
                out.putNextEntry(new ZipEntry(INDEX + part.getKey()));
                out.write(part.getValue().getBytes(UTF_8));
            }
        }
    }

    private static void compare(Path file, ArchiveName name, List<String> lines) throws IOException {
        try (ArchiveFile written = new ArchiveFile(file, name)) {
            for (int at = 0; at < lines.size(); at += BLOCK) {
                int end = Math.min(lines.size(), at + BLOCK);
                List<Long> numbers = LongStream.range(name.first() + at, name.first() + end)
                        .boxed()
                        .toList();
                if (!List.copyOf(written.get(numbers).values()).equals(lines.subList(at, end))) {
                    throw new IOException(name + " does not hold the same records as the store");
                }
            }
        }
    }

    private static String entryOf(long firstNumber) {
        return String.format(Locale.ROOT, "%s%012d.tsv", ArchiveName.RECORDS, firstNumber);
    }

    /** {@link ZipFile} does not check an entry's checksum by itself. */
    private String text(String entryName) throws IOException {
        ZipEntry entry = zip.getEntry(entryName);
        if (entry == null) {
            throw new IOException("it lacks " + entryName);
        }
        try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            String text = new String(in.readNBytes(MAX_ENTRY_BYTES), UTF_8);
            if (in.getChecksum().getValue() != entry.getCrc()) {
                throw new IOException("it is damaged in " + entryName);
            }
            return text;
        }
    }
}
