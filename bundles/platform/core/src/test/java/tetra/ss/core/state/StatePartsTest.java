package tetra.ss.core.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.host.SwitchClock;

class StatePartsTest {
    @Test
    void aLongPartNeedsNoLargeArrayAndEveryPieceOfItCounts() {
        List<String> written =
                IntStream.range(0, 50_000).mapToObj(row -> "row " + row).toList();
        List<String> read = new ArrayList<>();
        StateParts parts = new StateParts(SwitchClock.SYSTEM);
        parts.add("rows", 1, out -> out.list(written, out::text), in -> read.addAll(in.list(in::text)));

        Map<String, byte[]> saved = parts.save();
        parts.restore(saved, true);

        assertThat(read).isEqualTo(written);
        assertThat(saved.values()).allMatch(piece -> piece.length <= 65_536);
        saved.remove("rows#2");
        assertThatThrownBy(() -> parts.restore(saved, true)).isInstanceOf(StateParts.Unreadable.class);
    }
}
