package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.user;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Rig;

class BacklogTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe probe = rig.install(new Probe("tpi", SsType.TPI));
    private final ServiceContext context = rig.core().contextOf("tpi");

    @Test
    void aCallDoesNotWaitForOneUsersBacklog() {
        CompletableFuture<List<SsPdu>> slow = new CompletableFuture<>();
        probe.onRequest = pdu -> {
            if (pdu.pduType() == 5) {
                return slow;
            }
            probe.seen.add("request " + pdu.pduType());
            if (pdu.pduType() == 6) {
                rig.core().decide(CallEvent.of(CallEvent.Kind.SET_UP, call(1)));
            }
            return completedFuture(List.of());
        };
        List<CompletionStage<Void>> answers = new ArrayList<>();
        IntStream.rangeClosed(5, 8).forEach(type -> answers.add(rig.core().facility(user(1001), request(type))));
        // Once this is decided, all four have arrived.
        await(rig.core().decide(CallEvent.of(CallEvent.Kind.RELEASE, call(2))));

        slow.complete(List.of());
        answers.forEach(Rig::await);

        assertThat(probe.seen)
                .containsExactly("RELEASE of call 2", "request 6", "SET_UP of call 1", "request 7", "request 8");
    }

    @Test
    void slowItemsEndATurnEarly() {
        List<Integer> done = new ArrayList<>();

        int inFirstTurn = await(context.perform(user(1001), Action.TERMINATION, () -> {
            CompletionStage<?> all = context.inTurns(IntStream.range(0, 20).iterator(), 64, item -> {
                long end = System.nanoTime() + 300_000;
                while (System.nanoTime() - end < 0) {
                    Thread.onSpinWait();
                }
                done.add(item);
            });
            int soFar = done.size();
            return all.thenApply(unused -> soFar);
        }));

        assertThat(inFirstTurn).isEqualTo(8);
        assertThat(done).hasSize(20).isSorted();
    }

    @Test
    void emergencyCallsAreKnownFromTheirConnectionToTheirRelease() {
        Call emergency = call(2).toBuilder().priority(15).build();
        await(rig.core().decide(CallEvent.of(CallEvent.Kind.CONNECT, call(1))));
        assertThat(emergenciesAfter(CallEvent.Kind.SET_UP, emergency)).isEmpty();
        assertThat(emergenciesAfter(CallEvent.Kind.CONNECT, emergency)).containsExactly(emergency);
        assertThat(emergenciesAfter(CallEvent.Kind.CEASE, call(2))).isEmpty();
        assertThat(emergenciesAfter(CallEvent.Kind.CEASE, emergency)).containsExactly(emergency);
        assertThat(emergenciesAfter(CallEvent.Kind.RELEASE, emergency)).isEmpty();
    }

    private List<Call> emergenciesAfter(CallEvent.Kind kind, Call call) {
        await(rig.core().decide(CallEvent.of(kind, call)));
        return await(context.perform(user(1001), Action.TERMINATION, () -> completedFuture(context.emergencyCalls())));
    }

    private static Bits request(int type) {
        SsPdu pdu = new SsPdu(SsPdu.header(SsType.TPI, type).end().toBits());
        return UFacility.of(Routeing.SAME_SWMI, List.of(pdu)).encode();
    }

    private static Call call(long id) {
        return Call.builder(
                        id, Party.of(id(1003)), Party.of(id(1004)), BasicService.speech(CommunicationType.INDIVIDUAL))
                .build();
    }
}
