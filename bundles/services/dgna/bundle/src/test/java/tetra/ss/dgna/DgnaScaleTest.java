package tetra.ss.dgna;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Progress;
import tetra.ss.dgna.api.Result;
import tetra.ss.rig.Rig;

class DgnaScaleTest extends DgnaScenario {
    private static final List<Tsi> FLEET = new IdentityRange(Rig.HOME, 100_000, 109_999).asList();

    DgnaScaleTest() {
        super("user 100000..109999 site 1");
        define(GROUP);
    }

    @Test
    void tenThousandRadiosArePacedThroughAnUpgradeAndARestart() {
        Map<String, Object> pace = Map.of("pdusPerSecond", 500);
        dgna = rig.update(dgna, () -> newDgna(pace));
        acknowledgeEverything();
        long began = rig.clock().elapsedMillis();
        int told = rig.observe(() -> {
                    assertThat(await(dgna.assign(DISPATCHER, FLEET, Assignment.of(id(GROUP)))))
                            .hasSize(10_000)
                            .containsOnly(Result.Success.DONE);
                    // The switch has had only some of the radios.
                    dgna = rig.update(dgna, () -> newDgna(pace));
                })
                .all()
                .size();
        // Each of the two versions may use up one second's share at once.
        assertThat(told).isBetween(500, 500 * (int) (3 + (rig.clock().elapsedMillis() - began) / 1_000));
        assertThat(assign(1001).ssBy(1001).size()
                        + rig.advance(Duration.ofSeconds(1)).ssBy(1001).size())
                .as("a single radio passes the queue")
                .isEqualTo(1);
        int acknowledged = progress().getOrDefault(Progress.ACKNOWLEDGED, 0);

        restart();
        acknowledgeEverything();
        int rest = rig.observe(() -> dgna = rig.install(newDgna(Map.of("pdusPerSecond", 10_000))))
                        .all()
                        .size()
                + rig.advance(Duration.ofSeconds(6)).all().size();
        assertThat(progress()).isEqualTo(Map.of(Progress.ACKNOWLEDGED, 10_001));
        assertThat(rest).isLessThanOrEqualTo(10_001 - acknowledged);
        assertThat(FLEET).allMatch(radio -> rig.lab().network().isMember(radio, id(GROUP)));
        assertThat(rig.core().counters()).doesNotContainKey("faults.dgna");
    }
}
