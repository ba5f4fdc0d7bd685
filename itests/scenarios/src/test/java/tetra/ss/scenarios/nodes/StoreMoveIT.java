package tetra.ss.scenarios.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.store.StoreContract.commit;
import static tetra.ss.store.StoreContract.rowsOf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.store.Table;
import tetra.ss.store.SqliteStore;
import tetra.ss.store.StoreMove;
import tetra.ss.store.postgres.PostgresCopy;
import tetra.ss.store.postgres.PostgresUrl;
import tetra.ss.store.sql.SqlStore;

class StoreMoveIT {
    @RegisterExtension
    final Nodes nodes = new Nodes();

    private Path file;
    private Map<Long, String> rows;

    @BeforeEach
    void fill(@TempDir Path folder) {
        file = folder.resolve("store.db");
        try (SqliteStore store = new SqliteStore(file)) {
            Table table = store.table("b");
            await(store.commit(LongStream.range(-1, 12_000)
                    .mapToObj(key -> table.put(key, new byte[(int) (key & 3)]))
                    .toList()));
            commit(
                    store,
                    store.table("Ö").put(1, new byte[1]),
                    store.table("Z").put(1, new byte[1]),
                    store.journal("audit").append(1, "é\t\\"));
            rows = rowsOf(table);
        }
    }

    @Test
    void everythingArrivesAndTheSourceIsUntouched() throws IOException {
        byte[] before = Files.readAllBytes(file);

        assertThat(move())
                .extracting(PostgresCopy.Contents::rows, PostgresCopy.Contents::records)
                .containsExactly(12_003L, 1L);

        assertThat(file).hasBinaryContent(before);
        SqlStore moved = nodes.store("a");
        assertThat(rowsOf(moved.table("b"))).isEqualTo(rows);
        assertThat(moved.journal("audit").last()).contains("é\t\\");
    }

    @Test
    void aTargetWithANodeOrWithDataIsRefused() {
        try (SqlStore node = nodes.store("a")) {
            assertThatThrownBy(this::move).hasMessageContaining("in use: a node is connected");
            commit(node, node.table("t").put(1, new byte[1]));
        }
        Nodes.eventually(() -> assertThatThrownBy(this::move).hasMessageContaining("in use: it holds a store"));
    }

    @Test
    void aSourceThatIsOpenOrMissingIsRefused() {
        nodes.closedAfter(new SqliteStore(file));
        assertThatThrownBy(this::move).hasMessageContaining("another switch has it open");

        file = file.resolveSibling("absent.db");
        assertThatThrownBy(this::move).hasMessageContaining("no such file");
        assertThat(file).doesNotExist();
    }

    @Test
    void aCopyThatDiffersIsNotKept() throws SQLException {
        nodes.store("a").close();
        Cluster.execute(
                nodes.url(),
                "CREATE FUNCTION spoil() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.body = ''x''; RETURN NEW; END';"
                        + " CREATE TRIGGER spoil BEFORE INSERT ON ss_journal FOR EACH ROW EXECUTE FUNCTION spoil()");

        Nodes.eventually(() -> assertThatThrownBy(this::move).hasMessageContaining("differs from the source"));
        assertThat(Cluster.number(nodes.url(), "SELECT count(*) FROM ss_row")).isZero();
    }

    private PostgresCopy.Contents move() {
        return StoreMove.move(file, new PostgresUrl(nodes.url()));
    }
}
