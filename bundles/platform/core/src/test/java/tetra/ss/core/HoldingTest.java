package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.operations.Status;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;

class HoldingTest {
    private static final String NOT_SUPPORTED = bits("000100 00000 0");

    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe old = rig.install(new Probe("cf", SsType.CF));
    private final Probe next = new Probe("cf", SsType.CF);

    @Test
    void requestsAndEventsWaitForTheNextVersionInOrder() {
        rig.core().remove(old);
        IntStream.range(0, 50).forEach(this::send);
        CompletionStage<Decision> first = decide(CallEvent.Kind.SET_UP, 1, 0);
        decide(CallEvent.Kind.RELEASE, 1, 0);
        drain();
        assertThat(first).isNotDone();

        rig.install(next);
        assertThat(answers())
                .isEqualTo(IntStream.range(0, 50).mapToObj(HoldingTest::request).toList());
        assertThat(next.seen).containsExactly("SET_UP of call 1", "RELEASE of call 1");
        assertThat(old.seen).isEmpty();
    }

    @Test
    void anEmergencyOvertakesOtherCallsButNotItsOwnEarlierEvents() {
        Probe other = rig.install(new Probe("cw", SsType.CW));
        rig.core().remove(old);
        CompletionStage<Decision> ordinary = decide(CallEvent.Kind.SET_UP, 1, 0);
        decide(CallEvent.Kind.CEASE, 2, 0);
        await(decide(CallEvent.Kind.GRANT, 2, Call.EMERGENCY_PRIORITY));
        assertThat(other.seen).containsExactly("CEASE of call 2", "GRANT of call 2");
        assertThat(ordinary).isNotDone();
    }

    @Test
    void theHoldIsBoundedInTime() {
        rig.core().remove(old);
        send(1);
        CompletionStage<Decision> event = decide(CallEvent.Kind.SET_UP, 1, 0);
        drain();
        rig.lab().clock().advance(Duration.ofMinutes(1));
        assertThat(answers()).containsExactly(NOT_SUPPORTED);
        assertThat(event).isCompletedWithValue(Decision.GO_ON);
        assertThat(rig.core().services()).containsEntry("cf", Status.State.ABSENT);
    }

    @Test
    void theHoldIsBoundedInSize() {
        rig.configure("maxWaiting", 4);
        rig.core().remove(old);
        CompletionStage<Decision> oldest = decide(CallEvent.Kind.SET_UP, 1, 0);
        decide(CallEvent.Kind.SET_UP, 2, 0);
        CompletionStage<Decision> newest = decide(CallEvent.Kind.SET_UP, 3, 0);
        await(oldest);
        assertThat(newest).isNotDone();
        assertThat(rig.counter("held.overflow")).isEqualTo(1);
    }

    @Test
    void twoVersionsSideBySideLeaveNoGap() {
        rig.install(next);
        await(decide(CallEvent.Kind.SET_UP, 1, 0));
        rig.core().remove(next);
        await(decide(CallEvent.Kind.OFFER, 1, 0));
        assertThat(next.seen).containsExactly("SET_UP of call 1");
        assertThat(old.seen).containsExactly("OFFER of call 1");
        assertThat(rig.counter("held")).isZero();
    }

    @Test
    void aServiceThatRanBeforeIsAwaitedAtStartUp() {
        rig.restart();
        send(1);
        drain();
        rig.install(next);
        assertThat(answers()).containsExactly(request(1));
    }

    @Test
    void timersAndLiveStateOutliveTheVersionThatMadeThem() {
        ServiceContext context = rig.core().contextOf("cf");
        await(context.perform(Rig.DISPATCHER, Action.OPERATION, () -> {
            context.startTimer(1, Duration.ofSeconds(5));
            context.startTimer(2, Duration.ofMinutes(5));
            context.startTimer(3, Duration.ofSeconds(5));
            context.stopTimer(3);
            context.live("calls").put(1, new byte[] {7});
            return completedFuture(true);
        }));
        rig.stopForGood(old);
        rig.install(next);
        assertThat(next.seen).containsExactly("timer 1");
        rig.advance(Duration.ofMinutes(4));
        assertThat(next.seen).containsExactly("timer 1", "timer 2");
        assertThat(await(context.perform(
                        Rig.DISPATCHER,
                        Action.OPERATION,
                        () -> completedFuture(context.live("calls").get(1)))))
                .contains(new byte[] {7});
    }

    @Test
    void aRefusalThatFallsDueDuringTheGapIsTheNextVersionsToGive() {
        CompletableFuture<List<SsPdu>> work = new CompletableFuture<>();
        old.onRequest = pdu -> work;
        send(1);
        drain();
        rig.core().remove(old);
        work.completeExceptionally(new RefusedException(Refusal.INVALID, "bad"));
        rig.core().drain();
        assertThat(rig.counter("drains.unfinished")).isZero();
        rig.install(next);
        assertThat(answers()).containsExactly(Probe.refusal(SsType.CF, Refusal.INVALID));
    }

    @Test
    void drainingWaitsForWorkInFlightButNotForEver() {
        old.onRequest = pdu -> new CompletableFuture<>();
        send(1);
        rig.configure("holdMillis", 20);
        rig.core().drain();
        assertThat(rig.counter("drains.unfinished")).isEqualTo(1);
    }

    @Test
    void closingCoreAnswersWhatWasHeld() {
        rig.core().remove(old);
        CompletionStage<Decision> held = decide(CallEvent.Kind.SET_UP, 1, 0);
        CompletionStage<Void> request = send(1);
        rig.core().close();
        assertThat(held).isCompleted();
        assertThat(request).isCompleted();
        assertThat(decide(CallEvent.Kind.SET_UP, 2, 0)).isCompletedWithValue(Decision.GO_ON);
    }

    private static String request(int number) {
        return bits("000100 00101", n(number, 8), "0");
    }

    private CompletionStage<Void> send(int number) {
        return rig.core().facility(Rig.user(1001), Bits.parse(Wire.uFacility(request(number))));
    }

    private CompletionStage<Decision> decide(CallEvent.Kind kind, long call, int priority) {
        return rig.core().decide(Probe.event(kind, call, priority));
    }

    /** Returns once core has taken in everything sent so far: a Java call queues behind it, and is not held. */
    private void drain() {
        await(rig.core().contextOf("cf").perform(Rig.DISPATCHER, Action.OPERATION, () -> completedFuture(true)));
    }

    private List<String> answers() {
        rig.lab().settle();
        return new Hearing(rig.lab().air().takeHeard()).ssBy(1001);
    }
}
