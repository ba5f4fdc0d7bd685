package tetra.ss.settings;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.operations.Problem;

/**
 * Keeps our files out of Karaf's data folder, which {@code bin/start clean} empties. A setting that names a place in
 * {@code data/tetra-ss} means the same place in {@code tetra-ss-data}, and an existing folder is renamed so in one
 * step. Thread-safe, also among the copies of this class in several bundles.
 */
final class KarafData {
    private static final Logger LOG = LoggerFactory.getLogger(KarafData.class);

    /** Where jars are dropped. It holds nothing lasting, and operators' scripts know its place. */
    private static final String WATCHED = "deploy";

    private final Path base;
    private final Path data;
    private final Path old;
    private final Path kept;
    private final BooleanSupplier oldBundlesInstalled;
    private volatile boolean inUse;
    private volatile @Nullable Problem problem;

    /**
     * @param base the working folder
     * @param data what a clean start empties
     * @param oldBundlesInstalled tells whether a bundle is there that knows only the old place
     */
    KarafData(Path base, Path data, BooleanSupplier oldBundlesInstalled) {
        this.base = base;
        this.data = real(base.resolve(data));
        this.oldBundlesInstalled = oldBundlesInstalled;
        old = base.resolve("data/tetra-ss");
        kept = base.resolve("tetra-ss-data");
    }

    /** Takes over an existing folder, and leaves a link in its place for as long as old bundles need one. */
    @SuppressWarnings("LockOnNonEnclosingClassLiteral") // each bundle has its own copy of this class
    void settle() {
        synchronized (Bundle.class) {
            try {
                problem = null;
                if (Files.isDirectory(kept) || real(old.getParent()).startsWith(data)) {
                    takeOver();
                }
            } catch (IOException | UnsupportedOperationException e) {
                problem = Problem.warning(
                        old + " cannot be kept from a clean start: " + e,
                        "Stop Karaf and move that folder to " + kept + ", which may be a link to another disk");
            }
        }
    }

    /** Returns what a setting's value stands for. */
    String place(String value) {
        return pathOf(value)
                .filter(path -> inUse && path.startsWith(old) && !path.startsWith(old.resolve(WATCHED)))
                .map(path -> kept.resolve(old.relativize(path)).toString())
                .orElse(value);
    }

    /** Returns what is wrong with the place that a setting names, if it names one. */
    Optional<Problem> problemOf(String key, String value) {
        return pathOf(value)
                .filter(path -> !path.startsWith(old.resolve(WATCHED)))
                .flatMap(path -> {
                    if (path.startsWith(old)) {
                        return Optional.ofNullable(problem);
                    }
                    return real(path).startsWith(data)
                            ? Optional.of(Problem.warning(
                                    key + " is in Karaf's data folder, which a clean start deletes",
                                    "Stop Karaf, move it into " + kept + " and change the setting"))
                            : Optional.empty();
                });
    }

    private void takeOver() throws IOException {
        if (!Files.exists(kept, NOFOLLOW_LINKS)) {
            makeKept();
        } else if (holdsState(old) && !real(old).equals(real(kept))) {
            // Release 0.1.0 has run since, and found nothing. Only the operator knows which of the two matters.
            problem = Problem.critical(
                    "both " + old + " and " + kept + " hold data, and the first is in use",
                    "Stop Karaf, and move away the one that you do not want");
            return;
        }
        inUse = true;
        boolean linked = Files.isSymbolicLink(old);
        if (!linked && oldBundlesInstalled.getAsBoolean()) {
            setAside(old);
            Files.createSymbolicLink(old, kept);
        } else if (linked && !oldBundlesInstalled.getAsBoolean()) {
            // Karaf's karaf.clean.all follows links.
            Files.delete(old);
        }
        Files.createDirectories(old.resolve(WATCHED));
    }

    private void makeKept() throws IOException {
        Files.createDirectories(old.getParent());
        if (Files.isSymbolicLink(old)) {
            Files.createSymbolicLink(kept, old.toRealPath());
        } else if (!Files.getFileStore(old.getParent()).equals(Files.getFileStore(base))) {
            // In a container, the data folder may be the only one that lasts.
            throw new IOException("Karaf's data folder is on a disk of its own");
        } else if (!Files.exists(old)) {
            Files.createDirectory(kept);
        } else if (oldBundlesInstalled.getAsBoolean()) {
            // They may be running. Their open files move along, and the link is made first in case it cannot be.
            Path link = old.resolveSibling("tetra-ss.link");
            Files.deleteIfExists(link);
            Files.createSymbolicLink(link, kept);
            try {
                rename();
                Files.move(link, old, ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(link);
            }
        } else {
            rename();
        }
        try (FileChannel folder = FileChannel.open(base)) {
            folder.force(true);
        } catch (IOException e) {
            LOG.debug("This system cannot sync a folder", e);
        }
    }

    private void rename() throws IOException {
        Files.move(old, kept, ATOMIC_MOVE);
        inUse = true;
        LOG.info("{} is now {}, where a clean start does not reach it", old, kept);
    }

    private static void setAside(Path folder) throws IOException {
        if (Files.exists(folder)) {
            Files.move(
                    folder,
                    Files.createTempDirectory(folder.getParent(), "tetra-ss.unused")
                            .resolve("files"));
        }
    }

    private static boolean holdsState(Path folder) {
        return Stream.of("store.db", "audit.key", "node.name", "deployer")
                .anyMatch(name -> Files.exists(folder.resolve(name)));
    }

    private Optional<Path> pathOf(String value) {
        try {
            Path path = Path.of(value);
            return path.getNameCount() > 1 ? Optional.of(base.resolve(path).normalize()) : Optional.empty();
        } catch (InvalidPathException notAPlace) {
            return Optional.empty();
        }
    }

    /** Follows the links in as much of a path as exists. */
    private static Path real(@Nullable Path path) {
        if (path == null) {
            return Path.of("");
        }
        try {
            return path.toRealPath();
        } catch (IOException absent) {
            return path.getParent() == null ? path : real(path.getParent()).resolve(path.getFileName());
        }
    }
}
