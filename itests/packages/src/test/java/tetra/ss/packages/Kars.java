package tetra.ss.packages;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes other releases of the kars just built. */
final class Kars {
    static final Path RELEASED =
            Packages.FOLDER.resolve("../../../cnf/releases/0.1.0").normalize();
    private static final Pattern BUNDLE = Pattern.compile("(?m)^.*>mvn:([^/]+)/([^/]+)/([^<]+)</bundle>");

    private Kars() {}

    static Path shipped(String name) {
        return Packages.FOLDER.resolve("tetra-ss-" + name + "-" + Packages.VERSION + ".kar");
    }

    /** Returns a kar in which our bundles have another version. For 0.1.0 it has those of that release's jars that are kept. */
    static Path of(String name, String version, Path folder) throws IOException {
        String feature = "tetra-ss-" + name;
        Path kar = folder.resolve(feature + "-" + version + ".kar");
        try (FileSystem from = FileSystems.newFileSystem(shipped(name));
                FileSystem to = FileSystems.newFileSystem(kar, Map.of("create", true))) {
            Files.createDirectory(to.getPath("META-INF"));
            Files.copy(from.getPath(JarFile.MANIFEST_NAME), to.getPath(JarFile.MANIFEST_NAME));
            List<String> lines = new ArrayList<>();
            for (String line :
                    Files.readAllLines(entry(from, "tetra.ss", feature, Packages.VERSION, "-features.xml"))) {
                Matcher bundle = BUNDLE.matcher(line);
                if (!bundle.find() || copy(bundle, version, from, to, folder)) {
                    lines.add(line.replace(Packages.VERSION, version));
                }
            }
            Files.write(entry(to, "tetra.ss", feature, version, "-features.xml"), lines);
        }
        return kar;
    }

    /** Returns a copy of a bundle with another version. */
    static Path withVersion(Path jar, String version, Path folder) throws IOException {
        Path copy = Files.copy(jar, Files.createTempDirectory(folder, "jar").resolve("bundle.jar"));
        try (FileSystem inside = FileSystems.newFileSystem(copy)) {
            Path manifest = inside.getPath(JarFile.MANIFEST_NAME);
            Files.writeString(
                    manifest,
                    Files.readString(manifest).replaceFirst("Bundle-Version: .*", "Bundle-Version: " + version));
        }
        return copy;
    }

    /** Returns false for a bundle that the release does not have. */
    private static boolean copy(Matcher bundle, String version, FileSystem from, FileSystem to, Path folder)
            throws IOException {
        String group = bundle.group(1);
        String artifact = bundle.group(2);
        Path jar = entry(from, group, artifact, bundle.group(3), ".jar");
        if (!group.equals("tetra.ss")) {
            Files.copy(jar, entry(to, group, artifact, bundle.group(3), ".jar"));
            return true;
        }
        Path other = version.equals("0.1.0") ? RELEASED.resolve(artifact + ".jar") : withVersion(jar, version, folder);
        if (Files.exists(other)) {
            Files.copy(other, entry(to, group, artifact, version, ".jar"));
        }
        return Files.exists(other);
    }

    private static Path entry(FileSystem kar, String group, String artifact, String version, String ending)
            throws IOException {
        Path folder = kar.getPath("repository", group.replace('.', '/'), artifact, version);
        return (Files.exists(folder) ? folder : Files.createDirectories(folder))
                .resolve(artifact + "-" + version + ending);
    }
}
