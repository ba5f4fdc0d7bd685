package tetra.ss.kit;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Wire.bits;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.operations.Command;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Bulk;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;
import tetra.ss.kit.state.CallTable;
import tetra.ss.kit.state.Format;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;

class KitServiceTest {
    private static final PduSet LSC = PduSet.of(SsType.LSC);
    private static final Pdu<Empty> STANDARD = LSC.both(5, "STANDARD", PduSource.standard("table 1"), Empty.LAYOUT);
    private static final Pdu<Empty> PEER = LSC.both(6, "PEER", PduSource.peer("acme"), Empty.LAYOUT);
    private static final Pdu<Empty> GUESS = LSC.both(7, "GUESS", PduSource.PROVISIONAL, Empty.LAYOUT);
    private static final Pdu<Ssi> LONGER =
            LSC.both(5, "LONGER", PduSource.standard("table 2"), Layout.of(Elements.ssi("who")));

    static final class Probe extends KitService {
        final CallTable<Empty> calls = kit.perCall("calls", Format.empty(1));
        volatile boolean provisional;

        Probe(ServiceRuntime runtime) {
            super(runtime, Descriptor.of("probe", SsType.LSC));
            kit.provisionalPdus(() -> provisional);
            for (Pdu<Empty> kind : List.of(STANDARD, PEER, GUESS)) {
                kit.accept(kind, Action.OPERATION).serving((sender, pdu) -> completedFuture(List.of(kind.encode(pdu))));
            }
            kit.accept(LONGER, Action.OPERATION)
                    .serving((sender, who) -> completedFuture(List.of(PEER.encode(Empty.VALUE))));
            kit.on(Set.of(CallEvent.Kind.CONNECT), event -> {
                calls.put(event.call().id(), Empty.VALUE);
                return Decision.GO_ON;
            });
            kit.command("echo WORD", "", Words::next);
        }
    }

    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe probe = rig.install(new Probe(rig.runtime()));

    @Test
    void onlyAProvisionalPduNeedsTheSetting() {
        assertThat(rig.ask(1001, "000101 00101 0")).containsExactly(bits("000101 00101 0"));
        assertThat(rig.ask(1001, "000101 00110 0")).containsExactly(bits("000101 00110 0"));
        assertThat(rig.ask(1001, "000101 00111 0")).containsExactly(bits("000101 00001 00111 0"));
        probe.provisional = true;
        assertThat(rig.ask(1001, "000101 00111 0")).containsExactly(bits("000101 00111 0"));
    }

    @Test
    void onlyTheStandardsLayoutIsSentUnaskedByDefault() {
        assertThat(sentUnasked()).containsExactly(STANDARD);
        probe.provisional = true;
        assertThat(sentUnasked()).containsExactly(STANDARD, PEER, GUESS);
    }

    @Test
    void pdusThatShareAHeaderAreToldApartByTheirLength() {
        assertThat(rig.ask(1001, "000101 00101", Wire.n(1002, 24), "0")).containsExactly(bits("000101 00110 0"));
    }

    @Test
    void aPerCallTableDeclaresTheReleaseAndLosesItsRowThere() {
        assertThat(probe.callEvents()).contains(Set.of(CallEvent.Kind.CONNECT, CallEvent.Kind.RELEASE));
        rig.call(1001, 1002);
        assertThat(rows()).hasSize(1);
        rig.hangUp(1001);
        assertThat(rows()).isEmpty();
    }

    @Test
    void rowsOfUnknownCallsAreBoundedAndExpireEvenAcrossAnUpdate() {
        rig.call(1001, 1002);
        List<Long> running = rows();
        onCoresThread(() -> {
            LongStream.range(1_000, 7_000).forEach(call -> probe.calls.put(call, Empty.VALUE));
            return true;
        });
        assertThat(rows()).hasSize(5_001).contains(6_999L).doesNotContain(1_000L);

        rig.update(probe, () -> new Probe(rig.runtime()));
        rig.advance(CallTable.SWEEP_PERIOD);
        assertThat(rows()).hasSize(5_001);
        rig.advance(CallTable.SWEEP_PERIOD);
        assertThat(rows()).isEqualTo(running);
    }

    @Test
    void tooFewOrTooManyWordsGetTheUsageLine() {
        Command.Handler echo = probe.commands().get(0).handler();

        assertThat(echo.run(null, List.of("one"))).isEqualTo("one");
        assertThatThrownBy(() -> echo.run(null, List.of())).hasMessage("write probe:echo WORD");
        assertThatThrownBy(() -> echo.run(null, List.of("one", "two"))).hasMessage("write probe:echo WORD");
    }

    @Test
    void aBulkFilterGivesEachKeyOnceAndInOrderAcrossItsLists() {
        LongStream twiceAndBackwards = LongStream.range(0, 20_001).map(at -> (20_001 - at) / 2);
        Bulk bulk = probe.context.bulk(Rig.DISPATCHER, Action.INTERROGATION);

        assertThat(bulk.filter(twiceAndBackwards, key -> key != 7).toArray())
                .isEqualTo(LongStream.rangeClosed(0, 10_000)
                        .filter(key -> key != 7)
                        .toArray());
    }

    @Test
    void aBulkFilterChecksTheLicenceEvenWithNoKeys() {
        rig.license("probe", false);
        Bulk bulk = probe.context.bulk(Rig.DISPATCHER, Action.INTERROGATION);

        assertThatThrownBy(() -> bulk.filter(LongStream.empty(), key -> true)).isInstanceOf(RefusedException.class);
    }

    @Test
    void workInTurnsStopsAfterTheFirstFewAndThenDoesTheRest() {
        List<Integer> done = new ArrayList<>();
        int atOnce = Rig.await(probe.context.perform(Rig.DISPATCHER, Action.OPERATION, () -> {
            CompletionStage<?> all =
                    probe.context.inTurns(List.of(1, 2, 3, 4, 5).iterator(), 2, done::add);
            int first = done.size();
            return all.thenApply(finished -> first);
        }));

        assertThat(atOnce).isEqualTo(2);
        assertThat(done).containsExactly(1, 2, 3, 4, 5);
    }

    private List<Pdu<Empty>> sentUnasked() {
        return Stream.of(STANDARD, PEER, GUESS)
                .filter(kind -> probe.kit.unasked(kind, Empty.VALUE).isPresent())
                .toList();
    }

    private List<Long> rows() {
        return onCoresThread(() -> probe.context.live("calls").keys());
    }

    private <T> T onCoresThread(Supplier<T> work) {
        return Rig.await(probe.context.perform(Rig.DISPATCHER, Action.OPERATION, () -> completedFuture(work.get())));
    }
}
