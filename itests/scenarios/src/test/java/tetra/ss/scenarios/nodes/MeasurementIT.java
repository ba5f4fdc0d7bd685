package tetra.ss.scenarios.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.scenarios.Rig.await;
import static tetra.ss.scenarios.nodes.Nodes.eventually;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.store.PostgresStore;
import tetra.ss.store.PostgresUrl;
import tetra.ss.store.SqlStore;
import tetra.ss.store.SqliteStore;
import tetra.ss.store.StoreMove;

/** The figures in docs/nodes.md. No build runs it unasked. */
class MeasurementIT {
    private static final int SAMPLES = 200;
    private static final int ROWS = 1_000_000;

    @RegisterExtension
    final Nodes nodes = new Nodes();

    @TempDir
    Path folder;

    @BeforeAll
    static void syncAsInProduction() {
        String url = Cluster.shared().newStore();
        Cluster.execute(url, "ALTER SYSTEM SET fsync = on");
        Cluster.execute(url, "SELECT pg_reload_conf()");
    }

    @Test
    void fromTypingOnOneNodeToSeeingOnAnother() throws Throwable {
        Launched a = node("a");
        Launched b = node("b");
        b.ask("ss:user 1001");
        long[] changes = new long[SAMPLES];
        long[] revocations = new long[SAMPLES];
        for (int at = 0; at < SAMPLES; at++) {
            String name = "name " + at;
            changes[at] = millis(() -> {
                a.ask("tpi:define 1001 \"" + name + "\"");
                askUntil(b, "tpi:interrogate 1001", answer -> answer.contains(name));
            });
            a.ask("ss:grant 1001 tpi.manage 1002");
            askUntil(b, "tpi:interrogate 1002", answer -> !answer.contains("not authorized"));
            revocations[at] = millis(() -> {
                a.ask("ss:revoke 1001 tpi.manage");
                askUntil(b, "tpi:interrogate 1002", answer -> answer.contains("not authorized"));
            });
        }
        report("a change", changes);
        report("a revocation", revocations);
    }

    @Test
    void aMillionRows() throws Throwable {
        SqlStore a = nodes.store("a", nodes.url(), PostgresStore.DEFAULT_TIMEOUT);
        SqlStore b = nodes.store("b", nodes.url(), PostgresStore.DEFAULT_TIMEOUT);
        CompletableFuture<Long> arrived = new CompletableFuture<>();
        b.follow(changed -> arrived.complete(changed.keys("names").count()));
        List<Long> meanwhile = new ArrayList<>();

        report("a million rows in one commit", millis(() -> {
            CompletableFuture<Void> commit = a.commit(names(a)).toCompletableFuture();
            while (!commit.isDone()) {
                meanwhile.add(millis(() ->
                        await(b.commit(List.of(b.table("other").put(1, new byte[1]))))));
                LockSupport.parkNanos(50_000_000);
            }
            commit.join();
        }));
        report(
                "then until another node has them",
                millis(() -> assertThat(arrived.join()).isEqualTo(ROWS)));
        report(
                "that node's own commits meanwhile",
                meanwhile.stream().mapToLong(Long::longValue).toArray());
        report(
                "a start with them",
                millis(() -> assertThat(nodes.store("c").table("names").keys().count())
                        .isEqualTo(ROWS)));
    }

    @Test
    void aMillionRowsMoved() throws Throwable {
        Path file = folder.resolve("store.db");
        try (SqliteStore store = new SqliteStore(file)) {
            List<Change> names = names(store);
            report(
                    "a million rows in one commit, on SQLite",
                    millis(() -> store.commit(names).toCompletableFuture().join()));
        }
        report("a start with them, on SQLite", millis(() -> new SqliteStore(file).close()));
        report(
                "moving them",
                millis(() -> assertThat(StoreMove.move(file, new PostgresUrl(nodes.url()))
                                .rows())
                        .isEqualTo(ROWS)));
    }

    @Test
    void aSilentStall() throws Throwable {
        Cable cable = nodes.cable();
        SqlStore a = nodes.store("a", cable.to(nodes.url()), PostgresStore.DEFAULT_TIMEOUT);
        Executable refused =
                () -> assertThatThrownBy(() -> await(a.commit(List.of()))).isInstanceOf(RefusedException.class);
        await(a.commit(List.of()));
        cable.stall();
        report("the first refusal in a silent stall", millis(refused));
        report("the next", millis(refused));
        cable.mend();
        report("recovery", millis(() -> eventually(() -> assertThat(a.trouble()).isEmpty())));
    }

    private Launched node(String name) throws IOException {
        Launched node = nodes.closedAfter(
                new Launched("lab", "--set", "store.url=" + nodes.url(), "--set", "store.node=" + name));
        node.ask("");
        return node;
    }

    private static List<Change> names(Store store) {
        Table table = store.table("names");
        return LongStream.range(0, ROWS)
                .mapToObj(key -> table.put(key, ("subscriber " + key).getBytes(UTF_8)))
                .toList();
    }

    private static void askUntil(Launched node, String statement, Predicate<String> wanted) throws IOException {
        for (int asked = 0; !wanted.test(node.ask(statement)); asked++) {
            assertThat(asked).as(statement).isLessThan(10_000);
        }
    }

    private static long millis(Executable work) throws Throwable {
        long begun = System.nanoTime();
        work.execute();
        return Duration.ofNanos(System.nanoTime() - begun).toMillis();
    }

    private static void report(String what, long... millis) {
        Arrays.sort(millis);
        System.out.printf(
                "%s: median %d ms, most %d ms, of %d%n",
                what, millis[millis.length / 2], millis[millis.length - 1], millis.length);
    }
}
