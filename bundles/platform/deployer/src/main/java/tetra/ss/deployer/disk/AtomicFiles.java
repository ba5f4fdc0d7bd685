package tetra.ss.deployer.disk;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/** Writes files so that, whenever the process dies, each is whole or as it was. */
public final class AtomicFiles {
    private AtomicFiles() {}

    public static void write(Path file, String text) throws IOException {
        Path part = file.resolveSibling(file.getFileName() + ".part");
        Files.deleteIfExists(part);
        Files.writeString(part, text, StandardOpenOption.CREATE_NEW);
        move(part, file);
    }

    public static void copy(Path from, Path to) throws IOException {
        move(Files.copy(from, to.resolveSibling(to.getFileName() + ".part"), StandardCopyOption.REPLACE_EXISTING), to);
    }

    static void move(Path from, Path to) throws IOException {
        try (FileChannel contents = FileChannel.open(from, StandardOpenOption.WRITE)) {
            contents.force(true);
        }
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel folder = FileChannel.open(requireNonNull(to.getParent()))) {
            folder.force(true);
        } catch (IOException expected) {
            // Windows cannot sync a folder.
        }
    }

    /** Returns the files in a folder, in order of name. */
    public static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }
}
