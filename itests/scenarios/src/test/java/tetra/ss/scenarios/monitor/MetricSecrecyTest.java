package tetra.ss.scenarios.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.operations.Measurements;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Rig;

/** Anyone who can call a user and read the figures before and after must not learn whether that user is watched. */
class MetricSecrecyTest {
    @ParameterizedTest
    @ValueSource(ints = {1002, 2001})
    void aCallMovesTheFiguresAlikeWhetherOrNotItIsWatched(int called) {
        assertThat(figuresOfACall(called, called)).isNotEmpty().isEqualTo(figuresOfACall(called, 1005));
    }

    private static Map<String, Object> figuresOfACall(int called, int watched) {
        try (Rig rig = new Rig()) {
            Watched lab = new Watched(rig);
            Rig.await(lab.dl.activate(Rig.DISPATCHER, Rig.ids(watched), Watch.EVERYTHING));
            rig.call(1001, called);
            assertThat(Rig.await(lab.monitor.listening(Rig.DISPATCHER))).hasSize(watched == called ? 2 : 0);
            rig.cease(1001);
            rig.talk(1002, DemandPriority.LOW);
            if (watched == called) {
                rig.hangUp(9001);
            }
            rig.hangUp(1001);

            Measurements measured = lab.monitor.measurements();
            Map<String, Object> figures = new TreeMap<>(rig.core().counters());
            figures.put("by service", measured.requests());
            figures.put(
                    "call events",
                    measured.callLatency().counts().stream()
                            .mapToLong(Long::longValue)
                            .sum());
            return figures;
        }
    }
}
