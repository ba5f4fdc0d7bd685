package tetra.ss.api.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CoverageTest {
    @Test
    void sitesAreKeptOnceEachInRisingOrder() {
        assertThat(Coverage.ofSites(IntStream.of(7, 0, 7, 3, 0, 0, 9, 9)).sites())
                .containsExactly(0, 3, 7, 9);
    }

    @Test
    void noSitesIsALimitToo() {
        Coverage nowhere = Coverage.ofSites(IntStream.empty());

        assertThat(nowhere.isLimited()).isTrue();
        assertThat(nowhere.includes(0)).isFalse();
    }
}
