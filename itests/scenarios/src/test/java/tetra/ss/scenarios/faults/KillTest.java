package tetra.ss.scenarios.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.scenarios.faults.Writers.NUMBERS_A_ROUND;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.grant.Permission;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.lab.Lab;
import tetra.ss.rig.Rig;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** Kills a real process with SIGKILL while it writes. {@code -Dtetra.kills=100} sets how often. */
@Timeout(3_600)
class KillTest {
    private static final int KILLS = Integer.getInteger("tetra.kills", 10);

    private final Random dice = new Random(392);
    private final Map<String, SortedSet<Integer>> acknowledged = new TreeMap<>();

    @TempDir
    Path scratch;

    @Test
    void nothingAcknowledgedIsLostAndTheTrailVerifies() throws Exception {
        Path data = Files.createDirectory(scratch.resolve("data"));
        int records = 0;
        for (int round = 1; round <= KILLS; round++) {
            Process writers = start(data, round * NUMBERS_A_ROUND);
            try (BufferedReader out = writers.inputReader(UTF_8)) {
                for (int left = 1 + dice.nextInt(200); left > 0; left--) {
                    take(out.readLine());
                }
                kill(writers);
                out.lines().forEach(this::take);
            } finally {
                writers.destroyForcibly();
            }
            records = check(data);
        }
        assertThat(acknowledged).containsOnlyKeys("name", "watch", "grant", "revocation", "record");
        System.out.println(KILLS + " kills; " + records + " audit records; acknowledged: "
                + acknowledged.entrySet().stream()
                        .map(kind -> kind.getKey() + " " + kind.getValue().size())
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"901-1.db", "901-1.db-wal", "901-1.key"})
    void aKillDuringTheFirstStartLeavesAStoreThatWorks(String justMade) throws Exception {
        Path data = Files.createDirectory(scratch.resolve("data"));
        Process writers = start(data, NUMBERS_A_ROUND);
        try {
            while (writers.isAlive() && Files.notExists(data.resolve(justMade))) {
                LockSupport.parkNanos(100_000);
            }
            kill(writers);
        } finally {
            writers.destroyForcibly();
        }

        try (Lab lab = Writers.lab();
                Node node = Writers.open(data, lab)) {
            lab.giveInitialGrants(node.core.grants(), node.store);
            assertThat(node.verifiedTrail())
                    .isNotEmpty()
                    .hasSameSizeAs(node.core.grants().list());
        }
    }

    private Process start(Path data, int firstNumber) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        // A killed JVM leaves SQLite's native library behind.
                        "-Djava.io.tmpdir=" + scratch,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Writers.class.getName(),
                        data.toString(),
                        Integer.toString(firstNumber))
                .redirectError(scratch.resolve("errors").toFile())
                .start();
    }

    /** Through the handle, because the process's own method would close its output before it is read. */
    private void kill(Process writers) throws InterruptedException, IOException {
        LockSupport.parkNanos(dice.nextInt(2_000_000));
        writers.toHandle().destroyForcibly();
        assertThat(writers.waitFor())
                .as(Files.readString(scratch.resolve("errors")))
                .isEqualTo(128 + 9);
    }

    private void take(String line) {
        assertThat(line).as("an acknowledgement").matches("(name|watch|grant|revocation|record) \\d+");
        String[] words = line.split(" ");
        acknowledged.computeIfAbsent(words[0], unused -> new TreeSet<>()).add(Integer.parseInt(words[1]));
    }

    /** Works on a copy, so that it is the next process that recovers the files which the last one left. */
    private int check(Path data) throws IOException {
        Path copy = Files.createDirectories(scratch.resolve("copy"));
        try (Stream<Path> stale = Files.list(copy);
                Stream<Path> files = Files.list(data)) {
            for (Path file : stale.toList()) {
                Files.delete(file);
            }
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(file.getFileName()));
            }
        }
        try (Lab lab = Writers.lab();
                Node node = Writers.open(copy, lab)) {
            List<AuditEvent> trail =
                    node.verifiedTrail().stream().map(AuditRecord::event).toList();
            checkNames(node);
            checkWatches(node);
            checkGrants(node, trail);
            assertContains(targets(trail, AuditEvent.Kind.DONE, AmbienceListening.LISTEN), "record");
            return trail.size();
        }
    }

    /** A write that was made, but not yet acknowledged, may have replaced it. */
    private void checkNames(Node node) {
        latest("name").forEach((user, number) -> {
            Result found = Rig.await(
                            node.service(TalkingPartyIdentification.class).interrogate(Rig.DISPATCHER, List.of(user)))
                    .get(0);
            assertThat(Integer.parseInt(((Result.Profile) found).name().text().orElseThrow()))
                    .isGreaterThanOrEqualTo(number);
        });
    }

    private void checkWatches(Node node) {
        latest("watch")
                .forEach((user, number) -> assertThat(Rig.await(node.service(DiscreetListening.class)
                                        .interrogate(Rig.DISPATCHER, List.of(user)))
                                .get(0)
                                .watch()
                                .orElseThrow()
                                .delaySeconds())
                        .isGreaterThanOrEqualTo(Writers.delayOf(number)));
    }

    private void checkGrants(Node node, List<AuditEvent> trail) {
        Set<Integer> held = node.core.grants().list().stream()
                .filter(grant ->
                        grant.holder().ssi() == 9002 && grant.permission().equals(DiscreetListening.INTRUDE))
                .map(grant -> grant.over().first())
                .collect(Collectors.toSet());
        assertContains(held, "grant");
        Set<Integer> revoked = targets(trail, AuditEvent.Kind.REVOKED, DiscreetListening.INTRUDE);
        assertContains(revoked, "revocation");

        Set<Integer> onRecord = targets(trail, AuditEvent.Kind.GRANTED, DiscreetListening.INTRUDE);
        onRecord.removeAll(revoked);
        assertThat(held).as("a grant and its record are written together").isEqualTo(onRecord);
    }

    private void assertContains(Set<Integer> found, String kind) {
        assertThat(numbers(kind).filter(number -> !found.contains(number)))
                .as("each lost " + kind)
                .isEmpty();
    }

    private Map<Tsi, Integer> latest(String kind) {
        return numbers(kind).collect(Collectors.toMap(Writers::userOf, number -> number, Math::max));
    }

    private Stream<Integer> numbers(String kind) {
        return acknowledged.getOrDefault(kind, new TreeSet<>()).stream();
    }

    private static Set<Integer> targets(List<AuditEvent> trail, AuditEvent.Kind kind, Permission permission) {
        return trail.stream()
                .filter(event -> event.kind() == kind
                        && event.permission().equals(permission)
                        && event.target().first() >= NUMBERS_A_ROUND)
                .map(event -> event.target().first())
                .collect(Collectors.toCollection(HashSet::new));
    }
}
