package tetra.ss.store.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PostgresUrlTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "jdbc:postgresql://tetra:hunter2@db/tetra",
                "postgres://db/tetra?password=hunter2",
                "jdbc:postgresql://db/tetra&password=hunter2",
                "jdbc:postgresql://db?password=hunter2",
                "jdbc:postgresql://db:99999/tetra?password=hunter2",
                "jdbc:postgresql://db/tetra?user=tetra;password=hunter2",
                "jdbc:postgresql://db/tetra?password=100%hunter2",
                "jdbc:postgresql://db/tetra?password=a&hunter2"
            })
    void aMistakeIsRefusedWithoutThePassword(String url) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new PostgresUrl(url))
                .withMessageNotContaining("hunter2");
    }

    @Test
    void thePasswordIsInNothingThatIsShown() {
        PostgresUrl url = new PostgresUrl("jdbc:postgresql://one:5432,[::1]/tetra?user=me&password=hunter%262");

        assertThat(url).hasToString("jdbc:postgresql://one:5432,[::1]/tetra");
        assertThat(url.describe(new SQLException("no\n  hunter&2"))).isEqualTo("no ***");
    }
}
