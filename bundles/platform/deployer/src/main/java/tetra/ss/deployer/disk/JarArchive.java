package tetra.ss.deployer.disk;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.osgi.framework.Bundle;

/** The jars that a rollback or a recovery may need, by digest. Not thread-safe. */
public final class JarArchive {
    private static final int MAX_BYTES = 64 << 20;
    private static final String STAGED = ".staged";

    private record Known(long lastModified, Release release) {}

    private Path folder;
    private final Map<Long, Known> installed = new HashMap<>();
    private int copies;

    public JarArchive(Path home) throws IOException {
        folder = Files.createDirectories(home.resolve("jars"));
    }

    /** Copies a jar in, so that what is checked is what gets installed. The copy lasts until {@link #clearStaged}. */
    public BundleJar stage(Path offered) throws IOException {
        if (folder.equals(offered.getParent()) && offered.toString().endsWith(STAGED)) {
            return BundleJar.read(offered);
        }
        if (!Files.isRegularFile(offered)) {
            throw new IllegalArgumentException("not a file");
        }
        try (InputStream in = Files.newInputStream(offered)) {
            return BundleJar.read(copyIn(in, String.valueOf(offered.getFileName())));
        }
    }

    Path copyIn(InputStream jar, String name) throws IOException {
        byte[] bytes = jar.readNBytes(MAX_BYTES + 1);
        checkSize(bytes.length);
        String plain = name.replaceFirst(".*/", "").replaceAll("[^\\w.-]", "_");
        return Files.write(fresh(++copies + "-" + plain.substring(0, Math.min(plain.length(), 100)) + STAGED), bytes);
    }

    static void checkSize(long bytes) {
        if (bytes > MAX_BYTES) {
            throw new IllegalArgumentException("larger than " + (MAX_BYTES >> 20) + " MiB");
        }
    }

    /** Returns the name by which the operator knows a file, which may be a copy from inside an archive. */
    public static String nameOf(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("^\\d+-(.*)" + Pattern.quote(STAGED) + "$", "$1");
    }

    public void clearStaged() throws IOException {
        for (Path file : AtomicFiles.list(folder)) {
            if (file.toString().endsWith(STAGED)) {
                Files.delete(file);
            }
        }
    }

    /** Moves to another home. The jars are in both places while the history moves, so that a crash loses none. */
    public void moveTo(Path home, DeploymentHistory history) throws IOException {
        Path next = Files.createDirectories(home.resolve("jars"));
        if (Files.exists(folder) && Files.isSameFile(folder, next)) {
            return;
        }
        List<Path> jars = Files.exists(folder) ? AtomicFiles.list(folder) : List.of();
        for (Path jar : jars) {
            AtomicFiles.copy(jar, next.resolve(jar.getFileName()));
        }
        history.moveTo(home);
        folder = next;
        for (Path jar : jars) {
            Files.delete(jar);
        }
    }

    /** Tells which build an installed bundle is. */
    public Release releaseOf(Bundle bundle) throws IOException {
        Known known = installed.get(bundle.getBundleId());
        if (known != null && known.lastModified() == bundle.getLastModified()) {
            return known.release();
        }
        Release release = capture(bundle).release();
        remember(bundle, release);
        return release;
    }

    /** Spares {@link #releaseOf} the reading of a bundle that has just been installed. */
    public void remember(Bundle bundle, Release release) {
        installed.put(bundle.getBundleId(), new Known(bundle.getLastModified(), release));
    }

    public void forget(Bundle bundle) {
        installed.remove(bundle.getBundleId());
    }

    /** Makes sure that an installed bundle could be installed again, and returns its jar. */
    public Path keep(Bundle bundle) throws IOException {
        try {
            return get(releaseOf(bundle)).file();
        } catch (IllegalArgumentException notKept) {
            return keep(capture(bundle));
        }
    }

    /** Packs an installed bundle up again, since its jar may be long gone. */
    private BundleJar capture(Bundle bundle) throws IOException {
        Path file = fresh("captured.tmp");
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            zip.setLevel(Deflater.BEST_SPEED);
            // Some frameworks expect the manifest first.
            pack(bundle, JarFile.MANIFEST_NAME, zip);
            packFolder(bundle, "/", zip);
        }
        return BundleJar.read(file);
    }

    /** Keeps a staged jar. */
    public Path keep(BundleJar jar) throws IOException {
        Path kept = fileOf(jar.release());
        if (!kept.equals(jar.file())) {
            AtomicFiles.move(jar.file(), kept);
        }
        return kept;
    }

    /** Returns a kept jar; throws {@link IllegalArgumentException} if it is gone or has changed. */
    public BundleJar get(Release release) {
        Path file = fileOf(release);
        if (!Files.exists(file)) {
            throw new IllegalArgumentException("the jar of version " + release.version() + " is no longer kept");
        }
        BundleJar jar = BundleJar.read(file);
        if (!jar.release().equals(release)) {
            throw new IllegalArgumentException("the kept jar of version " + release.version() + " has been altered");
        }
        return jar;
    }

    public void retain(Set<Release> needed) throws IOException {
        Set<Path> files = needed.stream().map(this::fileOf).collect(Collectors.toSet());
        for (Path file : AtomicFiles.list(folder)) {
            if (file.toString().endsWith(".jar") && !files.contains(file)) {
                Files.delete(file);
            }
        }
    }

    private Path fileOf(Release release) {
        return folder.resolve(release.digest() + ".jar");
    }

    private Path fresh(String name) throws IOException {
        Path file = folder.resolve(name);
        Files.deleteIfExists(file);
        return file;
    }

    @SuppressWarnings("JdkObsolete") // the framework gives an Enumeration
    private static void packFolder(Bundle bundle, String path, ZipOutputStream zip) throws IOException {
        for (String entry : Collections.list(
                Objects.requireNonNullElse(bundle.getEntryPaths(path), Collections.<String>emptyEnumeration()))) {
            if (entry.endsWith("/")) {
                packFolder(bundle, entry, zip);
            } else if (!entry.equals(JarFile.MANIFEST_NAME)) {
                pack(bundle, entry, zip);
            }
        }
    }

    private static void pack(Bundle bundle, String entry, ZipOutputStream zip) throws IOException {
        URL contents = bundle.getEntry(entry);
        if (contents == null) {
            throw new IOException("bundle " + bundle.getBundleId() + " has lost its " + entry);
        }
        zip.putNextEntry(new ZipEntry(entry));
        try (InputStream in = contents.openStream()) {
            in.transferTo(zip);
        }
    }
}
