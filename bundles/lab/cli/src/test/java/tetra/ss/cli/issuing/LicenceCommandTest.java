package tetra.ss.cli.issuing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import tetra.ss.cli.licence.LicenceCommand;

class LicenceCommandTest {
    @TempDir
    Path dir;

    private final StringWriter said = new StringWriter();

    @BeforeEach
    void makeKeys() {
        assertThat(run("keygen @")).isZero();
    }

    @Test
    void showsWhatWasIssued() {
        assertThat(
                        issue(
                                "--features tpi,al --limit al.calls=3 --from 2020-01-01 --until 2999-01-01 --grace 7 --serial A-1"))
                .isZero();
        assertThat(run("show @/out --trust @/public.pem")).isZero();

        assertThat(said.toString().lines())
                .containsExactly(
                        "tetra-ss licence, format 1",
                        "serial: A-1",
                        "network: 901-1",
                        "from: 2020-01-01",
                        "until: 2999-01-01",
                        "grace-days: 7",
                        "feature: al",
                        "feature: tpi",
                        "limit: al.calls=3",
                        "signature: genuine",
                        "today: valid until 2999-01-01");
    }

    @Test
    void showFailsForAnotherKeyAndAfterExpiry() {
        issue("--features tip --until 2020-01-01");
        run("keygen @/other");

        assertThat(run("show @/out --trust @/other/public.pem")).isOne();
        assertThat(run("show @/out --trust @/public.pem")).isOne();
        assertThat(said.toString())
                .contains(
                        "warning: tip is not one of",
                        "has expired already",
                        "forged or altered",
                        "expired on 2020-01-01");
    }

    @Test
    void thePrivateKeyIsSecretAndNeverOverwritten() throws IOException {
        Path key = dir.resolve("private.pem");
        String before = Files.readString(key);

        assertThat(run("keygen @")).isOne();
        assertThat(
                        run(
                                "issue --key @/private.pem --network 901-1 --features tpi --until 2999-01-01 --out @/private.pem"))
                .isOne();
        assertThat(key).hasContent(before);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
                .isEqualTo("rw-------");
    }

    @ParameterizedTest
    @CsvSource({
        "--features tpi --until 01/02/2030, is not a date",
        "--features tpi --until 2030-02-30, is not a date",
        "--features tpi --until 2030-01-01 --from 2031-01-01, end before it begins",
        "--features tpi --until 2030-01-01 --grace=-1, grace period",
        "--features tpi --until 2030-01-01 --limit al.calls=1, needs the feature al",
        "--features t:pi --until 2030-01-01, a feature is"
    })
    void badTermsAreRefusedAndNothingIsWritten(String options, String why) {
        assertThat(issue(options)).isOne();
        assertThat(said.toString()).contains(why);
        assertThat(dir.resolve("out")).doesNotExist();
    }

    private int issue(String options) {
        return run("issue --key @/private.pem --network 901-1 --out @/out " + options);
    }

    private int run(String line) {
        PrintWriter out = new PrintWriter(said, true);
        return new CommandLine(new LicenceCommand())
                .addSubcommand(new KeygenCommand())
                .addSubcommand(new IssueCommand())
                .setOut(out)
                .setErr(out)
                .execute(Stream.of(line.split(" "))
                        .map(word -> word.replace("@", dir.toString()))
                        .toArray(String[]::new));
    }
}
