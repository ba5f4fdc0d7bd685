package tetra.ss.bench.national;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/**
 * Names defined by 64 dispatchers, each waiting for its last acknowledgement, against bare SQLite with one sync for each
 * row. Arguments: an empty folder, and the number of turns.
 */
public final class Writers {
    private static final int WRITERS = 64;
    private static final int USERS = 10_000;
    private static final int WARM_UP_TURNS = 6;
    private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private final TalkingPartyIdentification tpi;
    private final List<MnemonicName> names = IntStream.range(0, USERS + 1)
            .mapToObj(Country::nameOf)
            .map(MnemonicName::of)
            .toList();
    private final AtomicInteger changes = new AtomicInteger();
    private int bareChanges;

    private Writers(TalkingPartyIdentification tpi) {
        this.tpi = tpi;
    }

    public static void main(String[] arguments) throws Exception {
        Figures figures = new Figures();
        Path data = Path.of(arguments[0]);
        double[] batched = new double[Integer.parseInt(arguments[1])];
        double[] single = new double[batched.length];
        try (FelixSwitch host = new FelixSwitch(data, new Country(USERS), Installed.FIRST_FOUR);
                Connection bare = bareSqlite(data.resolve("bare.db"))) {
            for (int writer = 0; writer < WRITERS; writer++) {
                Population.grant(host, Country.monitor(writer), TalkingPartyIdentification.MANAGE);
            }
            Writers writers = new Writers(host.service(TalkingPartyIdentification.class));
            for (int turn = -WARM_UP_TURNS; turn < batched.length; turn++) {
                batched[Math.max(turn, 0)] = writers.together();
                single[Math.max(turn, 0)] = writers.oneSyncEach(bare);
            }
        }
        figures.report("durableWritesPerSecond", Figures.median(batched));
        figures.report("durableWritesOneSyncEachPerSecond", Figures.median(single));
        figures.report(
                "durableWritesVersusOneSyncEach",
                Figures.median(IntStream.range(0, batched.length)
                        .mapToDouble(turn -> batched[turn] / single[turn])
                        .toArray()));
    }

    private double together() {
        long start = System.nanoTime();
        int before = changes.get();
        List<CompletableFuture<Void>> writers = new ArrayList<>();
        for (int writer = 0; writer < WRITERS; writer++) {
            writers.add(new CompletableFuture<>());
            write(Requester.trusted(Country.monitor(writer)), start, writers.get(writer));
        }
        writers.forEach(CompletableFuture::join);
        return (changes.get() - before) / Figures.secondsSince(start);
    }

    private void write(Requester writer, long start, CompletableFuture<Void> stopped) {
        // One name more than there are users, so that every definition is a change.
        int change = changes.getAndIncrement();
        tpi.define(writer, List.of(Country.user(change % USERS)), List.of(names.get(change % names.size())))
                .whenComplete((results, fault) -> {
                    if (fault != null || results.get(0) instanceof Result.Failure) {
                        stopped.completeExceptionally(
                                new IllegalStateException("a name was refused: " + results, fault));
                    } else if (System.nanoTime() - start < TURN_NANOS) {
                        write(writer, start, stopped);
                    } else {
                        stopped.complete(null);
                    }
                });
    }

    private double oneSyncEach(Connection bare) throws SQLException {
        long start = System.nanoTime();
        int before = bareChanges;
        try (PreparedStatement put = bare.prepareStatement("INSERT OR REPLACE INTO names VALUES (?, ?)")) {
            for (; System.nanoTime() - start < TURN_NANOS; bareChanges++) {
                put.setInt(1, bareChanges % USERS);
                put.setBytes(
                        2, names.get(bareChanges % names.size()).characters().toBytes());
                put.executeUpdate();
            }
        }
        return (bareChanges - before) / Figures.secondsSince(start);
    }

    private static Connection bareSqlite(Path file) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        SQLiteDataSource source = new SQLiteDataSource(config);
        source.setUrl("jdbc:sqlite:" + file.toUri());
        Connection connection = source.getConnection();
        try (Statement create = connection.createStatement()) {
            create.execute("CREATE TABLE names (id INTEGER PRIMARY KEY, name BLOB)");
        }
        return connection;
    }
}
