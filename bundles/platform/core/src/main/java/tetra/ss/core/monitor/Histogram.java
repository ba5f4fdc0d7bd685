package tetra.ss.core.monitor;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import tetra.ss.api.operations.Measurements;

/** Latencies in fixed buckets. Thread-safe. */
final class Histogram {
    private static final long[] BOUNDS_NANOS = LongStream.of(
                    10,
                    25,
                    50,
                    100,
                    250,
                    500,
                    1_000,
                    2_500,
                    5_000,
                    10_000,
                    25_000,
                    50_000,
                    100_000,
                    250_000,
                    500_000,
                    1_000_000,
                    2_500_000,
                    10_000_000)
            .map(TimeUnit.MICROSECONDS::toNanos)
            .toArray();

    private final long[] counts = new long[BOUNDS_NANOS.length + 1];
    private long sumNanos;

    /** @param weight how many occurrences this one stands for */
    synchronized void add(long nanos, int weight) {
        int found = Arrays.binarySearch(BOUNDS_NANOS, nanos);
        counts[found < 0 ? -found - 1 : found] += weight;
        sumNanos += nanos * weight;
    }

    synchronized Measurements.Latency read() {
        return new Measurements.Latency(
                LongStream.of(BOUNDS_NANOS).boxed().toList(),
                LongStream.of(counts).boxed().toList(),
                sumNanos);
    }
}
