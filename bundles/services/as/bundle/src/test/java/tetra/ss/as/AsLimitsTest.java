package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Table;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.codec.identity.Tsi;

/** Large requests and large tables neither fill the heap nor hold core's thread. */
class AsLimitsTest extends AsScenario {
    @Test
    void areasThatArriveOneByOneAreRefusedWhenTheHeapIsFullAndFitAgainAfterADeletion() {
        rig.store().limitHeap(4);

        assertThatThrownBy(
                        () -> IntStream.rangeClosed(16, 60).forEach(number -> define(1001, number, longList(number))))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refusal -> assertThat(refusal.reason()).isEqualTo(Refusal.BUSY))
                .hasMessageContaining("not enough memory");

        assertThat(rig.store().table("as.areas").keys().count()).isBetween(10L, 25L);
        await(as.delete(DISPATCHER, ids(1001), Set.of(16, 17), Assignment.NONE));
        define(1001, 1, longList(1));
    }

    @Test
    void aRegistrationAsksAboutNoGroupWhereTheSwitchListsARadiosOwn() {
        assertThat(membershipChecksOfARegistration(true)).isEmpty();
    }

    @Test
    void andOtherwiseAsksAwayFromCoresThread() {
        assertThat(membershipChecksOfARegistration(false)).hasSize(101).doesNotContain("tetra-ss core");
    }

    @Test
    void anAssignmentTooLargeForOneTurnReachesEveryRadio() {
        Map<Integer, Definition> areas = new TreeMap<>();
        IntStream.rangeClosed(16, 115)
                .forEach(number -> areas.put(
                        number,
                        Definition.of(Area.SiteList.of(
                                IntStream.range(number, number + 30).toArray()))));
        List<Tsi> radios = ids(IntStream.range(5000, 5010).toArray());

        rig.observe(() -> await(as.define(DISPATCHER, radios, areas, Assignment.UNACKNOWLEDGED)));

        assertThat(radios)
                .allSatisfy(radio -> assertThat(await(as.assignments(DISPATCHER, radio)))
                        .hasSize(100)
                        .allMatch(area -> area.state() == AssignedArea.State.SENT));
    }

    @Test
    void anImportThatRanOutOfTimeIsNotStoredAfterAll() {
        CompletableFuture<Boolean> busy = new CompletableFuture<>();
        ServiceContext context = rig.core().contextOf("as");
        await(context.perform(DISPATCHER, Action.DEFINITION, () -> completedFuture(context.inBackground(busy::join))));
        CompletionStage<?> late = as.importAreas(DISPATCHER, round(4), "name");
        await(context.perform(user(9002), Action.OPERATION, () -> completedFuture(true)));

        rig.lab().clock().advance(Duration.ofMinutes(3));
        assertThatThrownBy(() -> await(late)).hasMessageContaining("time limit");
        busy.complete(true);
        rig.lab().settle();

        assertThat(await(as.exportAreas(DISPATCHER, Set.of()))).doesNotContain("round");
    }

    /** Returns the thread of each. */
    private List<String> membershipChecksOfARegistration(boolean listsGroups) {
        List<String> threads = new CopyOnWriteArrayList<>();
        ServiceContext real = rig.core().contextOf("as");
        Directory directory = proxy(Directory.class, real.directory(), method -> {
            if (method.equals("isMember")) {
                threads.add(Thread.currentThread().getName());
            }
            return method.equals("groupsOf") ? Optional.of(Set.of(id(2001))).filter(unused -> listsGroups) : null;
        });
        ServiceContext context =
                proxy(ServiceContext.class, real, method -> method.equals("directory") ? directory : null);
        as = rig.update(
                as,
                () -> new As(
                        proxy(ServiceRuntime.class, rig.core(), method -> method.equals("contextOf") ? context : null),
                        rig.lab().sites(),
                        config()));
        Table groups = real.table("assigned-groups");
        await(rig.store()
                .commit(IntStream.range(2100, 2200)
                        .mapToObj(group -> groups.put(id(group).packed(), new byte[] {1}))
                        .toList()));
        rig.power(1002, false);
        define(2001, 1, Definition.of(Area.SiteList.of(1)), Assignment.UNACKNOWLEDGED);
        threads.clear();

        assertThat(rig.power(1002, true).ssBy(1002)).hasSize(1);
        return threads;
    }

    /** Passes on every call for which the override gives null. */
    private static <T> T proxy(Class<T> type, T real, Function<String, Object> override) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (self, method, arguments) -> {
                    Object own = override.apply(method.getName());
                    try {
                        return own != null ? own : method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }

    private static Area longList(int first) {
        return Area.SiteList.of(IntStream.range(first, first + 10_000).toArray());
    }
}
