package tetra.ss.scenarios.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tetra.ss.scenarios.services.Service;

/** Random calls through random sets of services end as {@link TableOne} says. For a longer run, set {@code tetra.seeds}. */
class InvocationOrderTest {
    private static final int SEEDS = Integer.getInteger("tetra.seeds", 50);
    private static final int CALLS = 25;

    /** How likely each service is to be installed. */
    private static final List<Double> SHARES = List.of(0.3, 0.6, 0.8, 0.9, 1.0);

    private final Map<String, Integer> reached = new TreeMap<>();

    @Test
    void everyCallEndsAsTheModelSays() {
        for (int seed = 1; seed <= SEEDS; seed++) {
            Random dice = diceOf(seed);
            double share = SHARES.get(seed % SHARES.size());
            play(
                    seed,
                    Stream.of(Service.values())
                            .filter(any -> dice.nextDouble() < share)
                            .toList(),
                    dice,
                    CALLS);
        }
        assertThat(Stream.concat(Stream.of(Outcome.Ending.values()), Stream.of(TableOne.Rule.values())))
                .as("the outcomes and rules that the seeds reach: %s", reached)
                .allMatch(kind -> reached.containsKey(kind.name()));
    }

    @ParameterizedTest
    @EnumSource
    void soDoesEveryCallWithOneServiceAlone(Service service) {
        play(service.ordinal(), List.of(service), diceOf(service.ordinal()), 10);
    }

    @Test
    void noServiceIsLeftOut() throws IOException {
        try (Stream<Path> folders = Files.list(Path.of("../../bundles/services"))) {
            assertThat(folders.filter(folder -> Files.exists(folder.resolve("feature.xml")))
                            .map(folder -> folder.getFileName().toString().toUpperCase(Locale.ROOT)))
                    .containsExactlyInAnyOrderElementsOf(
                            Stream.of(Service.values()).map(Service::name).toList());
        }
    }

    /** The first numbers of Random are alike for seeds that are close. */
    private static Random diceOf(int seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }

    private void play(int seed, List<Service> services, Random dice, int calls) {
        Definitions defined = new Definitions(services, dice);
        try (Trial trial = new Trial(defined)) {
            trial.define();
            for (int call = 0; call < calls; call++) {
                Attempt attempt = Attempt.random(defined, dice);
                TableOne model = new TableOne(defined, attempt);
                Outcome expected = model.outcome();
                try {
                    assertThat(trial.play(attempt)).isEqualTo(expected);
                } catch (AssertionError wrong) {
                    throw new AssertionError(
                            "seed %d: %s%n%s%n%s".formatted(seed, attempt, wrong.getMessage(), defined), wrong);
                }
                reached.merge(expected.ending().name(), 1, Integer::sum);
                model.applied.forEach(rule -> reached.merge(rule.name(), 1, Integer::sum));
            }
        }
    }
}
