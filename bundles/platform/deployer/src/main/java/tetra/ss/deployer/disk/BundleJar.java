package tetra.ss.deployer.disk;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;

/** A jar that has been read from end to end and found to be a whole bundle. */
public record BundleJar(Path file, String name, Release release, Manifest manifest) {
    private static final long MAX_UNPACKED_BYTES = 256L << 20;
    private static final int MAX_MANIFEST_BYTES = 1 << 20;
    private static final Pattern NAME = Pattern.compile("[\\w-][\\w.-]{0,127}");

    /** Throws {@link IllegalArgumentException}, saying what is wrong with the jar. */
    public static BundleJar read(Path file) {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            String digest = digestOf(zip);
            Manifest manifest = manifestOf(zip);
            Attributes headers = manifest.getMainAttributes();
            String name = nameIn(manifest);
            if (!NAME.matcher(name).matches()) {
                throw new IllegalArgumentException("not a bundle: it has no valid " + Constants.BUNDLE_SYMBOLICNAME);
            }
            requireComponents(zip, Objects.toString(headers.getValue("Service-Component"), ""));
            return new BundleJar(
                    file,
                    name,
                    new Release(
                            Version.parseVersion(headers.getValue(Constants.BUNDLE_VERSION))
                                    .toString(),
                            digest),
                    manifest);
        } catch (IOException e) {
            throw new IllegalArgumentException("not a whole jar: " + e.getMessage(), e);
        }
    }

    /** Reads no more than a jar's manifest, which is empty if it has none. */
    public static Manifest manifestOf(Path file) {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            return zip.getEntry(JarFile.MANIFEST_NAME) == null ? new Manifest() : manifestOf(zip);
        } catch (IOException e) {
            throw new IllegalArgumentException("not a whole jar: " + e.getMessage(), e);
        }
    }

    /** Returns the symbolic name, which is empty if the jar is no bundle. */
    public static String nameIn(Manifest manifest) {
        return Objects.toString(manifest.getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME), "")
                .replaceFirst(";.*", "")
                .strip();
    }

    public Optional<String> header(String header) {
        return Optional.ofNullable(manifest.getMainAttributes().getValue(header));
    }

    /** Of names and contents alone, so that it is the same however the files were packed. */
    private static String digestOf(ZipFile zip) throws IOException {
        MessageDigest digest = sha256();
        DataOutputStream digested =
                new DataOutputStream(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        SortedMap<String, ZipEntry> entries = new TreeMap<>();
        long room = MAX_UNPACKED_BYTES;
        for (ZipEntry entry : zip.stream().filter(one -> !one.isDirectory()).toList()) {
            if (entries.put(entry.getName(), entry) != null) {
                throw new IOException("it holds " + entry.getName() + " twice");
            }
            room -= entry.getSize();
            if (room < 0) {
                throw new IllegalArgumentException("it unpacks to more than " + (MAX_UNPACKED_BYTES >> 20) + " MiB");
            }
        }
        for (ZipEntry entry : entries.values()) {
            digested.writeUTF(entry.getName());
            digested.writeLong(entry.getSize());
            // ZipFile itself checks neither the length nor the checksum.
            try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                digested.write(in.readNBytes((int) entry.getSize()));
                if (in.read() >= 0 || in.getChecksum().getValue() != entry.getCrc()) {
                    throw new IOException(entry.getName() + " is damaged");
                }
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    private static Manifest manifestOf(ZipFile zip) throws IOException {
        ZipEntry entry = zip.getEntry(JarFile.MANIFEST_NAME);
        if (entry == null || entry.getSize() > MAX_MANIFEST_BYTES) {
            throw new IllegalArgumentException("not a bundle: it has no manifest, or one of more than 1 MiB");
        }
        try (InputStream in = zip.getInputStream(entry)) {
            return new Manifest(in);
        }
    }

    /** Declarative Services would only log a missing description, and start the bundle without it. */
    private static void requireComponents(ZipFile zip, String header) throws IOException {
        for (String listed : header.split(",", -1)) {
            String path = listed.strip().replaceFirst("^/", "");
            if (!path.isEmpty() && !path.contains("*") && zip.getEntry(path) == null) {
                throw new IOException("it lacks " + path);
            }
        }
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
