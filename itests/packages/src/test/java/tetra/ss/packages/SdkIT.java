package tetra.ss.packages;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SdkIT {
    private static final Pattern OURS = Pattern.compile(
            "<groupId>tetra\\.ss</groupId>\\s*<artifactId>([^<]+)</artifactId>\\s*<version>[^<]*</version>\\s*(<scope>test)?");

    @TempDir
    Path folder;

    @Test
    void theRepositoryHoldsAllOfOursThatAVendorsBuildAsksFor() throws Exception {
        String name = "tetra-ss-sdk-" + Packages.VERSION;
        Packages.run(
                folder,
                Map.of(),
                Packages.Typist.NOBODY,
                "tar",
                "xzf",
                Packages.FOLDER.resolve(name + ".tar.gz").toString());
        Path sdk = folder.resolve(name);
        assertThat(sdk.resolve("pom.xml")).content().contains("<tetra.version>" + Packages.VERSION + "<");
        assertThat(sdk.resolve("minimal-host/src/test/java/tetra/ss/minimal/AcmeConformanceTest.java"))
                .exists();
        assertThat(sdk.resolve("example-service/src/main/java/tetra/ss/example/Curfew.java"))
                .exists();

        for (String library : List.of("codec", "api", "tpi.api", "as.api", "al.api", "dl.api", "lab.tck")) {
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
