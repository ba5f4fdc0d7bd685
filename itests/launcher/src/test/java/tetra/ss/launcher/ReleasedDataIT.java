package tetra.ss.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens the store, back-up, audit trail and licence that each release in {@code cnf/releases} wrote. */
class ReleasedDataIT {
    @TempDir
    Path work;

    static List<Path> releases() throws IOException {
        try (Stream<Path> files =
                Files.list(TetraSs.HOME.resolve("../../../../cnf/releases").normalize())) {
            return files.filter(Files::isDirectory)
                    .map(release -> release.resolve("data"))
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void theStoreOpensWholeAndItsTrailGoesOn(Path released) throws Exception {
        Path data = Files.createDirectory(work.resolve("data"));
        Files.copy(released.resolve("store.db"), data.resolve("store.db"));
        Files.copy(released.resolve("audit.key"), data.resolve("audit.key"));

        check(released, """
                ss:grant 9001 audit.manage all
                audit:rotate
                audit:archive before 2099-01-01
                lab:check (audit:search about 1001 kind started) "al.second-listener"
                lab:check (audit:search about 1005 kind refused) "activation: not authorized"
                """);

        List<String> old = Files.readAllLines(released.resolve("trail.tsv"));
        assertThat(old.stream().map(line -> line.split("\t")[3]))
                .contains("GRANTED", "REVOKED", "REFUSED", "STARTED", "ENDED", "DONE");
        assertThat(Files.readAllLines(work.resolve("trail.tsv")))
                .hasSizeGreaterThan(old.size())
                .startsWith(old.toArray(String[]::new));
        // No command shows the profile of a visitor whom the lab, after its restart, does not know.
        for (String name : List.of("al.visitors", "tpi.names", "tpi.activations")) {
            assertThat(table(work, name)).isNotEmpty().isEqualTo(table(released, name));
        }
        assertThat(verify(data, data).status()).isZero();
    }

    @ParameterizedTest
    @MethodSource("releases")
    void theBackUpIsRestoredOnANewMachine(Path released) throws Exception {
        check(released, """
                ss:restore "%s"
                lab:check (audit:search about 1005 kind refused) "single/restored-"
                """.formatted(released.resolve("backup.zip")));
    }

    @ParameterizedTest
    @MethodSource("releases")
    void theExportedTrailVerifiesUnlessItIsEdited(Path released) throws Exception {
        Path trail = released.resolve("trail.tsv");
        assertThat(verify(trail, released).status()).isZero();

        String edited = Files.readString(trail).replace("ended by 901-1-9001", "ended by 901-1-9002");
        assertThat(verify(Files.writeString(work.resolve("edited.tsv"), edited), released)
                        .status())
                .isOne();
    }

    /** Runs the commands and the release's checks under its licence, and compares the exports with its own. */
    private void check(Path released, String commands) throws Exception {
        Path script = Files.writeString(
                work.resolve("script.gosh"),
                "ss:deploy \"" + TetraSs.HOME.resolve("examples/tetra.ss.example.jar") + "\"\n"
                        + commands
                        + Files.readString(released.resolve("check.gosh")));
        Process lab = TetraSs.command(
                        "lab",
                        "--data",
                        "data",
                        "--licence",
                        released.resolve("city.licence"),
                        "--trust",
                        released.resolve("public.pem"),
                        script)
                .directory(work.toFile())
                .redirectErrorStream(true)
                .start();
        String said = new String(lab.getInputStream().readAllBytes(), UTF_8);
        assertThat(lab.waitFor()).as(said).isZero();
        for (String export : List.of("names.csv", "activations.csv", "areas.csv", "areas.geojson")) {
            assertThat(work.resolve(export)).content(UTF_8).isEqualTo(Files.readString(released.resolve(export)));
        }
    }

    private static TetraSs.Run verify(Path trail, Path released) throws Exception {
        return TetraSs.run("", "audit", "verify", trail, "--key", released.resolve("audit.key"));
    }

    private static byte[] table(Path folder, String name) throws IOException {
        try (ZipFile backup = new ZipFile(folder.resolve("backup.zip").toFile())) {
            return backup.getInputStream(backup.getEntry("tables/" + name)).readAllBytes();
        }
    }
}
