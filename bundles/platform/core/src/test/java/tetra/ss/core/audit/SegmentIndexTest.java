package tetra.ss.core.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SegmentIndexTest {
    @ParameterizedTest
    @CsvSource({"x 9, ;7:1", "19, ;7:1", "1 9, ;7:", "1 9, ;7:-1", "1 9, ;7:zzzzz"})
    void aDamagedIndexRulesOutNoRecord(String heading, String bucket) {
        Lookup lookup = new Lookup(Set.of(7), Long.MIN_VALUE, Long.MAX_VALUE);

        assertThat(SegmentIndex.find(lookup, Map.of(0, "1 9", 2, ";7:1"), 1).stream())
                .containsExactly(1);
        assertThat(SegmentIndex.find(lookup, Map.of(0, heading, 2, bucket), 1).cardinality())
                .isEqualTo(SegmentIndex.SIZE);
    }
}
