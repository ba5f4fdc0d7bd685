package tetra.ss.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class KillIT {
    private static final int FIRST = 10_000;
    private static final int USERS = 1_000;

    @TempDir
    Path folder;

    @Test
    void whatWasAcknowledgedSurvivesKill9() throws Exception {
        Path network = Files.writeString(
                folder.resolve("big.network"),
                "network 901-1\nsite 1 0 0\nuser 9001..11000 site 1\ngrant 9001 tpi.manage all\n");
        Path data = folder.resolve("data");
        Map<Integer, String> acknowledged = new TreeMap<>();
        Random random = new Random(392);
        for (int round = 0; round < 3; round++) {
            String name = "round " + round;
            Path script = Files.write(
                    folder.resolve("writes.gosh"),
                    IntStream.range(0, 20 * USERS)
                            .mapToObj(at -> "tpi:define " + (FIRST + at % USERS) + " \"" + name + "\"")
                            .toList());
            Process lab = TetraSs.command("lab", "--data", data, "--network", network, script)
                    .redirectErrorStream(true)
                    .start();
            BufferedReader answers = lab.inputReader(UTF_8);
            acknowledged.clear();
            for (int left = 50 + random.nextInt(200); left > 0; left--) {
                String answer = answers.readLine();
                assertThat(answer).contains(name);
                acknowledged.put(Integer.parseInt(answer.split(":")[0]), answer);
            }
            lab.destroyForcibly();
            assertThat(lab.waitFor()).as("the status of SIGKILL").isEqualTo(128 + 9);

            TetraSs.Run after =
                    TetraSs.run("tpi:interrogate " + FIRST + ".." + (FIRST + USERS - 1), "lab", "--data", data);
            assertThat(after.out().lines()).containsAll(acknowledged.values());
        }
        assertThat(TetraSs.run("", "audit", "verify", data).out()).startsWith("intact: ");
    }
}
