package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.store.SqliteStore;

/** What the switch's Directory does to a trace must not reach the calls. */
class TraceHarmTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @TempDir
    Path folder;

    private final CompletableFuture<Void> entered = new CompletableFuture<>();
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private final Map<Thread, Integer> movesRecordedBy = new ConcurrentHashMap<>();
    private SqliteStore store;
    private Core core;

    @AfterEach
    void stop() {
        released.complete(null);
        core.close();
        store.close();
    }

    @Test
    void theSwitchIsNotKeptWaitingByATraceThatWaitsForItsLock() throws InterruptedException {
        Trace trace = traceWhoseLookUps(this::waitForTheSwitch);
        CompletableFuture<Decision> first = apart(() -> core.decide(setUp(1))).thenCompose(decision -> decision);
        Rig.await(entered);

        CompletionStage<Decision> second = Rig.await(apart(() -> {
            move();
            return core.decide(setUp(2));
        }));
        released.complete(null);
        Rig.await(first);
        Rig.await(second);
        Rig.await(core.idle());

        assertThat(trace.take(Duration.ZERO))
                .extracting(TraceMessage::title)
                .containsExactly("set up 1001 to 1002", "moved", "set up 1001 to 1002");
    }

    @Test
    void theThreadThatIsRecordingLeavesALongQueueToAnother() throws InterruptedException {
        Trace trace = traceWhoseLookUps(this::waitForTheSwitch);
        CompletableFuture<Decision> first = apart(() -> core.decide(setUp(1))).thenCompose(decision -> decision);
        Rig.await(entered);
        IntStream.range(0, 2_000).forEach(unused -> move());

        released.complete(null);

        Rig.await(first);
        int taken = 0;
        while (taken <= 2_000) {
            List<TraceMessage> some = trace.take(Duration.ofMinutes(1));
            assertThat(some).isNotEmpty();
            taken += some.size();
        }
        assertThat(movesRecordedBy.values()).hasSize(2).anyMatch(moves -> moves <= 50);
    }

    @Test
    void aTraceThatFallsTooFarBehindEnds() {
        Trace trace = traceWhoseLookUps(this::waitForTheSwitch);
        CompletableFuture<Decision> first = apart(() -> core.decide(setUp(1))).thenCompose(decision -> decision);
        Rig.await(entered);

        Rig.await(apart(() -> {
            IntStream.rangeClosed(0, 65_536).forEach(unused -> move());
            return true;
        }));

        assertThat(trace.isOpen()).isFalse();
        released.complete(null);
        assertThat(Rig.await(first).rejection()).isEmpty();
    }

    @Test
    void anErrorInATraceDoesNotFailTheDecision() {
        Trace trace = traceWhoseLookUps(() -> {
            throw new AssertionError();
        });

        assertThat(Rig.await(core.decide(setUp(1))).rejection()).isEmpty();
        assertThat(core.counters()).containsEntry("trace.faults", 1L);
        assertThat(trace.dropped()).isOne();
    }

    private void waitForTheSwitch() {
        entered.complete(null);
        released.join();
    }

    private void move() {
        core.mobility(new MobilityEvent(MobilityEvent.Kind.MOVED, Rig.id(1003)));
    }

    private Trace traceWhoseLookUps(Runnable trouble) {
        Directory directory = (Directory) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Directory.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("servingNetwork") && isRecording()) {
                        trouble.run();
                    }
                    if (method.getName().equals("kindOf") && arguments[0].equals(Rig.id(1003))) {
                        movesRecordedBy.merge(Thread.currentThread(), 1, Integer::sum);
                    }
                    return method.invoke(rig.lab().network(), arguments);
                });
        store = new SqliteStore(folder.resolve("store.db"));
        core = new Core(
                new Host(directory, rig.lab().switchboard().downlink(), rig.clock(), () -> null, () -> null),
                store,
                Configs.of(
                        CoreConfig.class,
                        Map.of("auditKeyFile", folder.resolve("audit.key").toString(), "hangMillis", 60_000)));
        return core.monitor().trace(Rig.user(1002), List.of());
    }

    private static boolean isRecording() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().endsWith(".FollowedCalls")));
    }

    private static CallEvent setUp(long id) {
        Call call = Call.builder(
                        id,
                        Party.of(Rig.id(1001)),
                        Party.of(Rig.id(1002)),
                        BasicService.speech(CommunicationType.INDIVIDUAL))
                .build();
        return CallEvent.of(CallEvent.Kind.SET_UP, call);
    }

    private static <T> CompletableFuture<T> apart(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task).start());
    }
}
