package tetra.ss.scenarios.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import tetra.ss.store.StoreContract;
import tetra.ss.store.postgres.PostgresStore;
import tetra.ss.store.postgres.PostgresUrl;
import tetra.ss.store.sql.SqlStore;

class PostgresContractIT extends StoreContract {
    private final String url = Cluster.shared().newStore();

    @Override
    protected SqlStore open() {
        return new PostgresStore(new PostgresUrl(url), "a", Duration.ofSeconds(6));
    }

    @Test
    void refusesANewerSchemaByName() {
        open().close();
        Cluster.execute(url, "UPDATE ss_schema SET version = 2");

        assertThatThrownBy(this::open).hasMessageContainingAll("/postgres", "schema version 2");
    }

    @Test
    void aWrongPasswordIsNamedAsTheCauseAndNotShown() {
        PostgresUrl wrong = new PostgresUrl(url.replace("s3cret", "wr0ng"));

        assertThatThrownBy(() -> new PostgresStore(wrong, "a", Nodes.TIMEOUT))
                .isInstanceOfSatisfying(
                        PostgresStore.NotOpened.class,
                        e -> assertThat(e.mayPass()).isFalse())
                .hasMessageContaining("password authentication failed")
                .hasMessageNotContaining("wr0ng")
                .hasNoCause();
    }

    @Test
    void anErrorDoesNotQuoteTheRow() {
        try (SqlStore store = open()) {
            commit(store, store.journal("j").append(9001, "first"));

            assertThatThrownBy(() -> commit(store, store.journal("j").append(9001, "second")))
                    .hasMessageContaining("duplicate key")
                    .hasMessageNotContaining("9001");
        }
    }
}
