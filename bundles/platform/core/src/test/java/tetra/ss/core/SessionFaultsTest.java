package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.user;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Rig;

/** Whatever fails around a session, a revocation still ends it, and each start in the trail has its end. */
class SessionFaultsTest {
    private static final Permission LISTEN = new Permission("dl.listen");
    private static final Access ON_THE_GROUP = Access.own(user(9002), LISTEN, id(2001));

    @RegisterExtension
    final Rig rig = new Rig();

    private final ServiceContext context = rig.core().contextOf("dl");

    @BeforeEach
    void beginAGroupCall() {
        rig.install(new Probe("dl", SsType.DL));
        rig.call(1001, 2001);
    }

    @Test
    void theTargetAndAMemberLoseTheirGrantTogetherAfterTheTargetsHasChanged() {
        long first = rig.grant(9002, LISTEN, "1003..2001").id();
        long member = rig.grant(9002, LISTEN, "1002").id();
        attach(id(1002));
        long second = rig.grant(9002, LISTEN, "2001").id();
        revoke(first);
        long last = rig.grant(9002, LISTEN, "2001").id();
        GrantBatch both = new GrantBatch("a test", List.of(), Set.of(member, second), List.of(), List.of());
        rig.observe(() -> await(rig.core().grants().apply(id(9001), both)));

        assertThat(details(AuditEvent.Kind.STARTED, 1002)).last().asString().contains("grant " + last + " through");
        assertThat(rig.counter("faults.core")).isZero();
        assertThat(rig.revoke(9002, LISTEN).typesBy(9002)).containsExactly("D-RELEASE");
    }

    @Test
    void aStartThatWasWrittenThoughItsCommitFailedGetsItsEnd() {
        rig.grant(9002, LISTEN, "2001");
        rig.store().failAfterWriting(true);
        assertThat(attach()).isEqualTo(Listening.Outcome.NOT_RECORDED);
        rig.store().failAfterWriting(false);
        rig.advance(Duration.ofSeconds(1));

        assertThat(details(AuditEvent.Kind.STARTED, 2001)).hasSize(1);
        assertThat(details(AuditEvent.Kind.ENDED, 2001))
                .singleElement()
                .asString()
                .contains("never began");
    }

    @Test
    void aGrantThatWasStoredThoughItsCommitFailedCanBeRevoked() {
        rig.store().failAfterWriting(true);
        assertThatThrownBy(() -> rig.grant(9002, LISTEN, "2001")).hasMessageContaining("standby");
        rig.store().failAfterWriting(false);
        rig.revoke(9002, LISTEN);
        rig.restart();

        assertThat(rig.core().grants().list())
                .noneMatch(grant ->
                        grant.holder().equals(id(9002)) && grant.permission().equals(LISTEN));
    }

    @Test
    void noEndIsDroppedFromAFullQueue() {
        rig.grant(9002, LISTEN, "all");
        attach(id(1002));
        rig.lab().settle();
        rig.store().stall();
        AuditEvent filler = Access.own(DISPATCHER, LISTEN, id(1)).event(AuditEvent.Kind.DONE, "a note");
        onCoreThread(() -> {
            IntStream.rangeClosed(0, 100_000).forEach(at -> context.listening().note(filler));
            return completedFuture(true);
        });
        await(rig.core().decide(Probe.event(CallEvent.Kind.LEAVE, 1, 0).by(user(1002), List.of())));
        await(rig.core().decide(Probe.event(CallEvent.Kind.RELEASE, 1, 0)));
        rig.store().resume();

        assertThat(rig.audit())
                .filteredOn(event -> event.kind() == AuditEvent.Kind.ENDED)
                .extracting(event -> event.target().first())
                .containsExactlyInAnyOrder(1001, 1002, 2001);
    }

    @Test
    void anEmergencyCallWaitsForNoMoreThanTwoSlowOutcomesOfOneCommit() {
        AuditEvent event = Access.own(DISPATCHER, LISTEN, id(1)).event(AuditEvent.Kind.DONE, "a note");
        AtomicInteger told = new AtomicInteger();
        CompletableFuture<Integer> toldBeforeTheCall = new CompletableFuture<>();
        Runnable slowOutcome = () -> {
            // The first has a commit to itself.
            if (told.incrementAndGet() == 2) {
                rig.core()
                        .decide(Probe.event(CallEvent.Kind.SET_UP, 2, Call.EMERGENCY_PRIORITY))
                        .thenRun(() -> toldBeforeTheCall.complete(told.get()));
            }
            for (long begun = System.nanoTime(); System.nanoTime() - begun < 3_000_000; ) {
                Thread.onSpinWait();
            }
        };
        onCoreThread(() -> CompletableFuture.allOf(IntStream.range(0, 20)
                        .mapToObj(at -> context.listening()
                                .commit(List.of(event), List.of())
                                .thenRun(slowOutcome)
                                .toCompletableFuture())
                        .toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> true));

        assertThat(await(toldBeforeTheCall)).isLessThanOrEqualTo(3);
    }

    private Listening.Outcome attach(Tsi... watched) {
        return onCoreThread(() -> context.listening().attach(ON_THE_GROUP, 1, Additions.NONE, List.of(watched)));
    }

    private void revoke(long grant) {
        rig.observe(() -> await(rig.core().grants().revoke(id(9001), grant)));
    }

    private <T> T onCoreThread(Supplier<CompletionStage<T>> work) {
        return await(context.perform(DISPATCHER, Action.OPERATION, work));
    }

    private List<String> details(AuditEvent.Kind kind, int about) {
        return rig.audit().stream()
                .filter(event -> event.kind() == kind && event.target().contains(id(about)))
                .map(AuditEvent::detail)
                .toList();
    }
}
