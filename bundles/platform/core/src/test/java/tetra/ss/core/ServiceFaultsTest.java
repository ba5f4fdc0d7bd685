package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static tetra.ss.rig.Rig.id;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** A service throws, blocks or floods, and calls and the other services go on. */
class ServiceFaultsTest {
    private static final String REQUEST = "000100 10011 0";
    private static final byte[] ROW = {1};

    /** What a service can do without end. */
    enum Flood {
        // To nobody, or the flood would push the call out of the lab's bounded memory of what was heard.
        SENDS((context, count) -> context.send(id(3000), SsPdu.notSupported(SsType.CF))),
        TIMERS((context, count) -> context.startTimer(count, Duration.ofSeconds(1))),
        COMMITS((context, count) -> context.commit(List.of(context.table("t").put(count, ROW)))),
        BACKGROUND((context, count) -> context.inBackground(() -> count)),
        LIVE_ROWS((context, count) -> context.live("t").put(count, ROW));

        private final BiConsumer<ServiceContext, Long> once;

        Flood(BiConsumer<ServiceContext, Long> once) {
            this.once = once;
        }
    }

    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe faulty = rig.install(new Probe("a-faulty", SsType.CF));
    private final ServiceContext context = rig.core().contextOf("a-faulty");
    private final ServiceContext neighbour = rig.core().contextOf("b-sound");
    private final CountDownLatch letGo = new CountDownLatch(1);

    @AfterEach
    void freeBlockedThreads() {
        letGo.countDown();
    }

    @Test
    void oneThatThrowsFromEveryHook() {
        rig.install((SupplementaryService) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {SupplementaryService.class}, (self, hook, arguments) -> {
                    if (hook.getName().equals("descriptor")) {
                        return Descriptor.of("thrower", SsType.CW).at(Place.values());
                    }
                    throw new OutOfMemoryError("planted");
                }));

        assertThat(rig.ask(1001, "001011 00101 0")).containsExactly(Wire.bits("001011 00001 00101 0"));
        rig.move(1001, 2);
        assertCallsGoOn();
        assertThat(rig.counter("faults.thrower")).isGreaterThan(10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"request", "timer", "continuation"})
    void oneThatBlocksOutsideACall(String where) {
        Runnable hang = () -> {
            rig.configure("hangMillis", 40);
            block();
        };
        faulty.onTimer = key -> hang.run();
        faulty.onRequest = pdu -> {
            switch (where) {
                case "request" -> hang.run();
                case "timer" -> context.startTimer(1, Duration.ZERO);
                default -> context.inBackground(() -> 1).thenRun(hang);
            }
            return completedFuture(List.of(pdu));
        };

        assertThat(rig.ask(1001, REQUEST)).hasSize(1);
        awaitHang();
        assertCallsGoOn();
    }

    @ParameterizedTest
    @EnumSource
    void oneThatFloodsWithoutEndDuringAnEmergencyCall(Flood flood) {
        faulty.onEvent = event -> {
            faulty.onEvent = later -> Decision.GO_ON;
            rig.configure("hangMillis", 100);
            for (long count = 0; ; count++) {
                try {
                    flood.once.accept(context, count);
                } catch (RefusedException expected) {
                    // It takes no notice.
                }
            }
        };

        assertThat(rig.call(1001, Setup.to(1002).emergency()).typesBy(1001)).contains("D-CONNECT");
        awaitHang();
        rig.hangUp(1001);
        rig.advance(Duration.ofMinutes(1));
        assertCallsGoOn();
    }

    @Test
    void aHookIsNotAbandonedInTheMiddleOfCoresOwnCode() {
        CompletableFuture<Long> hangsMeanwhile = new CompletableFuture<>();
        faulty.onRequest = pdu -> {
            rig.configure("hangMillis", 40);
            rig.clock().atThisThreadsNextReading(() -> {
                while (isCoresThread()) {
                    Thread.onSpinWait();
                }
                IntStream.range(0, 1_000).forEach(unused -> rig.core().counters());
                hangsMeanwhile.complete(rig.counter("hangs.a-faulty"));
            });
            context.startTimer(1, Duration.ofHours(1));
            block();
            return completedFuture(List.of());
        };

        rig.ask(1001, REQUEST);

        assertThat(Rig.await(hangsMeanwhile)).isZero();
        awaitHang();
        assertCallsGoOn();
    }

    @Test
    void anEmergencyCallDoesNotWaitForAllOfAFloodOfSlowTimers() {
        int timers = 3_000;
        rig.configure("hangMillis", 10_000);
        AtomicInteger fired = new AtomicInteger();
        CompletableFuture<Integer> firedFirst = new CompletableFuture<>();
        Call call = Call.builder(
                        1_000,
                        Party.of(id(1003)),
                        Party.of(id(1004)),
                        BasicService.speech(CommunicationType.INDIVIDUAL))
                .priority(Call.EMERGENCY_PRIORITY)
                .build();
        faulty.onTimer = key -> {
            if (fired.getAndIncrement() == 0) {
                rig.core()
                        .decide(CallEvent.of(CallEvent.Kind.SET_UP, call))
                        .thenRun(() -> firedFirst.complete(fired.get()));
            }
            if (!firedFirst.isDone()) {
                LockSupport.parkNanos(1_000_000);
            }
        };
        onCoresThread(context, () -> {
            IntStream.range(0, timers).forEach(key -> context.startTimer(key, Duration.ofHours(1)));
            return completedFuture(true);
        });

        rig.advance(Duration.ofHours(2));

        assertThat(Rig.await(firedFirst)).isLessThan(timers / 2);
        assertThat(fired).hasValue(timers);
    }

    @Test
    void aFloodOfCommitsLeavesRoomInTheStoreForOthers() {
        holdTheStoresWriter();
        onCoresThread(context, () -> {
            LongStream.range(0, 50_000).forEach(count -> Flood.COMMITS.once.accept(context, count));
            return completedFuture(true);
        });
        CompletionStage<Void> neighbours = onCoresThread(
                neighbour,
                () -> completedFuture(
                        neighbour.commit(List.of(neighbour.table("t").put(1, ROW)))));
        letGo.countDown();

        Rig.await(neighbours);
        rig.lab().settle();
        assertThat(context.table("t").keys().count() + rig.counter("refused.busy"))
                .isEqualTo(50_000);
        assertCallsGoOn();
    }

    @Test
    void blockedBackgroundWorkHoldsUpNoOtherService() {
        onCoresThread(context, () -> {
            IntStream.range(0, 5_000).forEach(unused -> context.inBackground(this::block));
            return completedFuture(true);
        });

        assertThat(onCoresThread(neighbour, () -> neighbour.inBackground(() -> "done")))
                .isEqualTo("done");
        assertThat(rig.counter("refused.busy")).isBetween(3_999L, 4_000L);
        rig.radio(1001).send(Setup.to(1002).emergency().pdu());
        await().atMost(Duration.ofMinutes(1))
                .until(() -> faulty.seen.stream().anyMatch(event -> event.contains("CONNECT")));
    }

    private void assertCallsGoOn() {
        for (Setup setup : List.of(
                Setup.to(1002),
                Setup.to(2001),
                Setup.to(1002).emergency(),
                Setup.to(2001).emergency())) {
            Hearing heard = rig.call(1001, setup);
            assertThat(heard.typesBy(1001)).contains("D-CONNECT");
            assertThat(heard.typesBy(1002)).contains("D-SETUP");
            assertThat(rig.hangUp(1001).typesBy(1002)).contains("D-RELEASE");
        }
        Probe sound = rig.install(new Probe("b-sound", SsType.LE));
        onCoresThread(neighbour, () -> {
            neighbour.startTimer(7, Duration.ofSeconds(1));
            return neighbour.commit(List.of(neighbour.table("t").put(2, ROW))).thenApply(written -> true);
        });
        rig.advance(Duration.ofSeconds(1));
        assertThat(sound.seen).contains("timer 7");
    }

    private void awaitHang() {
        await().atMost(Duration.ofMinutes(1)).until(() -> rig.counter("hangs.a-faulty") > 0);
        rig.configure("hangMillis", 60_000);
    }

    private static <T> T onCoresThread(ServiceContext of, Supplier<CompletionStage<T>> work) {
        return Rig.await(of.perform(Rig.DISPATCHER, Action.TERMINATION, work));
    }

    private boolean isCoresThread() {
        try {
            return context.connectedCalls() != null;
        } catch (IllegalStateException abandoned) {
            return false;
        }
    }

    /** A commit's callbacks run on the store's writer, unless it is done before they are added. */
    private void holdTheStoresWriter() {
        Thread tester = Thread.currentThread();
        CompletableFuture<Boolean> held;
        do {
            CompletableFuture<Boolean> attempt = new CompletableFuture<>();
            rig.store().commit(List.of(rig.store().table("hold").put(1, ROW))).thenRun(() -> {
                attempt.complete(Thread.currentThread() != tester);
                if (attempt.join()) {
                    block();
                }
            });
            held = attempt;
        } while (!Rig.await(held));
    }

    /** Like native code, it ignores interrupts. */
    private boolean block() {
        while (true) {
            try {
                letGo.await();
                return true;
            } catch (InterruptedException expected) {
                // It waits on.
            }
        }
    }
}
