package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.DirectHandover;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** What a core that is replaced leaves to the next one. */
class HandoverTest {
    private static final Permission LISTEN = new Permission("dl.listen");
    private static final SsType TYPE = SsType.DL;

    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe service = rig.install(new Probe("dl", TYPE));
    private final Probe next = new Probe("dl", TYPE);

    @Test
    void liveRowsStayAndTimersFireOnceAtTheirOwnTime() {
        onCore(context -> {
            context.live("rows").put(7, new byte[] {1, 2});
            context.startTimer(2, Duration.ofSeconds(20));
            context.startTimer(1, Duration.ofSeconds(20));
            context.startTimer(3, Duration.ofSeconds(50));
            return true;
        });
        rig.advance(Duration.ofSeconds(10));

        rig.upgradeCore(() -> new Probe("dl", TYPE));
        rig.upgradeCore(() -> next);

        assertThat(this.<byte[]>onCore(context -> context.live("rows").get(7).orElseThrow()))
                .containsExactly(1, 2);
        rig.advance(Duration.ofSeconds(5));
        assertThat(next.seen).isEmpty();
        rig.advance(Duration.ofSeconds(5));
        assertThat(next.seen).containsExactly("timer 2", "timer 1");
    }

    @Test
    void workThatIsHeldForAServiceGoesToTheNextCoreInOrder() {
        onCore(context -> {
            context.startTimer(1, Duration.ofSeconds(1));
            return true;
        });
        rig.core().remove(service);
        rig.lab().clock().advance(Duration.ofSeconds(2));
        List<String> requests = Stream.of("000", "010", "100")
                .map(body -> Wire.bits(Wire.n(TYPE.code(), 6), "00101", body))
                .toList();
        requests.forEach(pdu -> rig.core().facility(DISPATCHER, Bits.parse(Wire.uFacility(pdu))));
        CompletionStage<Decision> setUp = rig.core().decide(Probe.event(CallEvent.Kind.SET_UP, 77, 0));
        CompletionStage<Decision> offer = rig.core().decide(Probe.event(CallEvent.Kind.OFFER, 77, 0));
        next.onEvent = event -> event.kind() == CallEvent.Kind.OFFER
                ? Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC)
                : Decision.GO_ON;

        Hearing heard = rig.upgradeCore(() -> next);

        assertThat(heard.ssBy(9001)).isEqualTo(requests);
        assertThat(await(setUp).rejection()).isEmpty();
        assertThat(await(offer).rejection()).isPresent();
        assertThat(next.seen).containsOnlyOnce("timer 1").containsSubsequence("SET_UP of call 77", "OFFER of call 77");
    }

    @Test
    void aSessionHasOneStartAndOneEndWithItsWholeDuration() {
        listen();
        rig.advance(Duration.ofSeconds(30));

        assertThat(rig.upgradeCore(() -> next).all()).isEmpty();

        rig.advance(Duration.ofSeconds(12));
        assertThat(rig.hangUp(1001).typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(rig.audit())
                .extracting(AuditEvent::kind)
                .containsExactly(
                        AuditEvent.Kind.STARTED, AuditEvent.Kind.STARTED, AuditEvent.Kind.ENDED, AuditEvent.Kind.ENDED);
        assertThat(rig.audit().get(2).detail())
                .matches("session \\d+, call 1, .*lasted (4[2-9]|[5-9]\\d)\\.\\d+ s: call released");
        assertThat(next.seen).containsExactly("RELEASE of call 1");
    }

    @Test
    void aSessionOutwaitsASlowServiceButNotOneThatNeverComesBack() {
        listen();
        rig.configure("handoverMillis", 300_000);
        DirectHandover handover = new DirectHandover();
        rig.core().handOver(handover);
        rig.takeOverFrom(handover);
        rig.lab().connect(rig.core());

        rig.lab().clock().advance(Duration.ofSeconds(61));
        assertThat(rig.observe(() -> {}).all()).isEmpty();
        assertThat(ends()).isEmpty();
        assertThat(rig.advance(Duration.ofSeconds(240)).typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(rig.audit()).last().extracting(AuditEvent::detail).asString().endsWith("service stopped");
    }

    @Test
    void anEndThatTheSwitchHasNotTakenIsRepeatedByTheNextCore() {
        listen();
        rig.callControl().throwAt("detach");
        rig.revoke(9001, LISTEN);

        rig.upgradeCore(() -> next);

        assertThat(rig.core().problems()).anyMatch(problem -> problem.cause().contains("must end goes on"));
        rig.callControl().throwAt();
        assertThat(rig.advance(Duration.ofSeconds(1)).typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(ends()).hasSize(2).allMatch(detail -> detail.endsWith("grant withdrawn"));
    }

    @Test
    void aRevocationAndRecordsThatTheStoreHasFailedAreNotLost() {
        listen();
        rig.store().fail(true);
        assertThatThrownBy(() -> rig.revoke(9001, LISTEN)).hasMessageContaining("suspended");
        long suspended = rig.core().grants().list().stream()
                .filter(grant -> grant.permission().equals(LISTEN))
                .count();

        rig.upgradeCore(() -> next);
        rig.store().fail(false);
        rig.advance(Duration.ofSeconds(2));

        assertThat(suspended).isPositive();
        assertThat(ends()).hasSize(2).allMatch(detail -> detail.endsWith("grant withdrawn"));
        assertThat(this.<Boolean>onCore(context -> context.permits(DISPATCHER, LISTEN, id(1001))))
                .isFalse();
        assertThat(rig.core().problems())
                .anyMatch(problem -> problem.cause().contains("revocation could not be stored"));
    }

    @Test
    void aParkedCallIsResumedByATimerThatTheLastCoreStarted() {
        service.onEvent = event -> {
            context().startTimer(event.call().id(), Duration.ofSeconds(20));
            return Decision.GO_ON.park();
        };
        next.onTimer = call -> context().calls().resume(call, Additions.NONE);
        assertThat(rig.call(1001, 1002).by(1002)).isEmpty();

        assertThat(rig.upgradeCore(() -> next).all()).isEmpty();

        assertThat(rig.advance(Duration.ofSeconds(20)).typesBy(1002)).contains("D-SETUP", "D-CONNECT ACKNOWLEDGE");
    }

    @Test
    void aHeldCallAndOneThatWaitsGoOn() {
        service.onEvent = event -> Decision.GO_ON.offerToBusyUser();
        rig.call(1001, 1002);
        rig.radio(1002).answerByItself(false);
        assertThat(rig.call(1003, Setup.to(1002).hook()).typesBy(1002)).contains("D-SETUP");
        assertThat(this.<CommandResult>perform(context -> context.calls().hold(1, id(1002))))
                .isEqualTo(CommandResult.DONE);
        rig.observe(() -> {});

        assertThat(rig.upgradeCore(() -> next).all()).isEmpty();

        assertThat(this.<CommandResult>perform(context ->
                        context.calls().divert(2, Party.of(id(1004)), Diversion.Reason.BUSY, Additions.NONE)))
                .isEqualTo(CommandResult.DONE);
        assertThat(this.<CommandResult>perform(context -> context.calls().retrieve(1, id(1002))))
                .isEqualTo(CommandResult.DONE);
        assertThat(this.<Tsi>onCore(context ->
                        context.call(2).orElseThrow().originalCalled().identity()))
                .isEqualTo(id(1002));
    }

    @Test
    void aListeningCallThatIsStillAwaitedIsRefusedAndDoesNotConnectLater() {
        rig.configure("holdMillis", 100);
        rig.radio(1001).answerByItself(false);
        CompletionStage<CallEvent> connected = context()
                .perform(
                        DISPATCHER,
                        Action.OPERATION,
                        () -> context()
                                .listening()
                                .setUp(Access.own(DISPATCHER, LISTEN, id(1001)), CallMode.LISTEN_TO_CALLED)
                                .thenCompose(placed -> context().outcomeOf(placed.call())));
        rig.lab().settle();
        DirectHandover handover = new DirectHandover();

        rig.core().handOver(handover);

        assertThat(handover.offer().orElseThrow().state().listening()).isEmpty();

        assertThat(Rig.<Boolean>await(
                        connected.handle((event, fault) -> fault != null || event.kind() == CallEvent.Kind.RELEASE)))
                .isTrue();
        assertThat(ends()).singleElement().asString().endsWith("core was replaced before it began");
    }

    private void listen() {
        rig.call(1001, 1002);
        assertThat(this.<Listening.Outcome>perform(context ->
                        context.listening().attach(Access.own(DISPATCHER, LISTEN, id(1001)), 1, Additions.NONE)))
                .isEqualTo(Listening.Outcome.DONE);
        rig.observe(() -> {});
    }

    private List<String> ends() {
        return rig.audit().stream()
                .filter(event -> event.kind() == AuditEvent.Kind.ENDED)
                .map(AuditEvent::detail)
                .toList();
    }

    private ServiceContext context() {
        return rig.core().contextOf("dl");
    }

    private <T> T onCore(Function<ServiceContext, T> step) {
        return perform(context -> completedFuture(step.apply(context)));
    }

    private <T> T perform(Function<ServiceContext, CompletionStage<T>> step) {
        return await(context().perform(DISPATCHER, Action.OPERATION, () -> step.apply(context())));
    }
}
