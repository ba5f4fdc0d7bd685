package tetra.ss.dl;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.user;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Talker;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

/** A call with many monitors and watches is reviewed in slices, and comes to the same as a small one. */
class LargeCallsTest {
    private static final int MONITORS = 100;
    private static final int MEMBERS = 100;
    private static final int FIRST_MONITOR = 8_000;
    private static final int FIRST_MEMBER = 10_000;

    @RegisterExtension
    final Rig rig = new Rig("user 8000..8099 site 1", "user 10000..10099 site 1", "group 2002 1001 10000..10099");

    private final CountedRuntime work = new CountedRuntime(rig.core());
    private final Dl dl = rig.install(new Dl(work, Configs.of(DlConfig.class, Map.of())));

    @Test
    void everyMonitorFollowsTheCallThoughNoEventWaitsForAllWatches() {
        List<Tsi> members = new IdentityRange(Rig.HOME, FIRST_MEMBER, FIRST_MEMBER + MEMBERS - 1).asList();
        for (int monitor = FIRST_MONITOR; monitor < FIRST_MONITOR + MONITORS; monitor++) {
            rig.grant(monitor, DiscreetListening.LISTEN, "all");
            await(dl.activate(user(monitor), members, Watch.EVERYTHING));
        }
        rig.power(FIRST_MEMBER + 1, false);
        rig.call(1001, 2002);
        assertThat(listenersOf(FIRST_MEMBER + MEMBERS - 1)).isEqualTo(MONITORS);
        assertThat(listenersOf(FIRST_MEMBER + 1)).isZero();

        rig.power(FIRST_MEMBER + 1, true);
        // Every session has this one as its target.
        rig.power(FIRST_MEMBER, false);
        assertThat(listenersOf(FIRST_MEMBER + 1)).isEqualTo(MONITORS);
        assertThat(listenersOf(FIRST_MEMBER)).isZero();

        await(dl.deactivate(user(FIRST_MONITOR), members, Set.of(Traffic.values())));
        assertThat(listenersOf(FIRST_MEMBER + 1)).isEqualTo(MONITORS - 1);

        assertThat(workBeforeALeaveIsDecided()).isLessThan(MONITORS * MEMBERS / 4);
    }

    @Test
    void theFloorShowsTheTalkerToEveryMonitorWithLittleWorkForEach() {
        List<Tsi> monitors = new IdentityRange(Rig.HOME, FIRST_MONITOR, FIRST_MONITOR + MONITORS - 1).asList();
        for (Tsi monitor : monitors) {
            rig.grant(monitor.ssi(), DiscreetListening.LISTEN, "all");
            await(dl.activate(user(monitor.ssi()), List.of(id(FIRST_MEMBER)), Watch.EVERYTHING));
        }
        rig.call(1001, 2002);
        assertThat(listenersOf(FIRST_MEMBER)).isEqualTo(MONITORS);

        ServiceContext context = rig.core().contextOf("dl");
        Decision decision = await(context.perform(DISPATCHER, Action.OPERATION, () -> {
            work.reset();
            Call call = context.call(1).orElseThrow();
            return rig.core()
                    .decide(CallEvent.of(
                            CallEvent.Kind.GRANT,
                            call.toBuilder().talker(Talker.of(call.caller())).build()));
        }));

        assertThat(monitors).allMatch(monitor -> decision.additionsFor(monitor).showsTalker());
        assertThat(work.total()).isLessThan(10 * MONITORS);
    }

    private long workBeforeALeaveIsDecided() {
        ServiceContext context = rig.core().contextOf("dl");
        return await(context.perform(DISPATCHER, Action.OPERATION, () -> {
            work.reset();
            return rig.core()
                    .decide(CallEvent.of(CallEvent.Kind.LEAVE, context.call(1).orElseThrow())
                            .by(user(1004), List.of()))
                    .thenApply(decision -> work.total());
        }));
    }

    private long listenersOf(int member) {
        rig.lab().settle();
        return await(rig.core().monitor().listening(DISPATCHER)).stream()
                .filter(session -> session.access().target().equals(id(member)))
                .count();
    }
}
