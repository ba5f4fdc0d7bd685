package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Table;
import tetra.ss.rig.Rig;

/** The store and the audit trail work again after the heap has been really full, in a process of their own. */
class FullHeapTest {
    private static final Permission TRY = new Permission("test.try");
    private static final int ROUNDS = 4;
    private static final int MAX_WRITES = 4_000;
    private static final long PAUSE_NANOS = 50_000_000;

    @SuppressWarnings("UnusedVariable") // it holds the memory
    private static volatile Object @Nullable [] ballast;

    private static volatile boolean writing = true;

    @Test
    void everyCommitIsAnsweredAndMemoryAgreesWithTheDisk(@TempDir Path folder) throws Exception {
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx32m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-Djava.io.tmpdir=" + folder,
                        "-cp",
                        System.getProperty("java.class.path"),
                        FullHeapTest.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            boolean ended = process.waitFor(3, TimeUnit.MINUTES);
            assertThat(ended && process.exitValue() == 0)
                    .as(Files.readString(output))
                    .isTrue();
        } finally {
            process.destroyForcibly();
        }
    }

    public static void main(String[] arguments) throws InterruptedException {
        // It is not closed: that would wait for the requests whose answers found no memory.
        Rig rig = new Rig();
        Table table = rig.store().table("test.rows");
        CompletableFuture<?>[] commits = new CompletableFuture<?>[MAX_WRITES];
        IntConsumer write = key -> {
            commits[key] =
                    rig.store().commit(List.of(table.put(key, new byte[20]))).toCompletableFuture();
            rig.core()
                    .grants()
                    .grant(id(9001), id(100_000 + key), TRY, IdentityRange.allOf(Rig.HOME), Optional.empty());
        };
        loadClasses(rig, write);

        Thread writer = new Thread(() -> writeUntilStopped(write));
        writer.start();
        for (int round = 0; round < ROUNDS; round++) {
            LockSupport.parkNanos(PAUSE_NANOS);
            fillTheHeapForAMoment();
        }
        writing = false;
        writer.join();

        for (int key = 0; key < MAX_WRITES; key++) {
            if (commits[key] != null && await(commits[key].handle((done, fault) -> fault == null))) {
                assertThat(table.get(key)).isPresent();
            }
        }
        await(rig.store().commit(List.of()));
        List<Long> onDisk = new ArrayList<>();
        try (Snapshot stored = rig.store().snapshot()) {
            stored.rows("test.rows", (key, value) -> onDisk.add(key));
        }
        assertThat(table.keys().sorted().boxed().toList()).isEqualTo(onDisk);
        // The first may share a round with a grant that failed.
        await(rig.core()
                .grants()
                .grant(id(9001), id(1001), TRY, IdentityRange.allOf(Rig.HOME), Optional.empty())
                .handle((grant, fault) -> true));
        rig.grant(1002, TRY, "all");
    }

    /** A class that is first needed while the heap is full may be unusable for good, which no program can mend. */
    private static void loadClasses(Rig rig, IntConsumer write) {
        rig.store().fail(true);
        rig.observe(() -> write.accept(0));
        rig.store().fail(false);
        rig.observe(() -> write.accept(0));
        LoggerFactory.getLogger(FullHeapTest.class)
                .error("A first entry with a stack", new OutOfMemoryError("none yet"));
    }

    private static void writeUntilStopped(IntConsumer write) {
        for (int key = 1; key < MAX_WRITES && writing; key++) {
            try {
                write.accept(key);
            } catch (OutOfMemoryError expected) {
                // The next may find room.
            }
            LockSupport.parkNanos(1_000_000);
        }
    }

    private static void fillTheHeapForAMoment() {
        for (int size = 1 << 16; size > 0; size /= 4) {
            try {
                while (true) {
                    Object[] more = new Object[size];
                    more[0] = ballast;
                    ballast = more;
                }
            } catch (OutOfMemoryError expected) {
                // Smaller pieces may still fit.
            }
        }
        LockSupport.parkNanos(PAUSE_NANOS);
        ballast = null;
    }
}
