package tetra.ss.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Grants, the store and its health, as an operator meets them. */
@Timeout(300)
class StoreIT {
    @TempDir
    Path folder;

    @Test
    void slipsAreWarnedOfAndAnOldFileRevivesNoGrant() throws Exception {
        lab("""
                lab:check (ss:grant 9002 dl.lisen 1002) "warning: no installed service knows the permission dl.lisen"
                lab:check (ss:grant 9002 al.slip 1002) "(known: al."
                lab:check (ss:grant 9002 as.slip 1002) "(known: as."
                lab:check (ss:grant 9002 tpi.slip 1002) "(known: tpi."
                lab:check (ss:grant 7777 dl.listen 1002) "warning: the switch knows no user or group 901-1-7777"
                lab:check (ss:grant 1003 dl.listen 1004) no "warning"
                lab:check (ss:grant 1003 al.second-listener 1004) no "warning"
                lab:check (ss:grants) "1003 dl.listen over 901-1-1004"
                ss:user 1003
                lab:check (ss:grants) "1003 dl.listen over 901-1-1004"
                lab:check (ss:grants) "7777 dl.listen over (hidden)"
                lab:check (ss:revoke 7777 dl.listen) no "1002"
                """);
        Path store = folder.resolve("data/store.db");
        Path old = Files.copy(store, folder.resolve("old.db"));
        lab("ss:revoke 1003 dl.listen\n");
        Files.copy(old, store, StandardCopyOption.REPLACE_EXISTING);

        lab("""
                lab:check (ss:health core) "CRITICAL"
                lab:check (ss:health core) "gone back in time"
                lab:check (ss:grants) no "1003 dl.listen"
                lab:check (audit:acknowledge) "acknowledged"
                lab:check (ss:health) "all checks are OK"
                lab:check (audit:search permission store.rollback) "2 found"
                ss:grant 1001 tpi.manage 1002 %s
                lab:check (ss:grants) no "expired"
                lab:advance 300000
                lab:check (ss:grants) "T00:00:00Z (expired)"
                """.formatted(LocalDate.now(ZoneOffset.UTC).plusDays(2)));
        TetraSs.Run verify = TetraSs.run("", "audit", "verify", folder.resolve("data"));
        assertThat(verify.out()).containsSubsequence("NOT INTACT", "lost when the store went back", "good records");
        assertThat(verify.status()).isOne();
    }

    @Test
    void itStartsWithATemporaryFolderThatIsMountedNoexec() throws Exception {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        // The mount exists for this process alone.
        List<String> mounted = List.of(
                "unshare",
                "-rm",
                "sh",
                "-c",
                "mount -t tmpfs -o noexec tmpfs \"$0\" && exec \"$@\"",
                temporary.toString());
        assumeTrue(canRun(mounted), "this system lets no test mount a folder");
        ProcessBuilder lab = labWith("-Djava.io.tmpdir=" + temporary);
        lab.command().addAll(0, mounted);

        assertThat(outputOf(lab, "ss:grant 1001 tpi.manage 1002\nss:health\n")).contains("all checks are OK");
    }

    @Test
    void aDriverThatCannotBeLoadedIsNotCalledADamagedStore() throws Exception {
        Path missing = folder.resolve("missing");

        assertThat(outputOf(labWith("-Dorg.sqlite.tmpdir=" + missing), ""))
                .contains("cannot load SQLite's native library", missing.toString(), "leave it as it is")
                .doesNotContain("damaged");
    }

    private void lab(String script) throws IOException, InterruptedException {
        TetraSs.Run run = TetraSs.run(script, "lab", "--data", folder.resolve("data"));
        assertThat(run.status()).as("%s%s", run.out(), run.err()).isZero();
    }

    private ProcessBuilder labWith(String option) {
        ProcessBuilder lab = TetraSs.command("lab", "--data", folder.resolve("data"));
        lab.environment().put("JAVA_OPTS", option);
        return lab;
    }

    private String outputOf(ProcessBuilder command, String input) throws IOException {
        Process process = command.redirectErrorStream(true)
                .redirectInput(Files.writeString(folder.resolve("input"), input).toFile())
                .start();
        return new String(process.getInputStream().readAllBytes(), UTF_8);
    }

    private static boolean canRun(List<String> prefix) throws InterruptedException {
        ProcessBuilder trial = new ProcessBuilder("true");
        trial.command().addAll(0, prefix);
        try {
            return trial.start().waitFor() == 0;
        } catch (IOException absent) {
            return false;
        }
    }
}
