package tetra.ss.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** With every service installed and nothing defined, radios hear what they heard from each release in {@code cnf/releases}. */
class ReleasedBitsIT {
    static List<Path> releases() throws IOException {
        return ReleasedDataIT.releases().stream()
                .map(data -> data.resolveSibling("bits"))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("releases")
    void basicCallsHaveTheSameBits(Path recorded) throws Exception {
        assertSameBits(recorded, "calls");
    }

    @ParameterizedTest
    @MethodSource("releases")
    void andSoWithTheShippedSettings(Path recorded) throws Exception {
        assertSameBits(recorded, "calls", "--production");
    }

    @ParameterizedTest
    @MethodSource("releases")
    void theDraftDialectOfAlKeepsItsSsType(Path recorded) throws Exception {
        assertSameBits(recorded, "al-1996", "--set", "al.dialect=draft-1996");
    }

    private static void assertSameBits(Path recorded, String name, String... options) throws Exception {
        Stream<Object> arguments =
                Stream.concat(Stream.of("lab", recorded.resolve(name + ".gosh")), Stream.of(options));
        TetraSs.Run run = TetraSs.run("", arguments.toArray());
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out().lines().filter(line -> line.startsWith("down ") || line.startsWith("== ")))
                .containsExactlyElementsOf(Files.readAllLines(recorded.resolve(name + ".txt")));
    }
}
