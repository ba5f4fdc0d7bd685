package tetra.ss.dgna;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.Progress;
import tetra.ss.dgna.api.Result;
import tetra.ss.rig.Configs;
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

    @Test
    void moreThanTheLimitAreRefusedUnread() {
        assertThatThrownBy(() -> await(
                        dgna.assign(DISPATCHER, IdentityRange.allOf(Rig.HOME).asList(), Assignment.of(id(GROUP)))))
                .hasMessageContaining("1 to 20000 radios");
    }

    @Test
    void aRegistrationReadsTheSameWithTenGroupsAsWithAHundredThousand() {
        AtomicInteger calls = new AtomicInteger();
        dgna = rig.update(
                dgna,
                () -> new Dgna(
                        counting(ServiceRuntime.class, rig.runtime(), calls), Configs.of(DgnaConfig.class, Map.of())));
        rig.power(1001, false);
        assign(1001);
        List<Integer> costs = new ArrayList<>();
        for (int groups : List.of(10, 100_000)) {
            for (int first = 0; first < groups; first += 1_000) {
                await(dgna.define(
                        DISPATCHER,
                        new IdentityRange(Rig.HOME, 200_000 + first, 199_999 + Math.min(groups, first + 1_000))
                                .asList(),
                        Definition.PLAIN));
            }
            rig.power(1001, 1002, false);
            rig.advance(Duration.ofMinutes(1));
            calls.set(0);
            assertThat(rig.power(1001, 1002, true).radios()).containsExactly(1001);
            costs.add(calls.get());
        }
        assertThat(rig.lab().network().kindOf(id(299_999))).isEqualTo(Directory.Kind.GROUP);
        assertThat(costs.get(1)).isEqualTo(costs.get(0)).isBetween(1, 10);
    }

    /** Counts each use of a table, and each question about membership. */
    private static <T> T counting(Class<T> type, Object real, AtomicInteger calls) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (self, method, arguments) -> {
                    if (type == Table.class
                            || (type == Directory.class && method.getName().equals("isMember"))) {
                        calls.incrementAndGet();
                    }
                    Object result = method.invoke(real, arguments);
                    return Set.of(ServiceContext.class, Table.class, Directory.class)
                                    .contains(method.getReturnType())
                            ? counting(method.getReturnType(), result, calls)
                            : result;
                }));
    }
}
