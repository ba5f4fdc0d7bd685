package tetra.ss.scenarios.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A service is one folder, and the operator's bundles need nothing of the lab. */
class LayoutTest {
    private static final Path ROOT = Path.of("../..");
    private static final Path SERVICES = ROOT.resolve("bundles/services");
    private static final Pattern BUILD_FILE = Pattern.compile(".*(pom\\.xml|\\.bnd|/(ant|karaf)/.*)");

    /** Modules whose own code calls one particular service, or that list what an earlier release had. */
    private static final List<String> CLIENTS =
            List.of("bundles/lab/benchmarks/", "itests/osgi/", "itests/baseline/", "cnf/releases/");

    static List<String> services() throws IOException {
        try (Stream<Path> folders = Files.list(SERVICES)) {
            return folders.filter(folder -> Files.exists(folder.resolve("pom.xml")))
                    .map(folder -> folder.getFileName().toString())
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("services")
    void aServiceHasItsPageAndFeatureAndIsBuiltAndShipped(String service) {
        assertThat(SERVICES.resolve(service + "/README.md")).isNotEmptyFile();
        assertThat(SERVICES.resolve(service + "/feature.xml")).content().contains("\"tetra-ss-" + service + "\"");
        assertThat(SERVICES.resolve(service + "/bundle/src/test/java")).isDirectory();
        assertThat(SERVICES.resolve("pom.xml"))
                .content()
                .contains("<module>" + service + "<", "<artifactId>services." + service + "<");
        assertThat(ROOT.resolve("README.md")).content().contains("(bundles/services/" + service + "/README.md)");
    }

    @ParameterizedTest
    @MethodSource("services")
    void noSharedBuildFileNamesAService(String service) throws IOException {
        Pattern named = Pattern.compile("(tetra[.-]ss[.-](lab\\.)?|services[./]|[\"|(])" + service + "\\b(?![ -])");
        List<String> shared = buildFiles().stream()
                .filter(file -> !file.startsWith("bundles/services/"))
                .filter(file -> CLIENTS.stream().noneMatch(file::startsWith))
                .toList();
        assertThat(shared).contains("pom.xml", "bundles/lab/switch/pom.xml", "features/packages/src/main/ant/sdk.xml");
        for (String file : shared) {
            assertThat(named.matcher(Files.readString(ROOT.resolve(file)))
                            .results()
                            .map(MatchResult::group))
                    .as(file)
                    .isEmpty();
        }
    }

    /** A short name counts in capitals, in quotes, or as part of a package, permission or command: "as" is also a word. */
    @ParameterizedTest
    @MethodSource("services")
    void theConsoleNamesNoService(String service) throws IOException {
        String title = Files.readString(SERVICES.resolve(service + "/bundle/pom.xml"))
                .replaceFirst("(?s).*?<description>(.*?) \\(.*", "$1");
        Pattern named = Pattern.compile("(?i:" + Pattern.quote(title) + ")|\\b" + service.toUpperCase(Locale.ROOT)
                + "\\b|(tetra[.-]ss[.-]|[\"'`#/])" + service + "(?=[\"'`./:])|\\b" + service
                + "(\\.(manage|listen)|:[a-z])");
        assertThat(List.of(title, "tetra.ss." + service + ".api", "\"" + service + "\"", service + ".manage"))
                .allMatch(named.asPredicate());
        try (Stream<Path> tree = Files.walk(ROOT.resolve("bundles/operations/console/src/main"))) {
            List<Path> files = tree.filter(Files::isRegularFile).toList();
            assertThat(files).extracting(file -> file.getFileName().toString()).contains("MapView.java", "map.js");
            for (Path file : files) {
                assertThat(named.matcher(Files.readString(file)).results().map(MatchResult::group))
                        .as(file.toString())
                        .isEmpty();
            }
        }
    }

    @Test
    void theOperatorsBundlesUseTheLabInTestsAlone() throws IOException {
        Pattern lab = Pattern.compile(
                "tetra\\.ss\\.(lab|example)[^<]*+</artifactId>\\s*+<version>[^<]*+</version>\\s*+(?!<scope>test)");
        List<String> poms = buildFiles().stream()
                .filter(file -> file.startsWith("bundles/operations/"))
                .toList();
        assertThat(poms)
                .isNotEmpty()
                .allSatisfy(pom -> assertThat(ROOT.resolve(pom)).content().doesNotContainPattern(lab));
    }

    private static List<String> buildFiles() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT, 6)) {
            return Stream.concat(
                            Stream.of(".ci/run", "tetra-ss"),
                            files.map(file -> ROOT.relativize(file).toString())
                                    .filter(file -> !file.matches("(.*/)?(target|node_modules)/.*"))
                                    .filter(BUILD_FILE.asMatchPredicate()))
                    .toList();
        }
    }
}
