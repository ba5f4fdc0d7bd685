package tetra.ss.bench.national;

import static tetra.ss.bench.national.FullTables.await;

import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Locale;
import tetra.ss.api.host.SupplementaryServices;

/** Runs operations under the {@link HoldMeter}. Each one's figures go to standard error. */
final class MeasuredOperations {
    // Gogo replaces the standard stream.
    private static final PrintStream ERR = System.err;

    interface Operation {
        void run() throws Exception;
    }

    private final FelixSwitch host;
    private final HoldMeter meter;
    private HoldMeter.Hold longest = HoldMeter.Hold.NONE;
    private double heapMebibytes;

    MeasuredOperations(FelixSwitch host, HoldMeter meter) {
        this.host = host;
        this.meter = meter;
    }

    HoldMeter.Hold longest() {
        return longest;
    }

    /** Returns the most that {@link #weighHeap} has found. */
    double heapMebibytes() {
        return heapMebibytes;
    }

    void weighHeap() {
        System.gc();
        double used = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / (double) (1 << 20);
        heapMebibytes = Math.max(heapMebibytes, used);
        ERR.printf(Locale.ROOT, "%.0f MiB of heap are in use%n", used);
    }

    /** Includes whatever the operation leaves core to do afterwards. */
    void measure(String name, Operation operation) throws Exception {
        await(host.service(SupplementaryServices.class).idle());
        meter.take();
        long start = System.nanoTime();
        Duration used = processorTime();
        operation.run();
        await(host.service(SupplementaryServices.class).idle());
        HoldMeter.Hold hold = meter.take();
        longest = longest.max(hold);
        ERR.printf(
                Locale.ROOT,
                "%-46s took %5.1f s (%5.1f of CPU); held %6.1f ms of CPU, %6.1f by the clock, %6.1f outside collections%n",
                name,
                Figures.secondsSince(start),
                processorTime().minus(used).toMillis() / 1e3,
                hold.cpu(),
                hold.wall(),
                hold.outsideCollections());
    }

    private static Duration processorTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    }
}
