package tetra.ss.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A warrant's life through the real commands: given, used, archived, exported and verified. */
@Timeout(300)
class WarrantIT {
    @TempDir
    Path data;

    @Test
    void theTrailVerifiesAfterRotationAndArchivingAndACaseWithThePublicKeyAlone(@TempDir Path auditor)
            throws Exception {
        Path file = auditor.resolve("case.tsv");
        Path key = auditor.resolve("public.pem");
        TetraSs.Run lab =
                TetraSs.run("", "lab", "--data", data, Files.writeString(data.resolve("warrant.gosh"), """
                ss:revoke 9001 dl.listen
                lab:check (ss:grant 9001 dl.listen 1001 8h ref "W 17/26") "W 17/26"
                ss:grant 9001 dl.listen 1002 31.12.2099 ref "Other"
                dl:activate 1001
                dl:activate 1002
                lab:call 1001 1002
                audit:rotate
                ss:revoke 9001 dl.listen
                lab:check (audit:archive before 2099-01-01) "archived"
                lab:check (audit:search ref "W 17/26" kind ended about 1001) "grant withdrawn"
                lab:check (audit:search about 1001) no "trail read"
                audit:export "%s" ref "W 17/26"
                audit:publickey "%s"
                audit:export "%s"
                """.formatted(
                                file, key, data.resolve("whole.tsv"))));
        assertThat(lab.status()).as(lab.err()).isZero();

        String text = Files.readString(file);
        assertThat(text)
                .contains("STARTED", "ENDED", "901-1-1001", "their seals are good")
                .doesNotContain("-1002", "Other");
        assertThat(verify(0, file, "--public-key", key)).startsWith("intact").contains("reference: \"W 17/26\"");
        Files.writeString(file, text.replace("901-1-1001", "901-1-1003"));
        assertThat(verify(1, file, "--public-key", key)).startsWith("NOT INTACT");

        assertThat(verify(0, data)).startsWith("intact");
        Files.move(data.resolve("audit-archive"), auditor.resolve("tape"));
        assertThat(verify(0, data.resolve("whole.tsv"))).startsWith("intact");
        assertThat(verify(1, data)).contains("were archived, and the files are not there");
        assertThat(verify(0, data, "--without-archive")).contains("were archived, and not checked");
    }

    private static String verify(int status, Object... arguments) throws Exception {
        TetraSs.Run run = TetraSs.run(
                "",
                Stream.concat(Stream.of("audit", "verify"), Stream.of(arguments))
                        .toArray());
        assertThat(run.status()).as(run.out() + run.err()).isEqualTo(status);
        return run.out();
    }
}
