package tetra.ss.dgna;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.GroupControl;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Result;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

/** Apart from {@link DgnaScaleTest}, whose fleet takes long to set up. */
class ManyGroupsTest extends DgnaScenario {
    ManyGroupsTest() {
        define(GROUP);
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
            copyGroup(groups);
            rig.power(1001, 1002, false);
            rig.advance(Duration.ofMinutes(1));
            calls.set(0);
            assertThat(rig.power(1001, 1002, true).radios()).containsExactly(1001);
            costs.add(calls.get());
        }
        assertThat(rig.lab().network().kindOf(id(299_999))).isEqualTo(Directory.Kind.GROUP);
        assertThat(costs.get(1)).isEqualTo(costs.get(0)).isBetween(1, 10);
    }

    /** In one commit, where defining them would wait for the disk 900 times. */
    private void copyGroup(int count) {
        GroupControl control =
                rig.lab().switchboard().abilities(Rig.HOME).groups().orElseThrow();
        List<Tsi> copies = new IdentityRange(Rig.HOME, 200_000, 199_999 + count).asList();
        copies.forEach(control::create);
        List<Change> changes = new ArrayList<>();
        for (String name : List.of("dgna.groups", "dgna.created")) {
            Table table = rig.store().table(name);
            byte[] row = table.get(id(GROUP).packed()).orElseThrow();
            copies.forEach(copy -> changes.add(table.put(copy.packed(), row)));
        }
        await(rig.store().commit(changes));
        rig.lab().settle();
        assertThat(await(dgna.interrogate(DISPATCHER, ids(199_999 + count))))
                .singleElement()
                .isInstanceOf(Result.Group.class);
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
