package tetra.ss.core.audit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Writes files that a crash leaves whole or absent. Only their owner can read them. */
final class DurableFiles {
    private DurableFiles() {}

    static Path draftFor(Path file) throws IOException {
        return Files.createTempFile(Files.createDirectories(requireNonNull(file.getParent())), "audit", ".tmp");
    }

    /** Syncs a draft, and gives it its name. */
    static void publish(Path draft, Path file) throws IOException {
        try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            written.force(true);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        syncFolderOf(file);
    }

    static void write(Path file, String text) throws IOException {
        Path draft = draftFor(file);
        try {
            Files.writeString(draft, text);
            publish(draft, file);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    static void syncFolderOf(Path file) throws IOException {
        FileChannel folder;
        try {
            folder = FileChannel.open(requireNonNull(file.getParent()));
        } catch (IOException notOnEverySystem) {
            return;
        }
        try (folder) {
            folder.force(true);
        }
    }
}
