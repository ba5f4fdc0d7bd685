package tetra.ss.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sqlite.SQLiteJDBCLoader;

/** Loads SQLite's native library, which the driver unpacks into a folder from which programs must be allowed to run. */
public final class SqliteDriver {
    private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";

    private static boolean loaded;

    /** It says nothing about the store, which has not been opened. */
    public static final class NotLoaded extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        private NotLoaded(String message, Throwable cause) {
            super(message, cause);
        }
    }

    private SqliteDriver() {}

    /**
     * Call it before the first connection, since the driver remembers a failure there for good.
     *
     * @param spare folders to use if the temporary one is mounted noexec, before the working and the home folder
     * @throws NotLoaded naming the folders that were tried
     */
    public static synchronized void load(Path... spare) {
        if (loaded) {
            return;
        }
        String chosen = System.getProperty(FOLDER_PROPERTY);
        List<Path> folders = chosen != null
                ? List.of(Path.of(chosen))
                : Stream.of(folder("java.io.tmpdir"), Stream.of(spare), folder("user.dir"), folder("user.home"))
                        .flatMap(some -> some)
                        .distinct()
                        .toList();
        Optional<Path> usable =
                folders.stream().filter(SqliteDriver::runsPrograms).findFirst();
        try {
            // With none, it may still find the library on java.library.path.
            usable.ifPresent(folder -> System.setProperty(FOLDER_PROPERTY, folder.toString()));
            loaded = SQLiteJDBCLoader.initialize();
        } catch (Exception | LinkageError e) {
            throw new NotLoaded(
                    "cannot load SQLite's native library: "
                            + usable.map(folder -> "unpacked into " + folder + ", it fails with " + e)
                                    .orElse("programs cannot be written to and run from " + folders)
                            + ". Name a writable folder that is not mounted noexec with -D" + FOLDER_PROPERTY
                            + "=FOLDER",
                    e);
        } finally {
            if (chosen == null) {
                System.clearProperty(FOLDER_PROPERTY);
            }
        }
    }

    private static Stream<Path> folder(String property) {
        return Stream.ofNullable(System.getProperty(property)).map(Path::of);
    }

    /** On a noexec mount, the system denies that a file is executable whatever its mode. */
    private static boolean runsPrograms(Path folder) {
        try {
            Path probe = Files.createTempFile(folder, "sqlite", ".probe");
            try {
                return probe.toFile().setExecutable(true) && Files.isExecutable(probe);
            } finally {
                Files.delete(probe);
            }
        } catch (IOException e) {
            return false;
        }
    }
}
