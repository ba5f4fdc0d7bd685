package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.await;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Place;
import tetra.ss.api.isi.IsiEntity;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Rig;

/** What core gives health and probation to go on. */
class CoreProblemsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe probe = rig.install(new Probe("cf", SsType.CF, Place.OUTGOING_AS));
    private final ServiceContext context = rig.core().contextOf("cf");

    @Test
    void aRefusalIsAFaultInEveryHookButThoseThatServeARequest() {
        probe.onRequest = pdu -> refuse();
        rig.ask(1001, "000100 00101 0");
        probe.onRequest = pdu -> failedFuture(new RefusedException(Refusal.INVALID, "no"));
        rig.ask(1001, "000100 00101 0");
        assertThat(rig.counter("faults.cf")).isZero();

        probe.atPlace = (place, event) -> refuse();
        probe.onEvent = event -> refuse();
        await(rig.core().decide(Probe.event(CallEvent.Kind.SET_UP, 1, 0)));
        assertThat(rig.counter("faults.cf")).isEqualTo(2);

        probe.onTimer = key -> refuse();
        repeat(1, key -> context.startTimer(key, Duration.ofSeconds(1)));
        rig.advance(Duration.ofSeconds(2));
        assertThat(rig.counter("faults.cf")).isEqualTo(3);
    }

    @Test
    void aFullTableIsCountedUnderItsOwnName() {
        assertThatThrownBy(() -> repeat(200_001, key -> context.live("rows").put(key, new byte[] {1})))
                .isInstanceOf(RefusedException.class);
        assertThatThrownBy(() -> repeat(200_001, key -> context.startTimer(key, Duration.ofDays(1))))
                .isInstanceOf(RefusedException.class);

        assertThat(rig.core().counters()).containsEntry("full.live-table", 1L).containsEntry("full.timers", 1L);
    }

    @Test
    void aPeerWithNoIsiLicenceOrNoEntityIsNamed() {
        rig.lab().licence().set("isi", false);
        assertThat(rig.core().problems()).isEmpty();

        List<PeerInfo> peers = List.of(new PeerInfo(new Mni(901, 2), "tcp://127.0.0.1:1", PeerInfo.State.UP, ""));
        rig.core().transport().add(answering(IsiLink.class, peers));
        assertThat(rig.core().problems()).asString().contains("isi is not licensed", "no ANF-ISISS entity", "901-2");

        rig.core().transport().add(answering(IsiEntity.class, peers));
        rig.lab().settle();
        assertThat(rig.core().problems()).singleElement().asString().contains("isi is not licensed");
    }

    @Test
    void aServiceThatCannotDescribeItselfIsNamedUntilItGoes() {
        SupplementaryService broken = CoreProblemsTest::refuse;

        rig.install(broken);
        assertThat(rig.core().problems()).singleElement().asString().contains("CoreProblemsTest", "is ignored");

        rig.core().remove(broken);
        assertThat(rig.core().problems()).isEmpty();
    }

    private void repeat(int times, LongConsumer step) {
        await(context.perform(Rig.DISPATCHER, Action.OPERATION, () -> {
            for (long key = 0; key < times; key++) {
                step.accept(key);
            }
            return completedFuture(true);
        }));
    }

    private static <T> T answering(Class<T> type, Object answer) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> answer));
    }

    private static <T> T refuse() {
        throw new RefusedException(Refusal.BUSY, "not now");
    }
}
