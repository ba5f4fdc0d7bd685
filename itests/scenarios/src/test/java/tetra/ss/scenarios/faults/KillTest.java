package tetra.ss.scenarios.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.lab.Lab;

/** Kills a real process with SIGKILL while it writes. {@code -Dtetra.kills=1000} sets how often. */
@Timeout(7_200)
class KillTest {
    private static final int KILLS = Integer.getInteger("tetra.kills", 10);

    /** Each check reads the whole store, so one store for all kills would cost their number squared. */
    private static final int KILLS_A_STORE = 20;

    private static WriterProcess writers;

    private final Random dice = new Random(392);
    private final Map<String, Integer> tally = new TreeMap<>();

    @BeforeAll
    static void prepare(@TempDir Path scratch) throws Exception {
        writers = new WriterProcess(scratch);
    }

    @Test
    void nothingAcknowledgedIsLostAndTheTrailVerifies(@TempDir Path scratch) throws Exception {
        for (int left = KILLS; left > 0; left -= KILLS_A_STORE) {
            Path data = Files.createDirectory(scratch.resolve("kills left " + left));
            Acknowledged acknowledged = new Acknowledged();
            for (int round = 1; round <= Math.min(left, KILLS_A_STORE); round++) {
                writeUntilKilled(data, round, acknowledged);
                checkCopy(data, scratch.resolve("copy"), acknowledged);
            }
            delete(data);
        }

        int changes = tally.values().stream().mapToInt(count -> count).sum();
        System.out.println(KILLS + " kills; " + changes + " acknowledged changes: " + tally);
    }

    @ParameterizedTest
    @ValueSource(strings = {"901-1.db", "901-1.db-wal", "901-1.key"})
    void aKillDuringTheFirstStartLeavesAStoreThatWorks(String justMade, @TempDir Path data) throws Exception {
        Process process = writers.start(data, 0);
        try {
            while (process.isAlive() && Files.notExists(data.resolve(justMade))) {
                LockSupport.parkNanos(100_000);
            }
            kill(process);
        } finally {
            process.destroyForcibly();
        }

        try (Lab lab = Writers.lab();
                Node node = Writers.open(data, lab)) {
            lab.giveInitialGrants(node.core.grants(), node.store);
            assertThat(node.verifiedTrail())
                    .isNotEmpty()
                    .hasSameSizeAs(node.core.grants().list());
        }
    }

    /** The first round goes on until every kind of change has been made, however slow the machine is. */
    private void writeUntilKilled(Path data, int round, Acknowledged acknowledged) throws Exception {
        acknowledged.beginRound(round);
        Consumer<String> take = line -> tally.merge(acknowledged.take(line), 1, Integer::sum);
        Process process = writers.start(data, round);
        try (BufferedReader out = process.inputReader(UTF_8)) {
            for (int left = 1 + dice.nextInt(200); left > 0 || tally.size() < Acknowledged.KINDS.size(); left--) {
                String line = out.readLine();
                take.accept(line == null ? "the process has ended: " + writers.errors() : line);
            }
            kill(process);
            out.lines().forEach(take);
        } finally {
            process.destroyForcibly();
        }
    }

    /** Through the handle, because the process's own method would close its output before it is read. */
    private void kill(Process process) throws InterruptedException, IOException {
        LockSupport.parkNanos(dice.nextInt(2_000_000));
        process.toHandle().destroyForcibly();
        assertThat(process.waitFor()).as(writers.errors()).isEqualTo(128 + 9);
    }

    /** Works on a copy, so that it is the next process that recovers the files which the last one left. */
    private static void checkCopy(Path data, Path copy, Acknowledged acknowledged) throws IOException {
        try (Stream<Path> files = Files.walk(data)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(data.relativize(file)));
            }
        }
        try (Lab lab = Writers.lab();
                Node node = Writers.open(copy, lab)) {
            acknowledged.check(node, copy);
        }
        delete(copy);
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        }
    }
}
