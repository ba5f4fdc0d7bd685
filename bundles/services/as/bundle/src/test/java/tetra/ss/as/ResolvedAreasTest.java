package tetra.ss.as;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.HOME;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.call.Coverage;
import tetra.ss.as.geo.SiteMap;
import tetra.ss.as.store.Shape;

class ResolvedAreasTest {
    private static final Coverage WIDE = Coverage.ofSites(IntStream.range(0, 1_000));

    private final ResolvedAreas areas = new ResolvedAreas(new SiteMap(HOME, List.of()), 10_000);

    @Test
    void quickShapesDoNotTakeTheRoomOfSlowOnes() {
        assertThat(LongStream.range(0, 5)
                        .filter(digest -> areas.put(new Shape.Resolved(digest, WIDE, false)))
                        .count())
                .isEqualTo(2);
        assertThat(areas.lacksSlowShapes()).isFalse();

        assertThat(LongStream.range(5, 10)
                        .filter(digest -> areas.put(new Shape.Resolved(digest, WIDE, true)))
                        .count())
                .isEqualTo(2);
        assertThat(areas.lacksSlowShapes()).isTrue();
    }
}
