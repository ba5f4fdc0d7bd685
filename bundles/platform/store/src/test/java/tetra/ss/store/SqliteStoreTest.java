package tetra.ss.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;

class SqliteStoreTest {
    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("a b?c#d%20/store.db");
    }

    @Test
    void keepsRowsAndRecordsAcrossReopening() {
        try (SqliteStore store = new SqliteStore(file())) {
            Table table = store.table("names");
            commit(store, table.put(1, new byte[] {1}), table.put(-2, new byte[0]), table.put(3, new byte[] {3}));
            commit(
                    store,
                    table.put(1, new byte[] {9}),
                    table.remove(3),
                    store.table("other").put(3, new byte[] {4}));
            commit(
                    store,
                    store.journal("j").append(1, "one"),
                    store.journal("j").append(2, "two"));
        }
        assertThat(file()).exists();
        try (SqliteStore store = new SqliteStore(file())) {
            assertThat(store.table("names").keys()).containsExactlyInAnyOrder(1L, -2L);
            assertThat(store.table("names").get(1)).contains(new byte[] {9});
            assertThat(store.table("names").get(-2)).contains(new byte[0]);
            assertThat(store.table("other").get(3)).contains(new byte[] {4});
            assertThat(store.journal("j").read(2, 10)).isEqualTo(Map.of(2L, "two"));
            assertThat(store.journal("j").last()).contains("two");
            assertThat(store.journal("empty").last()).isEmpty();
        }
    }

    @Test
    void aCommitIsAllOrNothingAndSparesItsNeighbours() {
        try (SqliteStore store = new SqliteStore(file())) {
            Table table = store.table("t");
            commit(store, store.journal("j").append(1, "taken"));
            List<CompletableFuture<Void>> commits = new ArrayList<>();
            for (int key = 0; key < 100; key++) {
                Change record = store.journal("j").append(key == 50 ? 1 : key + 2, "r");
                commits.add(store.commit(List.of(table.put(key, new byte[1]), record))
                        .toCompletableFuture());
            }
            commits.get(99).join();
            assertThatThrownBy(commits.get(50)::join).hasCauseInstanceOf(RefusedException.class);
            assertThat(table.keys()).hasSize(99).doesNotContain(50L);
        }
        try (SqliteStore store = new SqliteStore(file())) {
            assertThat(store.table("t").keys()).hasSize(99).doesNotContain(50L);
        }
    }

    @Test
    void closingFinishesAcceptedCommitsAndRefusesLaterOnes() {
        SqliteStore store = new SqliteStore(file());
        List<Change> change = List.of(store.table("t").put(1, new byte[1]));
        CompletionStage<Void> accepted = store.commit(change);
        store.close();
        assertThat(accepted).isCompleted();
        assertThat(store.commit(change)).isCompletedExceptionally();
    }

    @Test
    void callersCannotChangeWhatIsStored() {
        try (SqliteStore store = new SqliteStore(file())) {
            byte[] value = {1};
            Change change = store.table("t").put(1, value);
            value[0] = 2;
            commit(store, change);
            store.table("t").get(1).orElseThrow()[0] = 3;
            assertThat(store.table("t").get(1)).contains(new byte[] {1});
        }
    }

    @Test
    void refusesASecondUser() {
        try (SqliteStore first = new SqliteStore(file())) {
            assertThatThrownBy(() -> new SqliteStore(file())).hasMessageContaining("another switch has it open");
            commit(first, first.table("t").put(1, new byte[1]));
        }
    }

    @Test
    void refusesANewerSchemaByName() throws Exception {
        Path file = folder.resolve("store.db");
        new SqliteStore(file).close();
        execute(file, "UPDATE ss_schema SET version = 2");
        assertRefusedAndUntouched(file, "schema version 2");
    }

    @Test
    void refusesAnotherProgramsDatabase() throws Exception {
        Path file = folder.resolve("store.db");
        execute(file, "CREATE TABLE invoices (id INTEGER)");
        assertRefusedAndUntouched(file, "another program's database");
    }

    @Test
    void refusesADamagedFile() throws Exception {
        assertRefusedAndUntouched(Files.writeString(folder.resolve("store.db"), "junk".repeat(999)), "not a database");
    }

    private static void assertRefusedAndUntouched(Path file, String reason) throws IOException {
        byte[] before = Files.readAllBytes(file);
        assertThatThrownBy(() -> new SqliteStore(file)).hasMessageContainingAll(file.toString(), reason);
        assertThat(file).hasBinaryContent(before);
    }

    private static void execute(Path file, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static void commit(Store store, Change... changes) {
        store.commit(List.of(changes)).toCompletableFuture().join();
    }
}
