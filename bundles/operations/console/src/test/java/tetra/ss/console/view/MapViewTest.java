package tetra.ss.console.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.map.MapArea;
import tetra.ss.api.map.MapArea.Corner;
import tetra.ss.api.map.MapArea.Ring;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.console.view.MapView.Drawn;

class MapViewTest {
    private static final Ring RING =
            new Ring(List.of(new Corner(179, 0), new Corner(181, 0), new Corner(180, 1.0 / 3), new Corner(179, 0)));

    private final MapView view = new MapView(Set.of(1, 2, 3), Tsi::toString, 4);

    @Test
    void unknownSitesAreNamedAndNotCounted() {
        assertThat(view.draw(Stream.of(area(Coverage.ofSites(IntStream.of(2, 99))))))
                .containsExactly(new Drawn(
                        "Area 1",
                        "list",
                        Optional.of(1),
                        List.of(2),
                        List.of(99),
                        List.of("901-1-1004"),
                        List.of(),
                        List.of(List.of(179.0, 0.0, 181.0, 0.0, 180.0, 0.3333333, 179.0, 0.0))));
    }

    @Test
    void anAreaForWhichTheAnswerHasNoRoomIsStillCountedAndSaysWhatIsMissing() {
        List<Drawn> drawn = view.draw(Stream.of(area(Coverage.EVERYWHERE), area(Coverage.EVERYWHERE)));

        assertThat(drawn.get(0).sites()).containsExactly(1, 2, 3);
        assertThat(drawn.get(1).count()).contains(3);
        assertThat(drawn.get(1).sites()).isEmpty();
        assertThat(drawn.get(1).rings()).isEmpty();
        assertThat(String.join(" ", drawn.get(1).remarks())).contains("not marked", "No outline");
    }

    private static MapArea area(Coverage coverage) {
        Set<Tsi> important = Set.of(new Tsi(new Mni(901, 1), 1004));
        return new MapArea("Area 1", "list", Optional.of(coverage), important, List.of(), List.of(RING));
    }
}
