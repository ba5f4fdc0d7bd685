package tetra.ss.licence.file;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/**
 * The folder that licences are dropped into. It keeps a copy of the last good text of each file, so that a bad file
 * copied over a good one takes nothing away, even after a restart.
 */
public record LicenceFolder(Path path) {
    private static final int MAX_FILES = 256;

    /** Returns the names of the files, without hidden ones; fails if they are too many to be licences. */
    public List<String> names() throws IOException {
        Files.createDirectories(path);
        try (Stream<Path> files = Files.list(path)) {
            List<String> names = files.filter(Files::isRegularFile)
                    .map(file -> file.getFileName().toString())
                    .filter(name -> !name.startsWith("."))
                    .limit(MAX_FILES + 1L)
                    .sorted()
                    .toList();
            if (names.size() > MAX_FILES) {
                throw new IOException("it holds more than " + MAX_FILES + " files");
            }
            return names;
        }
    }

    public Path file(String name) {
        return path.resolve(name);
    }

    /** Returns where the last good text of a file is. */
    public Path lastGood(String name) {
        return path.resolve(".good").resolve(name);
    }

    /** Puts a licence in, in place of any of that name, whose last good text stays. */
    public void put(String name, String text) throws IOException {
        write(file(name), text);
    }

    public void keepAsGood(String name, String text) throws IOException {
        write(lastGood(name), text);
    }

    /** Withdraws a licence for good. */
    public void remove(String name) throws IOException {
        Files.deleteIfExists(lastGood(name));
        Files.deleteIfExists(file(name));
    }

    private void write(Path file, String text) throws IOException {
        Files.createDirectories(requireNonNull(file.getParent()));
        Path part = Files.createTempFile(path, ".", ".part");
        try {
            Files.writeString(part, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }
}
