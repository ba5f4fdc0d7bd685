package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Wire.bits;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.operations.Status;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxCeased;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.RequestPermission;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

class ContainmentTest {
    private static final String REQUEST = bits("000100 10011 0");

    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe faulty = rig.install(new Probe("a-faulty", SsType.CF));
    private final Probe sound = rig.install(new Probe("b-sound", SsType.CW));

    @Test
    void aServiceThatThrowsOrAnswersNonsenseIsLeftOutAndTheOthersDecide() {
        sound.onEvent = event -> Decision.GO_ON.notify(id(1002), Notification.CALL_WAITING);
        List<Function<CallEvent, Decision>> faults = List.of(
                event -> null,
                event -> {
                    throw new NoClassDefFoundError();
                },
                event -> {
                    throw new StackOverflowError();
                },
                event -> Decision.GO_ON.change(Call.builder(
                                999,
                                event.call().caller(),
                                Party.of(id(1003)),
                                event.call().service())
                        .build()));
        for (Function<CallEvent, Decision> fault : faults) {
            faulty.onEvent = fault;
            Hearing heard = rig.call(1001, 1002);
            assertThat(heard.one(1002, DSetup.class).notification()).contains(Notification.CALL_WAITING);
            assertThat(heard.typesBy(1001)).contains("D-CONNECT");
            rig.hangUp(1001);
        }
        // SET_UP, OFFER, CONNECT and RELEASE of each call.
        assertThat(rig.counter("faults.a-faulty")).isEqualTo(16);
    }

    @Test
    void aRequestThatFailsOrNeverEndsIsRefusedAndTheNextIsServed() {
        faulty.onRequest = pdu -> failedFuture(new IllegalStateException());
        assertThat(rig.ask(1001, REQUEST)).containsExactly(Probe.refusal(SsType.CF, Refusal.FAILED));
        faulty.onRequest = pdu -> new CompletableFuture<>();
        String other = bits("001011 00101 0");
        assertThat(rig.uplink(1001, Wire.uFacility(REQUEST, other)).all()).isEmpty();
        assertThat(rig.ask(1002, other)).containsExactly(other);
        assertThat(rig.advance(Duration.ofMinutes(2)).ssBy(1001))
                .containsExactly(Probe.refusal(SsType.CF, Refusal.FAILED), other);
    }

    @Test
    void aServiceThatHangsIsPassedOverUntilItReturns() {
        Semaphore stuck = new Semaphore(0);
        AtomicReference<RuntimeException> late = new AtomicReference<>();
        ServiceContext context = rig.core().contextOf("a-faulty");
        faulty.onEvent = event -> {
            rig.configure("hangMillis", 40);
            stuck.acquireUninterruptibly();
            try {
                context.send(id(1003), SsPdu.notSupported(SsType.CF));
            } catch (IllegalStateException e) {
                late.set(e);
            }
            return Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC);
        };
        rig.core().remove(sound);
        rig.advance(Duration.ofMinutes(1));

        assertThat(rig.call(1001, Setup.to(1002).emergency()).typesBy(1001)).contains("D-CONNECT");
        rig.configure("hangMillis", 60_000);
        assertThat(rig.core().services()).containsEntry("a-faulty", Status.State.HUNG);
        assertThat(rig.ask(1001, REQUEST)).containsExactly(bits("000100 00000 0"));
        assertThat(rig.counter("hangs.a-faulty")).isEqualTo(1);

        stuck.release();
        await().until(() -> late.get() != null);
        assertThat(rig.ask(1001, REQUEST)).as("it stays out for a while").containsExactly(bits("000100 00000 0"));
        await().until(() -> {
            rig.advance(Duration.ofSeconds(5));
            return rig.core().services().get("a-faulty") == Status.State.ACTIVE;
        });
        assertThat(late.get()).hasMessageContaining("only core's thread");
        assertThat(rig.ask(1001, REQUEST)).containsExactly(REQUEST);
    }

    @Test
    void noServiceCanTurnACallIntoListeningWithoutASession() {
        faulty.onEvent = event -> Decision.GO_ON.change(
                event.call().toBuilder().mode(CallMode.LISTEN_TO_CALLED).build());
        Hearing heard = rig.call(9001, 1002);
        assertThat(heard.radios()).containsExactly(9001);
        assertThat(heard.typesBy(9001)).containsExactly("D-RELEASE");
    }

    @Test
    void norCanItDoSoInMidCall() {
        rig.call(9001, 1002);
        faulty.onEvent = event -> Decision.GO_ON.change(
                event.call().toBuilder().mode(CallMode.LISTEN_TO_CALLED).build());
        assertThat(rig.cease(9001).one(1002, DTxCeased.class).permission()).isEqualTo(RequestPermission.ALLOWED);
        assertThat(rig.counter("faults.a-faulty")).isEqualTo(1);
    }

    @Test
    void aCallWaitsForAnInvocationNoLongerThanForAHook() {
        faulty.action = Action.INVOCATION;
        rig.radio(1001).send(Setup.to(1002).emergency().carrying(REQUEST).pdu());
        await().until(() -> faulty.seen.contains("invoked"));
        Rig.await(rig.core().idle());
        rig.lab().clock().advance(Duration.ofSeconds(60));
        rig.lab().settle();
        assertThat(new Hearing(rig.lab().air().takeHeard()).typesBy(1001)).contains("D-CONNECT");
    }

    @Test
    void aFloodOfFacilityElementsIsCutShort() {
        Setup flood = Setup.to(1002);
        IntStream.range(0, 4000).forEach(unused -> flood.carrying("010110 00101 0"));
        Hearing heard = rig.call(1001, flood);
        assertThat(heard.ssBy(1001)).hasSize(15);
        assertThat(heard.typesBy(1001)).contains("D-CONNECT");
        assertThat(rig.counter("dropped.excess-facility")).isEqualTo(3985);
        assertThat(rig.call(9001, flood.carrying("010101 01010 0")).typesBy(9001))
                .containsExactly("D-RELEASE");
    }

    @Test
    void overloadIsRefusedAndCountedWhileCallsGoOn() {
        rig.configure("maxWaiting", 4);
        faulty.onRequest = pdu -> new CompletableFuture<>();
        Bits request = Bits.parse(Wire.uFacility(REQUEST));
        for (int sent = 0; sent < 4; sent++) {
            assertThat(rig.core().facility(Rig.user(1003), request)).isNotDone();
        }
        assertThatThrownBy(() -> Rig.await(rig.core().facility(Rig.user(1003), request)))
                .hasFieldOrPropertyWithValue("reason", Refusal.BUSY);
        assertThat(rig.counter("overload")).isEqualTo(1);
        assertThat(rig.call(1001, 1002).typesBy(1001)).contains("D-CONNECT");
        rig.install(new Probe(Descriptor.of("al", SsType.AL).with(Descriptor.Trait.CONFIDENTIAL)));
        Hearing refused = rig.call(9001, Setup.to(1004).carrying("010101 00111 0"));
        assertThat(refused.radios()).containsExactly(9001);
        assertThat(refused.ssBy(9001)).containsExactly(Wire.bits("010101 00001 00111 0"));
        assertThat(rig.audit())
                .extracting(AuditEvent::actor, event -> event.target().first(), AuditEvent::detail)
                .containsExactly(tuple(Rig.id(9001), 1004, "overloaded"));
    }
}
