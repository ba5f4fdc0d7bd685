package tetra.ss.handover;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.listening.Access;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.DirectHandover;
import tetra.ss.rig.Rig;

/** Prints the figures of {@code docs/reliability.md}. It runs only when it is named. */
class HandoverMeasurement {
    private static final int CALLS = 200_000;
    private static final int SESSIONS = 100_000;
    private static final int CALLS_AT_ONCE = 2_000;
    private static final Permission LISTEN = new Permission("dl.listen");
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void fullTables() {
        fill();

        DirectHandover handover = new DirectHandover();
        // The switch must not keep the old core alive.
        rig.lab().connect(null);
        long before = THREADS.getCurrentThreadCpuTime();
        rig.core().handOver(handover);
        long saved = THREADS.getCurrentThreadCpuTime();
        rig.takeOverFrom(handover);
        long restored = THREADS.getCurrentThreadCpuTime();
        rig.core().add(() -> Descriptor.of("dl", SsType.DL));
        await(rig.core().idle());
        CoreState state = handover.offer().orElseThrow().state();

        System.out.printf(
                "%d sessions, %d MB; processor time to save %d ms, to restore %d ms%n",
                state.listening().size(),
                state.parts().values().stream().mapToLong(part -> part.length).sum() / 1_000_000,
                TimeUnit.NANOSECONDS.toMillis(saved - before),
                TimeUnit.NANOSECONDS.toMillis(restored - saved));
        assertThat(rig.core().counters().keySet()).noneMatch(name -> name.startsWith("faults."));
        rig.core().handOver(new DirectHandover());
    }

    @Test
    void theRelaysShareOfACallEvent() {
        CompletionStage<Decision> goOn = completedFuture(Decision.GO_ON);
        HeldWork held = new HeldWork(() -> SwitchClock.SYSTEM, () -> {});
        Handover.Target real = rig.core().target();
        held.open(new Handover.Target(
                (SupplementaryServices) Proxy.newProxyInstance(
                        getClass().getClassLoader(),
                        new Class<?>[] {SupplementaryServices.class},
                        (proxy, method, arguments) -> goOn),
                real.inbox(),
                real.profiles(),
                real.missed(),
                real.notes()));
        CallEvent event = CallEvent.of(CallEvent.Kind.CEASE, call(1));
        int events = 10_000_000;
        for (SupplementaryServices core :
                List.of(new Relay(held, () -> {}), requireNonNull(held.core()).services())) {
            long before = THREADS.getCurrentThreadCpuTime();
            for (int sent = 0; sent < events; sent++) {
                core.decide(event);
            }
            System.out.printf(
                    "%s: %d ns an event%n",
                    core instanceof Relay ? "relayed" : "direct",
                    (THREADS.getCurrentThreadCpuTime() - before) / events);
        }
    }

    /** Each call has a live row and a timer, and up to half of them a listener, as far as the heap allows. */
    private void fill() {
        rig.callControl().replaceWith((CallControl) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {CallControl.class},
                (proxy, method, arguments) ->
                        method.getName().equals("attach") ? completedFuture(true) : Set.of(id(1))));
        ServiceContext context = rig.core().contextOf("dl");
        rig.install(() -> Descriptor.of("dl", SsType.DL));
        for (int first = 1; first <= CALLS; first += CALLS_AT_ONCE) {
            List<Call> calls = IntStream.range(first, first + CALLS_AT_ONCE)
                    .mapToObj(HandoverMeasurement::call)
                    .toList();
            calls.forEach(call -> rig.core().decide(CallEvent.of(CallEvent.Kind.CONNECT, call)));
            await(context.perform(DISPATCHER, Action.OPERATION, () -> {
                for (Call call : calls) {
                    context.live("rows").put(call.id(), new byte[16]);
                    context.startTimer(call.id(), Duration.ofHours(1));
                    if (call.id() <= SESSIONS) {
                        context.listening()
                                .attach(
                                        Access.own(
                                                DISPATCHER,
                                                LISTEN,
                                                call.called().identity()),
                                        call.id(),
                                        Additions.NONE);
                    }
                }
                return completedFuture(true);
            }));
            await(rig.core().idle());
        }
    }

    private static Call call(int number) {
        BasicService speech = BasicService.speech(CommunicationType.INDIVIDUAL);
        return Call.builder(number, Party.of(id(100_000 + number)), Party.of(id(400_000 + number)), speech)
                .build();
    }
}
