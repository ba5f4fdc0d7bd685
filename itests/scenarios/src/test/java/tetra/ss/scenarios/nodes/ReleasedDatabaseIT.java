package tetra.ss.scenarios.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Starts a node on the PostgreSQL database that each release in {@code cnf/releases} wrote. */
class ReleasedDatabaseIT {
    private static final Path HOME = Path.of(System.getProperty("tetra.ss.home"));

    static List<Path> releases() throws IOException {
        try (Stream<Path> files =
                Files.list(HOME.resolve("../../../../cnf/releases").normalize())) {
            return files.filter(Files::isDirectory).toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void itOpensWholeAndTheNodesTrailGoesOn(Path release, @TempDir Path work) throws IOException {
        Path released = release.resolve("data");
        String schema = "release_" + release.getFileName().toString().replace('.', '_');
        String url = Cluster.shared().newStore().replaceFirst("store\\d+$", schema);
        Cluster.execute(url, Files.readString(released.resolve("postgres.sql")));
        Path key = Files.copy(
                released.resolve("audit.key"),
                Files.createDirectory(work.resolve("data")).resolve("audit.key"));
        String checks = Files.readString(released.resolve("check.gosh"))
                .replaceAll("\"(\\w+\\.\\w+)\"\n", "\"" + Matcher.quoteReplacement(work + "/") + "$1\"\n");
        Path script = Files.writeString(
                work.resolve("check.gosh"),
                "ss:deploy \"" + HOME.resolve("examples/tetra.ss.example.jar") + "\"\n" + checks);

        try (Launched node = new Launched(
                "lab",
                "--data",
                key.getParent(),
                "--set",
                "store.url=" + url,
                "--set",
                "store.node=north",
                "--licence",
                released.resolve("city.licence"),
                "--trust",
                released.resolve("public.pem"),
                script)) {
            node.finish(0);
        }

        for (String export : List.of("names.csv", "activations.csv", "areas.csv", "areas.geojson")) {
            assertThat(work.resolve(export)).content(UTF_8).isEqualTo(Files.readString(released.resolve(export)));
        }
        assertThat(work.resolve("trail.tsv")).content(UTF_8).contains("session 1, call 1: ended by 901-1-9001");
        try (Launched verify = new Launched("audit", "verify", url, "--key", key)) {
            verify.finish(0);
        }
    }
}
