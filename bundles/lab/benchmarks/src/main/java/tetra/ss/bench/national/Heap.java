package tetra.ss.bench.national;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Path;

/** The heap with every service installed, and calls running. Argument: the filled folder of 1,000,000 users. */
public final class Heap {
    private Heap() {}

    public static void main(String[] arguments) throws Exception {
        Figures figures = new Figures();
        Country country = new Country(CallPath.MANY);
        try (FelixSwitch host = new FelixSwitch(Path.of(arguments[0]), country, Installed.ALL)) {
            Calls calls = new Calls(host, country);
            CallPath.saturate(calls);
            CallPath.saturate(calls);
            figures.report("heapBytesPerSubscriber", afterCollection() / (double) CallPath.MANY);
        }
    }

    /** As the collector left it: a moment later, the threads' new allocation buffers add megabytes. */
    private static long afterCollection() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }
}
