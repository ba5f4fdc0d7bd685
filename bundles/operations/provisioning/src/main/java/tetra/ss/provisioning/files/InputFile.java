package tetra.ss.provisioning.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/** A file that is read in several passes. What is wrong with it is an {@link IllegalArgumentException}. */
public final class InputFile {
    private final Path file;
    private final BasicFileAttributes atFirst;

    /** Refuses what is missing, too large, or a pipe or device that might never end. */
    public InputFile(Path file, int maxMebibytes) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IllegalArgumentException(Files.exists(file) ? "it is not a file" : "there is no such file");
        }
        this.file = file;
        atFirst = Files.readAttributes(file, BasicFileAttributes.class);
        if (atFirst.size() > (long) maxMebibytes << 20) {
            throw new IllegalArgumentException("it is larger than " + maxMebibytes + " MiB");
        }
    }

    public InputStream open() throws IOException {
        return Files.newInputStream(file);
    }

    /** Refuses, after the last pass, a file that has been replaced or is still being written. */
    public void checkUnchanged() throws IOException {
        BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
        if (now.size() != atFirst.size()
                || !now.lastModifiedTime().equals(atFirst.lastModifiedTime())
                || !Objects.equals(now.fileKey(), atFirst.fileKey())) {
            throw new IllegalArgumentException("it changed while it was read; try again when it is complete");
        }
    }
}
