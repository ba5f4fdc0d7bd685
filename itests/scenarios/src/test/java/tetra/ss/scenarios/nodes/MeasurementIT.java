package tetra.ss.scenarios.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.scenarios.nodes.Nodes.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.lab.network.NetworkFile;
import tetra.ss.rig.Rig;
import tetra.ss.store.SqliteStore;
import tetra.ss.store.StoreMove;
import tetra.ss.store.postgres.PostgresStore;
import tetra.ss.store.postgres.PostgresUrl;
import tetra.ss.store.sql.SqlStore;

/** The figures in docs/nodes.md. No build runs it unasked. */
class MeasurementIT {
    private static final int SAMPLES = 200;
    private static final int ROWS = 1_000_000;

    private interface Sampling {
        boolean goesOn(int taken) throws SQLException;
    }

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
        for (int at = 0; at < SAMPLES; at++) {
            String name = "name " + at;
            changes[at] = millis(() -> {
                a.ask("tpi:define 1001 \"" + name + "\"");
                askUntil(b, "tpi:interrogate 1001", answer -> answer.contains(name));
            });
        }
        report("a name", changes);
        grantAndRevoke(a, b, "", taken -> taken < SAMPLES);
    }

    @Test
    void whileTheFirstNodeRestoresANationalNetwork() throws Throwable {
        Path network =
                Files.writeString(folder.resolve("network"), NetworkFile.standard() + "user 100000..109999 site 3\n");
        Launched a = node("a", "--network", network);
        Launched b = node("b", "--network", network);
        b.ask("ss:user 1001");
        a.ask("tpi:define 1002 \"Rescue 10000000\"");
        a.ask("ss:backup \"" + folder.resolve("empty.zip") + "\"");
        fillNationalNetwork(a);
        assertThat(a.ask("ss:backup \"" + folder.resolve("full.zip") + "\""))
                .containsPattern("backed up 101\\d{4} rows");

        for (String state : List.of("empty", "full")) {
            String largeCommits = "SELECT count(*) FROM ss_commit WHERE parts >= 100";
            long before = Cluster.number(nodes.url(), largeCommits);
            long begun = System.nanoTime();
            a.ask("ss:restore \"" + folder.resolve(state + ".zip") + "\" &");
            grantAndRevoke(
                    a,
                    b,
                    " during a restore to " + state,
                    taken -> taken % 20 != 19 || Cluster.number(nodes.url(), largeCommits) == before);
            report("the restore", Duration.ofNanos(System.nanoTime() - begun).toMillis());
            grantAndRevoke(a, b, " just after it", taken -> taken < SAMPLES);
        }
        report(
                "a start with it",
                millis(() -> assertThat(
                                nodes.store("c").table("tpi.names").keys().count())
                        .isGreaterThan(ROWS)));
    }

    @Test
    void aMillionRows() throws Throwable {
        SqlStore a = nodes.store("a", nodes.url(), PostgresStore.DEFAULT_TIMEOUT);
        SqlStore b = nodes.store("b", nodes.url(), PostgresStore.DEFAULT_TIMEOUT);
        CompletableFuture<Long> arrived = new CompletableFuture<>();
        b.follow(changed -> arrived.complete(changed.keys("names").count()));
        List<Change> names = names(a);

        long begun = System.nanoTime();
        try (Store.Prepared prepared = a.prepare(names)) {
            report(
                    "preparing a million rows",
                    Duration.ofNanos(System.nanoTime() - begun).toMillis());
            report("from their commit until another node has them", millis(() -> {
                await(a.commit(List.of(prepared)));
                assertThat(arrived.join()).isEqualTo(ROWS);
            }));
        }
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

    private static void grantAndRevoke(Launched a, Launched b, String when, Sampling sampling) throws Throwable {
        LongStream.Builder grants = LongStream.builder();
        LongStream.Builder revocations = LongStream.builder();
        for (int taken = 0; sampling.goesOn(taken); taken++) {
            grants.add(millis(() -> {
                a.ask("ss:grant 1001 tpi.manage 1002");
                askUntil(b, "tpi:interrogate 1002", answer -> !answer.contains("not authorized"));
            }));
            revocations.add(millis(() -> {
                a.ask("ss:revoke 1001 tpi.manage");
                askUntil(b, "tpi:interrogate 1002", answer -> answer.contains("not authorized"));
            }));
        }
        report("a grant" + when, grants.build().toArray());
        report("a revocation" + when, revocations.build().toArray());
    }

    /** A million names, 10,000 watches, and nearly as many grants as one restore changes. */
    private void fillNationalNetwork(Launched node) throws IOException {
        try (SqlStore filler = nodes.store("filler")) {
            Table names = filler.table("tpi.names");
            byte[] name = names.get(Rig.id(1002).packed()).orElseThrow();
            try (Store.Prepared prepared = filler.prepare(IntStream.range(ROWS, 2 * ROWS)
                    .mapToObj(ssi -> names.put(Rig.id(ssi).packed(), name))
                    .toList())) {
                await(filler.commit(List.of(prepared)));
            }
        }
        for (int first = 100_000; first < 110_000; first += 100) {
            node.ask("dl:activate " + first + ".." + (first + 99));
        }
        Path grants = Files.writeString(
                folder.resolve("grants.csv"),
                IntStream.range(100_000, 100_000 + GrantBatch.MAX_GRANTS - 1)
                        .mapToObj(holder -> holder + ",dl.listen,1003,\n")
                        .collect(Collectors.joining("", "holder,permission,over,until\n", "")));
        assertThat(node.ask("ss:import grants \"" + grants + "\"")).contains("9999");
    }

    private Launched node(String name, Object... more) throws IOException {
        Stream<Object> arguments = Stream.of("lab", "--set", "store.url=" + nodes.url(), "--set", "store.node=" + name);
        Launched node = nodes.closedAfter(
                new Launched(Stream.concat(arguments, Stream.of(more)).toArray()));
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
