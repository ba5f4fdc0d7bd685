package tetra.ss.scenarios.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tetra.ss.scenarios.services.Service;

/** {@code -Dtetra.seeds=N} sets how many runs there are, and {@code -Dtetra.firstSeed=S} where they begin. */
class InterleavingTest {
    private static final int SEEDS = Integer.getInteger("tetra.seeds", 6);
    private static final int FIRST_SEED = Integer.getInteger("tetra.firstSeed", 0);
    private static final int BURSTS = 250;

    private final Map<String, Integer> tally = new TreeMap<>();

    @TempDir
    Path folder;

    @Test
    void nobodyHearsAnybodyWithoutAGrantAndARecord() throws IOException {
        for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            run(seed, World.Plant.NONE);
        }

        System.out.println(SEEDS + " runs of " + BURSTS + " bursts: " + tally);
        assertThat(tally)
                .containsKeys(
                        "al.listen", "al.second-listener", "dl.listen", "dl.intrude", "of those, across networks");
        assertThat(List.of("CAD", "CF", "call rejected by AS", "identity restricted"))
                .allMatch(effect -> tally.containsKey("heard " + effect));
        // The listeners above stand for AL and DL. HOLD needs no definition.
        assertThat(EnumSet.complementOf(EnumSet.of(Service.AL, Service.DL, Service.HOLD)))
                .allMatch(service ->
                        tally.containsKey("defined in " + service.name().toLowerCase(Locale.ROOT)));
    }

    @ParameterizedTest
    @EnumSource(names = "NONE", mode = EnumSource.Mode.EXCLUDE)
    void aPlantedFaultIsFound(World.Plant plant) {
        assertThatThrownBy(() -> {
                    for (int seed = 0; seed < 100; seed++) {
                        run(seed, plant);
                    }
                })
                .hasMessageMatching("(?s)seed \\d+: [^\\n]*without a (grant or a )?record.*");
    }

    private void run(int seed, World.Plant plant) throws IOException {
        try (World world = new World(Files.createDirectory(folder.resolve("seed " + seed)), plant)) {
            new Interleaving(world, seed, tally).run(BURSTS);
            for (Node node : world.nodes.values()) {
                assertThat(node.verifiedTrail()).isNotEmpty();
                assertThat(node.core.counters().keySet()).noneMatch(counter -> counter.startsWith("faults."));
                node.services().stream()
                        .filter(service -> Stream.concat(Actions.USERS.stream(), Actions.GROUPS.stream())
                                .anyMatch(party ->
                                        !service.holdings(party).orElseThrow().isEmpty()))
                        .forEach(service -> tally.merge("defined in " + service.service(), 1, Integer::sum));
            }
        } catch (AssertionError broken) {
            throw new AssertionError("seed " + seed + ": " + broken.getMessage(), broken);
        }
    }
}
