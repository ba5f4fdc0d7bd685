package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.listening.Access;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Rig;

/** However many sessions end together, a call is decided in between. */
class ManySessionsTest {
    private static final int SESSIONS = 1_000;
    private static final Permission LISTEN = new Permission("dl.listen");

    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe service = rig.install(new Probe("dl", SsType.DL));
    private final AtomicInteger detached = new AtomicInteger();
    private final CompletableFuture<Integer> detachedBeforeTheCall = new CompletableFuture<>();

    @ParameterizedTest
    @ValueSource(strings = {"grant withdrawn", "service stopped", "core stopped", "the switch no longer has the call"})
    void anEmergencyCallWaitsForAFewOfThem(String reason) {
        attachToManyCalls();
        switch (reason) {
            case "grant withdrawn" -> rig.revoke(9001, LISTEN);
            case "service stopped" -> rig.stopForGood(service);
            case "core stopped" -> rig.replaceCore();
            default -> rig.advance(Duration.ofMinutes(11));
        }
        assertThat(await(detachedBeforeTheCall)).isLessThanOrEqualTo(64);
        assertThat(rig.audit())
                .filteredOn(event -> event.detail().endsWith(": " + reason))
                .hasSize(2 * SESSIONS);
        assertThat(detached).hasValue(SESSIONS);
    }

    @Test
    void aTraceThatBeginsAmongThemMissesNothing() throws InterruptedException {
        attachToManyCalls();
        try (Trace trace = rig.core().monitor().trace(DISPATCHER, List.of())) {
            await(rig.core()
                    .decide(CallEvent.of(CallEvent.Kind.CEASE, call(SESSIONS).build())));
            assertThat(trace.take(Duration.ofSeconds(30))).hasSize(1);
        }
    }

    private void attachToManyCalls() {
        Core core = rig.core();
        rig.callControl().replaceWith((CallControl) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {CallControl.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("detach") && detached.incrementAndGet() == 1) {
                        Call emergency = call(SESSIONS + 1)
                                .priority(Call.EMERGENCY_PRIORITY)
                                .build();
                        core.decide(CallEvent.of(CallEvent.Kind.SET_UP, emergency))
                                .thenRun(() -> detachedBeforeTheCall.complete(detached.get()));
                    }
                    return method.getName().equals("attach") ? completedFuture(true) : Set.of();
                }));
        ServiceContext context = core.contextOf("dl");
        service.onEvent = event -> {
            if (event.kind() == CallEvent.Kind.CONNECT) {
                Access access =
                        Access.own(DISPATCHER, LISTEN, event.call().called().identity());
                context.listening().attach(access, event.call().id(), Additions.NONE);
            }
            return Decision.GO_ON;
        };
        for (int number = 1; number <= SESSIONS; number++) {
            core.decide(CallEvent.of(CallEvent.Kind.CONNECT, call(number).build()));
        }
        await(core.idle());
    }

    private static Call.Builder call(int number) {
        BasicService speech = BasicService.speech(CommunicationType.INDIVIDUAL);
        return Call.builder(number, Party.of(id(100_000 + number)), Party.of(id(300_000 + number)), speech);
    }
}
