package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.api.call.CallEvent.Kind.CEASE;
import static tetra.ss.api.call.CallEvent.Kind.GRANT;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.RELEASE;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.rig.Rig.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.Action;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;

class DeclaredEventsTest {
    private static final String FOR_CF = "000100 00101 0";
    private static final String FOR_CW = Wire.bits(Wire.n(SsType.CW.code(), 6), "00101 0");

    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe cf = rig.install(forwarding());
    private final Probe cw = rig.install(new Probe("cw", SsType.CW).declaring(GRANT, CEASE, OFFER));

    @Test
    void aServiceIsAskedOnlyWhatItDeclaresAndOneThatDeclaresNothingEverything() {
        Probe old = rig.install(new Probe("tpi", SsType.TPI));

        List.of(SET_UP, OFFER, GRANT, RELEASE).forEach(kind -> await(decide(kind, 1)));

        assertThat(cf.seen).containsExactly("OFFER of call 1");
        assertThat(cw.seen).containsExactly("OFFER of call 1", "GRANT of call 1");
        assertThat(old.seen).hasSize(4);
    }

    @Test
    void onlyItsEventsAndTheLaterOnesOfTheSameCallWaitForAService() {
        rig.core().remove(cf);

        CompletionStage<Decision> offer = decide(OFFER, 1);
        CompletionStage<Decision> behind = decide(GRANT, 1);
        await(decide(GRANT, 2));
        await(send(1001, FOR_CW));
        CompletionStage<Void> request = send(1002, FOR_CF);
        catchUp();
        assertThat(List.of(offer, behind, request))
                .noneMatch(stage -> stage.toCompletableFuture().isDone());

        Probe next = rig.install(forwarding());

        assertThat(request).isCompleted();
        assertThat(next.seen).containsExactly("OFFER of call 1");
        assertThat(cw.seen).containsExactly("GRANT of call 2", "OFFER of call 1", "GRANT of call 1");
    }

    @Test
    void anEventWaitsForAServiceThatHasAPlaceInItOrAPduOnIt() {
        Probe placed = rig.install(new Probe("as", SsType.AS, Place.OUTGOING_AS).declaring());
        rig.core().remove(placed);
        rig.core().remove(cf);
        cf.action = Action.INVOCATION;

        CompletionStage<Decision> setUp = decide(SET_UP, 1);
        CompletionStage<Decision> carrying = rig.core()
                .decide(Probe.event(CEASE, 2, 0)
                        .by(
                                Rig.user(1001),
                                List.of(new UplinkFacility(Routeing.SAME_SWMI, new SsPdu(Bits.parse(FOR_CF))))));
        catchUp();
        assertThat(setUp).isNotDone();

        rig.core().add(placed);
        await(setUp);
        assertThat(carrying).isNotDone();

        rig.core().add(cf);
        catchUp();
        assertThat(cf.seen).containsExactly("invoked");
    }

    @Test
    void atStartUpOnlyWhatTheServicesLastDeclaredWaits() {
        rig.restart();
        rig.core().add(cw);

        CompletionStage<Decision> offer = decide(OFFER, 1);
        CompletionStage<Void> request = send(1002, FOR_CF);
        await(decide(GRANT, 2));
        await(send(1001, FOR_CW));
        assertThat(offer).isNotDone();
        assertThat(request).isNotDone();

        assertThat(rig.install(forwarding()).seen).containsExactly("OFFER of call 1");
    }

    @Test
    void atStartUpEachServiceThatArrivesGivesTheOthersTheHoldTimeAgain() {
        rig.restart();
        rig.advance(Duration.ofSeconds(40));
        rig.install(cw);
        rig.advance(Duration.ofSeconds(40));
        assertThat(rig.core().services()).containsEntry("cf", Status.State.AWAY);

        rig.advance(Duration.ofSeconds(21));
        assertThat(rig.core().services()).containsEntry("cf", Status.State.ABSENT);
    }

    @Test
    void aVersionThatDeclaresNothingHoldsEverythingAlsoAtStartUp() {
        rig.update(cf, () -> new Probe("cf", SsType.CF));
        rig.restart();
        rig.core().add(cw);

        CompletionStage<Decision> grant = decide(GRANT, 1);
        catchUp();

        assertThat(grant).isNotDone();
    }

    @Test
    void nothingWaitsForAServiceThatIsUndeployed() {
        Probe old = rig.install(new Probe("tpi", SsType.TPI));

        rig.core().remove(old, true);
        await(decide(GRANT, 1));
        assertThat(rig.counter("held")).isZero();
        assertThat(rig.core().services()).containsEntry("tpi", Status.State.ABSENT);

        rig.lab().settle();
        rig.restart();
        assertThat(rig.core().services()).containsOnlyKeys("cf", "cw");
    }

    @Test
    void eachCallKeepsItsOrderAndNoEventIsMissedWhileServicesComeAndGo() {
        Random random = new Random(14);
        Probe all = rig.install(new Probe("tpi", SsType.TPI).declaring(CallEvent.Kind.values()));
        List<Probe> away = new ArrayList<>();
        Map<Integer, List<String>> sent = new HashMap<>();
        for (int step = 0; step < 3_000; step++) {
            int call = 1 + random.nextInt(40);
            CallEvent.Kind kind =
                    List.of(OFFER, GRANT, CEASE, CallEvent.Kind.MODIFY).get(random.nextInt(4));
            decide(kind, call);
            sent.computeIfAbsent(call, unused -> new ArrayList<>()).add(kind + " of call " + call);
            Probe moving = random.nextBoolean() ? cf : cw;
            if (random.nextInt(20) > 0) {
                continue;
            }
            if (away.remove(moving)) {
                rig.core().add(moving);
            } else {
                away.add(moving);
                rig.core().remove(moving);
            }
        }
        away.forEach(rig.core()::add);
        rig.lab().settle();

        assertThat(rig.counter("held")).isGreaterThan(500);
        sent.forEach((call, events) -> {
            assertThat(all.seen).filteredOn(seen -> seen.endsWith(" " + call)).isEqualTo(events);
            assertThat(cf.seen)
                    .filteredOn(seen -> seen.endsWith(" " + call))
                    .isEqualTo(events.stream()
                            .filter(event -> event.startsWith("OFFER"))
                            .toList());
        });
    }

    @Test
    void anEmergencyTakesItsCallsHeldEventsWithIt() {
        rig.core().remove(cf);
        decide(OFFER, 1);

        await(rig.core().decide(Probe.event(GRANT, 1, Call.EMERGENCY_PRIORITY)));
        await(decide(CEASE, 1));

        assertThat(cw.seen).containsExactly("OFFER of call 1", "GRANT of call 1", "CEASE of call 1");
    }

    private static Probe forwarding() {
        return new Probe("cf", SsType.CF).declaring(OFFER);
    }

    private CompletionStage<Decision> decide(CallEvent.Kind kind, long call) {
        return rig.core().decide(Probe.event(kind, call, 0));
    }

    private CompletionStage<Void> send(int radio, String pdu) {
        return rig.core().facility(Rig.user(radio), Bits.parse(Wire.uFacility(pdu)));
    }

    /** A Java call queues behind everything sent so far, and is not held. */
    private void catchUp() {
        await(rig.core().contextOf("cw").perform(Rig.DISPATCHER, Action.OPERATION, () -> completedFuture(true)));
    }
}
