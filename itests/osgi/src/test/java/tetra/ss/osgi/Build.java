package tetra.ss.osgi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.tools.ToolProvider;
import org.osgi.framework.Constants;

/** Builds another version of a shipped bundle: its own jar, with a changed manifest and with changed sources compiled in. */
final class Build {
    static final Path HOME = Path.of(System.getProperty("tetra.ss.home"));

    private static final Path SOURCES =
            HOME.resolve("../../../../bundles/services").normalize();

    private final String name;
    private final Path shipped;
    private final Manifest manifest;
    private final Map<String, byte[]> files = new TreeMap<>();
    private final Map<String, String> sources = new TreeMap<>();

    private Build(String name) throws IOException {
        this.name = name;
        shipped = shipped(name);
        try (ZipFile zip = new ZipFile(shipped.toFile())) {
            for (ZipEntry entry : zip.stream().filter(one -> !one.isDirectory()).toList()) {
                files.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
            }
        }
        manifest = new Manifest(new ByteArrayInputStream(files.remove(JarFile.MANIFEST_NAME)));
    }

    static Path shipped(String name) {
        Path service = HOME.resolve("services/tetra.ss." + name + ".jar");
        return Files.exists(service) ? service : HOME.resolve("bundles/tetra.ss." + name + ".jar");
    }

    /** Returns the jar as release 0.1.0 shipped it. */
    static Path released(String name) {
        return HOME.resolve("../../../../cnf/releases/0.1.0/tetra.ss." + name + ".jar")
                .normalize();
    }

    static Build of(String name, String version) throws IOException {
        return new Build(name).header(Constants.BUNDLE_VERSION, unused -> version);
    }

    /** A TPI whose component throws as it is activated. */
    static Build tpiThatFailsToStart(String version) throws IOException {
        return of("tpi", version)
                .atStartOf("Profiles", "Profiles(Kit", "throw new IllegalStateException(\"no start today\");");
    }

    /** A TPI that starts well, and throws on every request. */
    static Build tpiThatThrows(String version) throws IOException {
        return of("tpi", version)
                .atStartOf("Profiles", "Result.Profile of(", "throw new IllegalStateException(\"a new bug\");");
    }

    /** A TPI that also reads format 2, in which a name's length comes before its scheme, and writes the given format. */
    static Build tpiWithFormat2(String version, int written) throws IOException {
        String format2 = """
                Format.of(2, in -> {
                    int length = Byte.toUnsignedInt(in.get());
                    return new MnemonicName(in.get(), Format.bits(in, length));
                }, (out, name) -> {
                    out.write(name.characters().length());
                    out.write(name.scheme());
                    out.write(name.characters().toBytes());
                })""";
        return of("tpi", version)
                .header(
                        Constants.PROVIDE_CAPABILITY,
                        old -> replace(
                                old,
                                "reads:List<Long>=1;writes:List<Long>=1",
                                "reads:List<Long>=\"1,2\";writes:List<Long>=" + written))
                .edit(
                        "Profiles",
                        "\"names\", NAME",
                        "\"names\", NAME.or(" + format2 + ", name -> " + (written == 2) + ")");
    }

    Build header(String header, UnaryOperator<String> change) {
        Attributes headers = manifest.getMainAttributes();
        headers.putValue(header, change.apply(headers.getValue(header)));
        return this;
    }

    Build with(String file, byte[] contents) {
        files.put(file, contents);
        return this;
    }

    Build without(String file) {
        requireNonNull(files.remove(file), file);
        return this;
    }

    /** Puts a statement at the start of a method. */
    Build atStartOf(String type, String signature, String statement) throws IOException {
        String source = sourceOf(type);
        String head = source.substring(source.indexOf(signature), source.indexOf('{', source.indexOf(signature)) + 1);
        return edit(type, head, head + " if (true) { " + statement + " }");
    }

    Build edit(String type, String old, String replacement) throws IOException {
        sources.put(type, replace(sourceOf(type), old, replacement));
        return this;
    }

    /** Writes the jar into a new folder inside the given one. */
    Path in(Path parent) throws IOException {
        Path folder = Files.createTempDirectory(parent, "build ");
        if (!sources.isEmpty()) {
            compile(folder);
        }
        Path jar = folder.resolve(name + ".jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                out.putNextEntry(new ZipEntry(file.getKey()));
                out.write(file.getValue());
            }
        }
        return jar;
    }

    private void compile(Path folder) throws IOException {
        Path classes = Files.createDirectory(folder.resolve("classes"));
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "--release", "17", "-encoding", "UTF-8", "-d", classes.toString(), "-cp"));
        try (Stream<Path> jars = Files.list(HOME.resolve("bundles"))) {
            arguments.add(
                    Stream.concat(Stream.of(shipped), jars).map(Path::toString).collect(joining(File.pathSeparator)));
        }
        for (Map.Entry<String, String> source : sources.entrySet()) {
            arguments.add(Files.writeString(folder.resolve(source.getKey() + ".java"), source.getValue())
                    .toString());
        }
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        if (ToolProvider.getSystemJavaCompiler().run(null, said, said, arguments.toArray(String[]::new)) != 0) {
            throw new IllegalStateException(said.toString(UTF_8));
        }
        try (Stream<Path> compiled = Files.walk(classes)) {
            for (Path file : compiled.filter(Files::isRegularFile).toList()) {
                files.put(classes.relativize(file).toString(), Files.readAllBytes(file));
            }
        }
    }

    private String sourceOf(String type) throws IOException {
        return sources.containsKey(type)
                ? sources.get(type)
                : Files.readString(
                        SOURCES.resolve(name + "/bundle/src/main/java/tetra/ss/" + name + "/" + type + ".java"));
    }

    private static String replace(String text, String old, String replacement) {
        if (!text.contains(old)) {
            throw new IllegalStateException("the product has changed, and no longer has: " + old);
        }
        return text.replace(old, replacement);
    }
}
