package tetra.ss.packages;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SdkIT {
    private static final Pattern OURS = Pattern.compile(
            "<groupId>tetra\\.ss</groupId>\\s*<artifactId>([^<]+)</artifactId>\\s*<version>[^<]*</version>\\s*(<scope>test)?");

    @TempDir
    static Path folder;

    private static Path sdk;

    @BeforeAll
    static void unpack() throws Exception {
        String name = "tetra-ss-sdk-" + Packages.VERSION;
        Packages.run(
                folder,
                Map.of(),
                Packages.Typist.NOBODY,
                "tar",
                "xzf",
                Packages.FOLDER.resolve(name + ".tar.gz").toString());
        sdk = folder.resolve(name);
    }

    /** As the guide says. This build's own Maven repository stands in for Maven Central, so nothing is downloaded. */
    @Test
    void theExampleServiceBuildsAndPassesItsTestsFromTheSdkAlone() throws Exception {
        Files.copy(sdk.resolve("pom.xml"), folder.resolve("pom.xml"));
        Packages.run(folder, Map.of(), Packages.Typist.NOBODY, "cp", "-r", sdk + "/example-service/src", ".");
        Files.writeString(folder.resolve("settings.xml"), """
                <settings>
                  <localRepository>%s</localRepository>
                  <mirrors><mirror><id>built</id><url>%s</url><mirrorOf>*,!tetra-ss-sdk</mirrorOf></mirror></mirrors>
                </settings>
                """.formatted(
                        folder.resolve("m2"),
                        Path.of(System.getProperty("maven.repository")).toUri()));

        Packages.run(
                folder,
                Map.of("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"),
                Packages.Typist.NOBODY,
                System.getProperty("maven.command"),
                "-B",
                "-q",
                "--settings=settings.xml",
                "--global-settings=settings.xml",
                "verify");

        assertThat(folder.resolve("target/surefire-reports/tetra.ss.example.CurfewTest.txt"))
                .content()
                .containsPattern("Tests run: [1-9]\\d*, Failures: 0, Errors: 0, Skipped: 0");
        try (JarFile bundle =
                new JarFile(folder.resolve("target/my-bundle-1.0.0.jar").toFile())) {
            Attributes headers = bundle.getManifest().getMainAttributes();
            assertThat(headers.getValue("Service-Component")).contains("Curfew");
            assertThat(headers.getValue("Import-Package"))
                    .contains("tetra.ss.api.service")
                    .doesNotContain("tetra.ss.kit");
        }
    }

    @Test
    void theJavadocCoversTheContractsAndTheRigButNotCore() {
        Path pages = sdk.resolve("javadoc/tetra/ss");
        assertThat(List.of(
                        "api/service/ServiceContext",
                        "tpi/api/TalkingPartyIdentification",
                        "kit/package-summary",
                        "rig/Rig",
                        "tck/HostConformance"))
                .allSatisfy(type -> assertThat(pages.resolve(type + ".html")).isNotEmptyFile());
        assertThat(pages.resolve("core")).doesNotExist();
    }

    @Test
    void theRepositoryHoldsAllOfOursThatAVendorsBuildAsksFor() throws Exception {
        assertThat(sdk.resolve("pom.xml")).content().contains("<tetra.version>" + Packages.VERSION + "<");
        assertThat(sdk.resolve("minimal-host/src/test/java/tetra/ss/minimal/AcmeConformanceTest.java"))
                .exists();
        assertThat(sdk.resolve("example-service/src/main/java/tetra/ss/example/Curfew.java"))
                .exists();

        for (String library : List.of(
                "codec", "api", "tpi.api", "as.api", "al.api", "dl.api", "kit", "settings", "lab.tck", "lab.rig")) {
            assertThat(file(sdk, "tetra.ss." + library, ".jar")).isNotEmptyFile();
            assertThat(file(sdk, "tetra.ss." + library, "-sources.jar")).isNotEmptyFile();
            requirePoms(sdk, "tetra.ss." + library);
        }
    }

    /** Follows the parent and the dependencies. */
    private static void requirePoms(Path sdk, String artifact) throws IOException {
        Matcher named = OURS.matcher(Files.readString(file(sdk, artifact, ".pom")));
        while (named.find()) {
            if (named.group(2) == null && !named.group(1).equals(artifact)) {
                requirePoms(sdk, named.group(1));
            }
        }
    }

    private static Path file(Path sdk, String artifact, String ending) {
        return sdk.resolve(String.join(
                "/", "repository/tetra/ss", artifact, Packages.VERSION, artifact + "-" + Packages.VERSION + ending));
    }
}
