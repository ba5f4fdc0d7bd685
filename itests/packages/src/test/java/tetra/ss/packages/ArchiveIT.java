package tetra.ss.packages;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class ArchiveIT {
    @TempDir
    static Path folder;

    private static Path home;

    @BeforeAll
    static void unpack() throws Exception {
        home = Packages.unpackInto(folder.resolve("a path with spaces"));
    }

    @Test
    void theDemoRunsWithOnlyTheModulesOfAJre() throws Exception {
        String said = Packages.run(
                folder,
                Map.of("JAVA_OPTS", "--limit-modules java.se,jdk.unsupported,jdk.crypto.ec,jdk.zipfs"),
                Packages.Typist.NOBODY,
                home.resolve("bin/tetra-ss").toString(),
                "demo");

        assertThat(said).endsWith("Every check passed.\n");
    }

    @Test
    void theIndexLeadsToEveryBundleByARelativeAddress() throws Exception {
        NodeList attributes = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(home.resolve("index.xml").toFile())
                .getElementsByTagName("attribute");
        List<String> addresses = IntStream.range(0, attributes.getLength())
                .mapToObj(at -> (Element) attributes.item(at))
                .filter(attribute -> attribute.getAttribute("name").equals("url"))
                .map(attribute -> attribute.getAttribute("value"))
                // bnd adds a resource without a file for each release in a multi-release jar.
                .filter(address -> !address.startsWith("urn:osgi-bnd-mrj:"))
                .toList();

        assertThat(addresses)
                .containsExactlyInAnyOrderElementsOf(jars().stream()
                        .map(jar -> home.relativize(jar).toString())
                        .filter(jar ->
                                !jar.matches("(lib|examples)/.*|.*felix.main.jar") || jar.contains("felix.framework"))
                        .toList());
    }

    @Test
    void theSbomHasTheHashOfEveryJar() throws Exception {
        List<String> hashes = new ObjectMapper()
                .readTree(home.resolve("sbom.cdx.json").toFile())
                .get("components")
                .findValuesAsText("content");

        assertThat(jars())
                .hasSizeGreaterThan(20)
                .allSatisfy(jar -> assertThat(hashes)
                        .contains(HexFormat.of()
                                .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(jar)))));
    }

    private static List<Path> jars() throws IOException {
        try (Stream<Path> files = Files.walk(home)) {
            return files.filter(file -> file.toString().endsWith(".jar")).toList();
        }
    }
}
