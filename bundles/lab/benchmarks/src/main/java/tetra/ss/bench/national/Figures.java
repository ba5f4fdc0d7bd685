package tetra.ss.bench.national;

import java.io.PrintStream;
import java.util.Arrays;

/** What a benchmark's JVM hands back, and the arithmetic that they share. */
final class Figures {
    // Gogo replaces the standard stream.
    private final PrintStream out = System.out;

    void report(String name, double value) {
        out.println(name + "=" + value);
    }

    static double median(double[] values) {
        return percentile(values, 50);
    }

    static double percentile(double[] values, double percent) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[Math.max(0, (int) Math.ceil(percent / 100 * sorted.length) - 1)];
    }

    static double secondsSince(long nanoTime) {
        return (System.nanoTime() - nanoTime) / 1e9;
    }

    static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException(otherwise);
        }
    }
}
