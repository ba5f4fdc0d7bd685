package tetra.ss.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Store;
import tetra.ss.store.sql.Database;

/** What can go wrong with a file. The scenarios hold the contract that it shares with PostgreSQL. */
class SqliteStoreTest {
    private static final int PAGE = 4_096;

    private Path file;

    @BeforeEach
    void choose(@TempDir Path folder) {
        file = folder.resolve("store.db");
    }

    static Stream<Named<UnaryOperator<byte[]>>> damage() {
        return Stream.of(
                Named.of("garbage", bytes -> "junk".repeat(999).getBytes(UTF_8)),
                Named.of("zero length", bytes -> new byte[0]),
                Named.of("one byte", bytes -> Arrays.copyOf(bytes, 1)),
                Named.of("only the header", bytes -> Arrays.copyOf(bytes, 100)),
                Named.of("half of the pages", bytes -> Arrays.copyOf(bytes, bytes.length / PAGE / 2 * PAGE)),
                Named.of("the last byte cut", bytes -> Arrays.copyOf(bytes, bytes.length - 1)),
                Named.of("all zeros", bytes -> new byte[bytes.length]));
    }

    @ParameterizedTest
    @MethodSource("damage")
    void refusesADamagedFile(UnaryOperator<byte[]> damage) throws IOException {
        Files.write(file, damage.apply(filled()));

        assertRefusedAndUntouched("cannot use the store");
    }

    @Test
    void refusesAFileWithAnyOnePageZeroedOrOverwritten() throws IOException {
        byte[] whole = filled();
        Random random = new Random(8);
        assertThat(whole.length / PAGE).isGreaterThan(20);
        for (int at = 0; at < whole.length; at += PAGE) {
            byte[] noise = new byte[PAGE];
            random.nextBytes(noise);
            for (byte[] page : List.of(new byte[PAGE], noise)) {
                Files.write(file, ByteBuffer.wrap(whole.clone()).put(at, page).array());
                assertRefusedAndUntouched("cannot use the store");
            }
        }
    }

    @Test
    void keepsTheLogOfAFileThatIsEmptyOrMissing() throws IOException {
        Path log = Files.writeString(file.resolveSibling("store.db-wal"), "what was acknowledged");

        assertThatThrownBy(() -> new SqliteStore(file)).hasMessageContainingAll(file.toString(), "missing");
        assertThat(file).doesNotExist();
        Files.createFile(file);
        assertRefusedAndUntouched("the file is empty");
        assertThat(log).hasContent("what was acknowledged");
    }

    @Test
    void aCrashWhileTheFileWasBeingMadeIsNoDamage() throws IOException {
        Files.writeString(file.resolveSibling("store.db.new"), "half");

        assertThat(filled()).isNotEmpty();
    }

    /** SQLite's limit on pages gives the error that a full disk gives, and needs no privileges. */
    @Test
    void aFullDiskRefusesChangesLosesNothingAndRecovers() throws SQLException {
        SqliteDatabase database = SqliteDatabase.open(file);
        List<Long> acknowledged = new ArrayList<>();
        try (SqliteStore store = new SqliteStore(database)) {
            limitPages(database, 20);
            List<CompletableFuture<Void>> commits =
                    LongStream.range(0, 200).mapToObj(key -> write(store, key)).toList();
            for (int key = 0; key < commits.size(); key++) {
                Throwable fault =
                        commits.get(key).handle((done, failure) -> failure).join();
                if (fault == null) {
                    acknowledged.add((long) key);
                } else {
                    assertThat(fault).isInstanceOf(RefusedException.class).hasMessageContaining("disk is full");
                }
            }
            assertThat(acknowledged).hasSizeBetween(10, 190);
            assertThat(store.table("t").keys()).containsExactlyInAnyOrderElementsOf(acknowledged);
            assertThat(store.trouble().orElseThrow()).contains(file.toString(), "Free some space");

            limitPages(database, 1_000);
            write(store, 200).join();
            acknowledged.add(200L);
            assertThat(store.trouble()).isEmpty();
        }
        try (SqliteStore store = new SqliteStore(file)) {
            assertThat(store.table("t").keys()).containsExactlyInAnyOrderElementsOf(acknowledged);
            assertThat(store.journal("j").read(0, 999).keySet()).containsExactlyElementsOf(acknowledged);
        }
    }

    @Test
    void aFileThatIsReplacedWhileItIsOpenTakesNoCommit() throws IOException {
        try (SqliteStore store = new SqliteStore(file)) {
            Path aside = Files.move(file, file.resolveSibling("aside"));
            Files.copy(aside, file);

            assertThatThrownBy(write(store, 1)::join).hasMessageContainingAll("nothing was done", "replaced");
            assertThat(store.trouble().orElseThrow()).contains(file.toString());

            Files.move(aside, file, StandardCopyOption.REPLACE_EXISTING);
            write(store, 1).join();
            assertThat(store.trouble()).isEmpty();
        }
    }

    @Test
    void anErrorAfterTheCommitIsNotReportedAsAFailure() {
        try (SqliteStore store = new SqliteStore(file)) {
            AtomicInteger calls = new AtomicInteger();
            store.follow(rows -> {
                if (calls.incrementAndGet() == 1) {
                    throw new OutOfMemoryError("Java heap space");
                }
            });

            announce(store, 1).join();

            assertThat(calls).hasValueGreaterThan(1);
            assertThat(store.trouble()).isEmpty();
        }
    }

    @Test
    void aCommitThatMemoryCannotShowIsReportedAsMadeAndHoldsUpOthersUntilItFits() {
        try (SqliteStore store = new SqliteStore(file)) {
            Store.Following failing = store.follow(rows -> {
                throw new OutOfMemoryError("Java heap space");
            });

            assertThatThrownBy(announce(store, 1)::join).hasMessageContainingAll("the change was made", "heap space");
            assertThatThrownBy(write(store, 2)::join).hasMessageContaining("nothing was done");
            assertThat(store.trouble().orElseThrow()).contains("-Xmx");

            failing.close();
            write(store, 3).join();
            assertThat(store.trouble()).isEmpty();
        }
        try (SqliteStore store = new SqliteStore(file)) {
            assertThat(store.table("t").keys()).containsExactlyInAnyOrder(1L, 3L);
        }
    }

    @Test
    void refusesANewerSchemaByName() throws Exception {
        new SqliteStore(file).close();
        execute("UPDATE ss_schema SET version = 2");

        assertRefusedAndUntouched("schema version 2");
    }

    @Test
    void refusesAnotherProgramsDatabase() throws Exception {
        execute("CREATE TABLE invoices (id INTEGER)");

        assertRefusedAndUntouched("another program's database");
    }

    private byte[] filled() throws IOException {
        try (SqliteStore store = new SqliteStore(file)) {
            LongStream.range(0, 100).mapToObj(key -> write(store, key)).toList().forEach(CompletableFuture::join);
        }
        return Files.readAllBytes(file);
    }

    private void assertRefusedAndUntouched(String reason) throws IOException {
        byte[] before = Files.readAllBytes(file);
        assertThatThrownBy(() -> new SqliteStore(file)).hasMessageContainingAll(file.toString(), reason);
        assertThat(Files.readAllBytes(file)).isEqualTo(before);
    }

    private void execute(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static CompletableFuture<Void> write(Store store, long key) {
        return store.commit(List.of(
                        store.table("t").put(key, new byte[500]),
                        store.journal("j").append(key, "r".repeat(500))))
                .toCompletableFuture();
    }

    private static CompletableFuture<Void> announce(Store store, long key) {
        return store.commitAndAnnounce(List.of(store.table("t").put(key, new byte[1])))
                .toCompletableFuture();
    }

    private static void limitPages(Database database, int pages) throws SQLException {
        database.read(connection -> {
            try (Statement sql = connection.createStatement()) {
                return sql.execute("PRAGMA max_page_count = " + pages);
            }
        });
    }
}
