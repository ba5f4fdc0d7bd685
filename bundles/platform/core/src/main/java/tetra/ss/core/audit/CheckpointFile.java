package tetra.ss.core.audit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Lines that are appended to a file, which is written anew when it has grown long. One thread uses it. */
final class CheckpointFile {
    private static final String HEADING = "tetra-ss checkpoint 1";
    private static final int MAX_APPENDED_BYTES = 1 << 20;

    private final Path path;
    private long appended = MAX_APPENDED_BYTES;
    private boolean unsynced;

    CheckpointFile(Path path) {
        this.path = path.toAbsolutePath();
    }

    Path path() {
        return path;
    }

    /** Leaves out a last line that a crash has cut short. */
    List<String> read() throws IOException {
        if (!Files.exists(path)) {
            return List.of();
        }
        String text = Files.readString(path, ISO_8859_1);
        List<String> lines =
                text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
        if (lines.isEmpty() || !lines.get(0).equals(HEADING)) {
            throw new IOException("it does not begin with \"" + HEADING + "\"");
        }
        return lines.subList(1, lines.size());
    }

    /** Tells whether it must be replaced: at first, after a failure, and when it is long or gone. */
    boolean needsReplacing() {
        return appended >= MAX_APPENDED_BYTES || !Files.exists(path);
    }

    void replaceNextTime() {
        appended = MAX_APPENDED_BYTES;
    }

    void replace(List<String> lines) throws IOException {
        Files.createDirectories(requireNonNull(path.getParent()));
        Path draft = path.resolveSibling(path.getFileName() + ".new");
        try (FileChannel out = FileChannel.open(
                draft, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
            write(out, List.of(HEADING));
            write(out, lines);
            out.force(false);
        }
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        DurableFiles.syncFolderOf(path);
        appended = 0;
        unsynced = false;
    }

    void append(List<String> lines, boolean sync) throws IOException {
        if (lines.isEmpty() && !(sync && unsynced)) {
            return;
        }
        try (FileChannel out = FileChannel.open(path, StandardOpenOption.APPEND)) {
            appended += write(out, lines);
            if (sync) {
                out.force(false);
            }
            unsynced = !sync;
        }
    }

    private static int write(FileChannel out, List<String> lines) throws IOException {
        ByteBuffer bytes = ISO_8859_1.encode(lines.isEmpty() ? "" : String.join("\n", lines) + "\n");
        while (bytes.hasRemaining()) {
            out.write(bytes);
        }
        return bytes.limit();
    }
}
