package tetra.ss.bench.national;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The start, and the cost and latency of call set-up. Arguments: the filled folders of 1,000,000 and of 100,000 users,
 * and the seconds to measure for.
 */
public final class CallPath {
    public static final int MANY = 1_000_000;
    public static final int FEW = 100_000;

    private static final int ARRIVALS_PER_SECOND = 20_000;
    private static final int WINDOW = 250;
    private static final int CALLS_PER_TURN = 200 * WINDOW;

    /** The cost of one set-up and one release. */
    record Cost(double cpuMicros, double wallMicros) {}

    private final Figures figures = new Figures();
    private final int seconds;

    private CallPath(int seconds) {
        this.seconds = seconds;
    }

    public static void main(String[] arguments) throws Exception {
        new CallPath(Integer.parseInt(arguments[2])).measure(Path.of(arguments[0]), Path.of(arguments[1]));
    }

    private void measure(Path manyData, Path fewData) throws Exception {
        long start = System.nanoTime();
        Country large = new Country(MANY);
        Country small = new Country(FEW);
        try (FelixSwitch largeSwitch = new FelixSwitch(manyData, large, Installed.FIRST_FOUR)) {
            Calls amongMany = new Calls(largeSwitch, large);
            amongMany.begin(() -> {});
            amongMany.settle();
            figures.report("startSeconds", Figures.secondsSince(start));
            warmUp(amongMany);
            warmUp(amongMany);
            throughput(amongMany);
            latency(amongMany);
            try (FelixSwitch smallSwitch = new FelixSwitch(fewData, small, Installed.FIRST_FOUR)) {
                Calls amongFew = new Calls(smallSwitch, small);
                warmUp(amongFew);
                warmUp(amongFew);
                compare(amongMany, amongFew);
                amongFew.checkThatEveryServiceActed();
            }
            amongMany.checkThatEveryServiceActed();
        }
    }

    private void latency(Calls calls) throws IOException {
        // The first round has the compiler meet an idle core and a parked thread.
        atFixedRate(calls::begin, 3);
        reportLatency("callPathUnpinned", calls::begin);
        try (OwnCore core = new OwnCore()) {
            figures.report("callPathHasOwnCore", core.take() ? 1 : 0);
            figures.report("callPathIsRealTime", core.claimRealTime() ? 1 : 0);
            reportLatency("callPath", calls::begin);
        }
    }

    private void reportLatency(String name, Consumer<Runnable> begin) {
        double[] micros = atFixedRate(begin, seconds);
        figures.report(name + "P50Micros", Figures.median(micros));
        figures.report(name + "P99Micros", Figures.percentile(micros, 99));
        figures.report(name + "P999Micros", Figures.percentile(micros, 99.9));
        figures.report(name + "MaxMicros", Figures.percentile(micros, 100));
    }

    private static double[] atFixedRate(Consumer<Runnable> begin, int seconds) {
        double[] micros = new double[seconds * ARRIVALS_PER_SECOND];
        Semaphore connected = new Semaphore(0);
        Arrivals arrivals = new Arrivals(ARRIVALS_PER_SECOND);
        for (int index = 0; index < micros.length; index++) {
            int call = index;
            long due = arrivals.next();
            begin.accept(() -> {
                micros[call] = Arrivals.microsSince(due);
                connected.release();
            });
        }
        connected.acquireUninterruptibly(micros.length);
        return micros;
    }

    /** Means, because a collection falls in only a few of the turns. */
    private void throughput(Calls calls) {
        List<Cost> turns =
                Stream.generate(() -> saturate(calls)).limit(2L * seconds + 1).toList();
        figures.report(
                "callPathSetUpsPerCoreSecond",
                1e6 / turns.stream().mapToDouble(Cost::cpuMicros).average().orElseThrow());
        figures.report(
                "callPathSetUpsPerSecond",
                1e6 / turns.stream().mapToDouble(Cost::wallMicros).average().orElseThrow());
    }

    /** The two take turns, so that whatever else the machine does falls on both alike. */
    private void compare(Calls amongMany, Calls amongFew) {
        double[] ratios = new double[2 * seconds + 1];
        Arrays.setAll(
                ratios,
                turn -> saturate(amongMany).cpuMicros() / saturate(amongFew).cpuMicros());
        figures.report("callPathCostAtTenTimesSubscribers", Figures.median(ratios));
    }

    private void warmUp(Calls calls) {
        for (int turn = 0; turn < seconds; turn++) {
            saturate(calls);
        }
    }

    /** Counts the processor time of the whole JVM: core, the audit trail, the collector and this switch. */
    static Cost saturate(Calls calls) {
        OperatingSystemMXBean process = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        Semaphore windows = new Semaphore(2);
        long cpu = process.getProcessCpuTime();
        long wall = System.nanoTime();
        for (int call = 0; call < CALLS_PER_TURN; call++) {
            if (call % WINDOW == 0) {
                windows.acquireUninterruptibly();
            }
            calls.begin(call % WINDOW == WINDOW - 1 ? windows::release : () -> {});
        }
        calls.settle();
        return new Cost(
                (process.getProcessCpuTime() - cpu) / 1e3 / CALLS_PER_TURN,
                Arrivals.microsSince(wall) / CALLS_PER_TURN);
    }
}
