package tetra.ss.deployer.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/**
 * The jars in what an operator names: a jar, a folder of jars, a release as a folder or a tar.gz, or kars.
 *
 * @param asked jars that are to be installed whatever runs
 * @param offered a release's jars, of which the switch takes what it needs
 */
public record JarSource(List<Path> asked, List<Path> offered) {
    private static final int MAX_JARS = 500;
    private static final long MAX_ARCHIVE_BYTES = 1L << 30;
    private static final int TAR_BLOCK = 512;
    /** Every folder of a release but lib, which holds the command's class path. */
    private static final Pattern IN_RELEASE = Pattern.compile("(?!lib/)[^/]+/[^/]+\\.jar");

    /** Unpacks archives into the archive's staging folder. Throws {@link IllegalArgumentException} for bad input. */
    public static JarSource of(List<Path> given, JarArchive archive) throws IOException {
        JarSource source = new JarSource(new ArrayList<>(), new ArrayList<>());
        for (Path path : given) {
            if (Files.isDirectory(path)) {
                source.addFolder(path, archive);
            } else {
                source.addFile(path, archive);
            }
        }
        return source;
    }

    /** Takes a kar that Karaf has unpacked. */
    public static JarSource ofUnpackedKar(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return new JarSource(
                    List.of(),
                    files.filter(file -> file.toString().endsWith(".jar"))
                            .sorted()
                            .toList());
        }
    }

    private void addFolder(Path folder, JarArchive archive) throws IOException {
        int before = asked.size() + offered.size();
        if (Files.isDirectory(folder.resolve("bundles"))) {
            try (Stream<Path> files = Files.walk(folder, 2, FileVisitOption.FOLLOW_LINKS)) {
                files.filter(file -> IN_RELEASE
                                .matcher(folder.relativize(file).toString().replace('\\', '/'))
                                .matches())
                        .sorted()
                        .forEach(jar -> add(jar, offered));
            }
        } else {
            for (Path file : AtomicFiles.list(folder)) {
                if (String.valueOf(file.getFileName()).matches("[^.].*\\.[jk]ar")) {
                    addFile(file, archive);
                }
            }
        }
        if (asked.size() + offered.size() == before) {
            throw new IllegalArgumentException("the folder holds no release, jar or kar");
        }
    }

    private void addFile(Path file, JarArchive archive) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IllegalArgumentException((Files.exists(file) ? "not a file: " : "no such file: ") + file);
        }
        int before = offered.size();
        try {
            if (file.toString().endsWith(".kar")) {
                unpackKar(file, archive);
            } else if (file.toString().endsWith(".tar.gz") || file.toString().endsWith(".tgz")) {
                unpackTar(file, archive);
            } else {
                add(file, asked);
                return;
            }
        } catch (ZipException | EOFException | NumberFormatException e) {
            throw new IllegalArgumentException(file + " is not a whole archive: " + e, e);
        }
        if (offered.size() == before) {
            throw new IllegalArgumentException(file + " holds no bundles");
        }
    }

    private void unpackKar(Path file, JarArchive archive) throws IOException {
        try (ZipFile kar = new ZipFile(file.toFile())) {
            for (ZipEntry entry : kar.stream().toList()) {
                if (entry.getName().endsWith(".jar")) {
                    add(archive.copyIn(kar.getInputStream(entry), entry.getName()), offered);
                }
            }
        }
    }

    /** POSIX ustar: a header block with the name at 0, the size in octal at 124 and the name's prefix at 345. */
    private void unpackTar(Path file, JarArchive archive) throws IOException {
        try (InputStream packed = Files.newInputStream(file);
                InputStream tar = new GZIPInputStream(packed)) {
            long room = MAX_ARCHIVE_BYTES;
            for (byte[] header = read(tar, TAR_BLOCK); header[0] != 0; header = read(tar, TAR_BLOCK)) {
                String prefix = field(header, 345, 155);
                String name = (prefix.isEmpty() ? "" : prefix + "/") + field(header, 0, 100);
                long size = Long.parseUnsignedLong(field(header, 124, 12).strip(), 8);
                long padded = (size + TAR_BLOCK - 1) / TAR_BLOCK * TAR_BLOCK;
                room -= padded + TAR_BLOCK;
                if (room < 0) {
                    throw new IllegalArgumentException(file + " unpacks to more than 1 GiB");
                }
                if (IN_RELEASE.matcher(name.replaceFirst("^(\\./)?[^/]+/", "")).matches()) {
                    JarArchive.checkSize(size);
                    add(archive.copyIn(new ByteArrayInputStream(read(tar, (int) size)), name), offered);
                    padded -= size;
                }
                tar.skipNBytes(padded);
            }
            // The checksum comes last.
            tar.transferTo(OutputStream.nullOutputStream());
        }
    }

    private static byte[] read(InputStream in, int length) throws IOException {
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) {
            throw new EOFException("it ends too soon");
        }
        return bytes;
    }

    private static String field(byte[] header, int offset, int length) {
        return new String(header, offset, length, UTF_8).replaceFirst("(?s)\0.*", "");
    }

    private void add(Path jar, List<Path> jars) {
        if (asked.size() + offered.size() >= MAX_JARS) {
            throw new IllegalArgumentException("more than " + MAX_JARS + " jars");
        }
        jars.add(jar);
    }
}
