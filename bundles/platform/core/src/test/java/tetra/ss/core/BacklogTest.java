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
