package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.api.call.CallEvent.Kind.GRANT;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.rig.Rig.await;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;
import tetra.ss.store.SqliteStore;

/** Errors in core's own code are made by the switch's clock, which core trusts and reads everywhere. */
class ErrorsTest implements SwitchClock {
    private static final String PDU = "000100 00101 0";

    private final Probe probe = new Probe("cf", SsType.CF);
    private final List<DFacility> sent = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Void> testEnded = new CompletableFuture<>();
    private volatile Runnable atReading = () -> {};
    private volatile Runnable atLookUp = () -> {};
    private volatile long millis;
    private SqliteStore store;
    private Core core;
    private ServiceContext context;
    private String key;

    static Stream<Error> errors() {
        return Stream.of(new OutOfMemoryError("Java heap space"), new StackOverflowError(), new Unprintable());
    }

    /** As when there is no memory for logging either. */
    private static final class Unprintable extends Error {
        private static final long serialVersionUID = 1;

        @Override
        public String toString() {
            throw new OutOfMemoryError();
        }

        @Override
        public String getMessage() {
            throw new OutOfMemoryError();
        }
    }

    @BeforeEach
    void start(@TempDir Path folder) {
        Directory directory = (Directory) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Directory.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("network")) {
                        return Rig.HOME;
                    }
                    atLookUp.run();
                    return InvocationHandler.invokeDefault(proxy, method, arguments);
                });
        Entitlements all = feature -> true;
        key = folder.resolve("audit.key").toString();
        store = new SqliteStore(folder.resolve("store.db"));
        core = new Core(
                new Host(directory, (to, pdu) -> sent.add(pdu), this, () -> null, () -> all),
                store,
                settings(60_000, 120_000));
        core.add(probe);
        context = core.contextOf("cf");
        await(core.idle());
    }

    @AfterEach
    void stop() {
        atReading = () -> {};
        testEnded.complete(null);
        core.close();
        store.close();
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("errors")
    void anEventOnWhichCoreFailsIsAnsweredAndItsCallGoesOn(Error error) {
        probe.action = Action.INVOCATION;
        failOn("tetra-ss core", error);

        for (int priority : new int[] {0, Call.EMERGENCY_PRIORITY}) {
            assertThat(await(core.decide(invoking(priority))).rejection()).isEmpty();
        }
        atReading = () -> {};

        assertThat(await(core.decide(Probe.event(GRANT, 1, 0)))).isEqualTo(Decision.GO_ON);
        assertThat(probe.seen).endsWith("GRANT of call 1");
        assertThat(core.counters()).containsKey("faults.core").doesNotContainKey("emergency.without-services");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("errors")
    void aRequestOnWhichCoreFailsIsAnsweredAndKeepsNoPlace(Error error) {
        probe.onRequest = pdu -> new CompletableFuture<>();
        failOn("tetra-ss core", error);

        for (int each = 0; each < 20; each++) {
            await(core.facility(Rig.user(1001), Bits.parse(Wire.uFacility(PDU))));
            assertThatThrownBy(() -> await(perform(CompletableFuture::new))).hasMessageContaining("core failed");
        }

        assertThat(sent).hasSize(20);
        assertThat(core.counters()).doesNotContainKey("overload");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("errors")
    void anErrorInAHookOrTheDirectoryLeavesTheOtherServicesWorking(Error error) {
        Probe other = new Probe("cw", SsType.CW);
        core.add(other);
        probe.onEvent = event -> raise(error);
        atLookUp = () -> raise(error);

        await(core.decide(Probe.event(SET_UP, 1, Call.EMERGENCY_PRIORITY)));

        assertThat(other.seen).containsExactly("SET_UP of call 1");
        assertThat(core.counters())
                .containsKeys("faults.cf", "faults.directory")
                .doesNotContainKey("faults.core");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("errors")
    void timersAndWorkersGoOnAfterErrorsOnTheirThreads(Error error) {
        await(perform(() -> {
            context.startTimer(7, Duration.ofSeconds(1));
            return completedFuture(true);
        }));
        CompletionStage<Object> job = perform(() -> context.inBackground(() -> raise(error)));
        Throwable refusal = await(job.handle((value, fault) -> fault));
        assertThat(refusal).hasMessageContaining("failed with");
        for (String thread : List.of("tetra-ss watchdog", "tetra-ss core")) {
            long before = core.counters().getOrDefault("faults.core", 0L);
            failOn(thread, error);
            millis += 500;
            until(() -> core.counters().getOrDefault("faults.core", 0L) > before + 1);
        }
        atReading = () -> {};

        until(() -> probe.seen.contains("timer 7"));
        assertThat(await(perform(() -> context.inBackground(() -> "done")))).isEqualTo("done");
    }

    @Test
    void whileTheSwitchBlocksCoresThreadAnEmergencyIsAnsweredAndHealthSaysSo() {
        core.configure(settings(40, 120_000));
        atLookUp = testEnded::join;
        CompletionStage<Decision> blocked = core.decide(Probe.event(SET_UP, 1, 0));

        assertThat(await(core.decide(Probe.event(SET_UP, 2, Call.EMERGENCY_PRIORITY))))
                .isEqualTo(Decision.GO_ON);
        assertThat(blocked).isNotDone();
        assertThat(core.problems()).asString().contains("CRITICAL", "core's thread is stuck");
        assertThat(core.counters()).containsEntry("emergency.without-services", 1L);

        testEnded.complete(null);
        await(blocked);
        until(() -> core.problems().isEmpty());
    }

    @Test
    void anEmergencyIsAnsweredEvenWhereTheSwitchsClockStandsStill() {
        core.configure(settings(200, 100));
        probe.action = Action.INVOCATION;

        assertThat(await(core.decide(invoking(Call.EMERGENCY_PRIORITY))).rejection())
                .isEmpty();
    }

    @Test
    void healthNamesAWorkerThatIsStuck() {
        core.configure(settings(60_000, 100));

        perform(() -> context.inBackground(testEnded::join));

        until(() -> core.problems().toString().contains("\"tetra-ss background cf\" has been at one job"));
    }

    @Override
    public Instant now() {
        return Instant.EPOCH;
    }

    @Override
    public long elapsedMillis() {
        atReading.run();
        return millis;
    }

    private CoreConfig settings(int hangMillis, int timeoutMillis) {
        return Configs.of(
                CoreConfig.class,
                Map.of(
                        "auditKeyFile", key,
                        "maxWaiting", 8,
                        "radioRequestsPerSecond", 0,
                        "hangMillis", hangMillis,
                        "requestTimeoutMillis", timeoutMillis));
    }

    private void failOn(String thread, Error error) {
        atReading = () -> {
            if (Thread.currentThread().getName().equals(thread)) {
                throw error;
            }
        };
    }

    private <T> CompletionStage<T> perform(Supplier<CompletionStage<T>> operation) {
        return context.perform(Rig.DISPATCHER, Action.OPERATION, operation);
    }

    private static CallEvent invoking(int priority) {
        return Probe.event(SET_UP, 1, priority)
                .by(Rig.user(1001), List.of(new UplinkFacility(Routeing.SAME_SWMI, new SsPdu(Bits.parse(PDU)))));
    }

    private static <T> T raise(Error error) {
        throw error;
    }

    private static void until(Callable<Boolean> condition) {
        Awaitility.await()
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(30))
                .until(condition);
    }
}
