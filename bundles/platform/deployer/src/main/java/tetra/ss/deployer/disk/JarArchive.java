package tetra.ss.deployer.disk;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.osgi.framework.Bundle;

/** The jars that a rollback or a recovery may need, by digest. Not thread-safe. */
public final class JarArchive {
    private static final int MAX_BYTES = 64 << 20;

    private record Known(long lastModified, Release release) {}

    private final Path folder;
    private final Map<Long, Known> installed = new HashMap<>();

    public JarArchive(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
    }

    /** Copies a jar in, so that what is checked is what gets installed. The copy lasts until the next is staged. */
    public BundleJar stage(Path offered) throws IOException {
        if (!Files.isRegularFile(offered)) {
            throw new IllegalArgumentException(Files.exists(offered) ? "not a file" : "no such file");
        }
        try (InputStream in = Files.newInputStream(offered)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new IllegalArgumentException("larger than " + (MAX_BYTES >> 20) + " MiB");
            }
            return BundleJar.read(Files.write(fresh("offered.tmp"), bytes));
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

    /** Makes sure that an installed bundle could be installed again. */
    public void keep(Bundle bundle) throws IOException {
        try {
            get(releaseOf(bundle));
        } catch (IllegalArgumentException notKept) {
            keep(capture(bundle));
        }
    }

    /** Packs an installed bundle up again, since its jar may be long gone. */
    private BundleJar capture(Bundle bundle) throws IOException {
        Path file = fresh("captured.tmp");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            // Some frameworks expect the manifest first.
            pack(bundle, JarFile.MANIFEST_NAME, zip);
            packFolder(bundle, "/", zip);
        }
        return BundleJar.read(file);
    }

    /** Keeps a staged jar. */
    public void keep(BundleJar jar) throws IOException {
        Path kept = fileOf(jar.release());
        if (!kept.equals(jar.file())) {
            AtomicFiles.move(jar.file(), kept);
        }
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
