package tetra.ss.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.zip.GZIPOutputStream;
import tetra.ss.deployer.disk.JarArchive;
import tetra.ss.deployer.disk.JarSource;
import tetra.ss.deployer.disk.Transition;

/** The deployer reads jars, kars, release archives and its own history, or refuses them in words. */
class ReleaseFuzzTest extends GroupFuzz {
    private static final int TAR_BLOCK = 512;
    private static final int TAR_SIZE_FIELD = 124;
    private static final String MANIFEST = """
            Manifest-Version: 1.0
            Bundle-SymbolicName: tetra.ss.tpi;singleton:=true
            Bundle-Version: 1.2.3.a
            Service-Component: OSGI-INF/a.xml,
              OSGI-INF/*.xml
            """;

    private JarArchive archive;

    @Override
    protected List<Parser> parsers() throws IOException {
        archive = new JarArchive(folder);
        byte[] jar = Parser.zip(new TreeMap<>(
                Map.of(JarFile.MANIFEST_NAME, MANIFEST.getBytes(UTF_8), "OSGI-INF/a.xml", "<a/>".getBytes(UTF_8))));
        byte[] tar = tarOf("tetra-ss-1.2.3/services/tpi.jar", jar);
        List<Parser> parsers = new ArrayList<>(Parser.ofZip("a jar", jar, input -> stage("a.jar", input)));
        parsers.addAll(
                Parser.ofZip("a kar", Parser.zip(Map.of("repository/tpi.jar", jar)), input -> stage("a.kar", input)));
        parsers.add(new Parser("a tar", List.of(tar), input -> stage("a.tgz", gzip(input))));
        parsers.add(new Parser("its gzip", List.of(gzip(tar)), input -> stage("a.tgz", input)));
        parsers.add(new Parser(
                "the history",
                utf8("2030-01-01T00:00:00Z\tDEPLOY\ttetra.ss.tpi\t1.0.0\tab\t1.2.3\tcd\t4\tCOMMITTED\tnote\t2\tshell"),
                input -> Transition.parse(new String(input, UTF_8))
                        .map(line -> assertDoesNotThrow(() -> line.goesBack() + line.describe()))
                        .isPresent()));
        return parsers;
    }

    private boolean stage(String name, byte[] contents) throws IOException {
        try {
            JarSource source = JarSource.of(List.of(file(name, contents)), archive);
            for (Path jar : source.asked().isEmpty() ? source.offered() : source.asked()) {
                assertTrue(archive.stage(jar).release().exists());
            }
            return true;
        } catch (IllegalArgumentException refusal) {
            // The deployer escapes a refusal before it shows or records it.
            assertFalse(refusal.getMessage().isBlank());
            return false;
        } finally {
            archive.clearStaged();
        }
    }

    private static byte[] tarOf(String name, byte[] contents) {
        return ByteBuffer.allocate((3 + contents.length / TAR_BLOCK) * TAR_BLOCK)
                .put(name.getBytes(UTF_8))
                .put(TAR_SIZE_FIELD, "%011o".formatted(contents.length).getBytes(UTF_8))
                .put(TAR_BLOCK, contents)
                .array();
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }
}
