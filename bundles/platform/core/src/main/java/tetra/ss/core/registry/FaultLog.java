package tetra.ss.core.registry;

import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Faults;

/** Counts and logs one service's faults and hangs, which is how health and probation learn of them. Thread-safe. */
final class FaultLog {
    private static final Logger LOG = LoggerFactory.getLogger(FaultLog.class);

    private final String service;
    private final Counters counters;
    private final BooleanSupplier confidential;

    FaultLog(String service, Counters counters, BooleanSupplier confidential) {
        this.service = service;
        this.counters = counters;
        this.confidential = confidential;
    }

    void threw(Throwable fault) {
        report("faults." + service, Faults.cause(fault));
    }

    void hung(StackTraceElement[] where) {
        Throwable hang = new IllegalStateException("a hook does not return");
        hang.setStackTrace(where);
        report("hangs." + service, hang);
    }

    /** Logs the 1st, 2nd, 4th, 8th and so on, so that a service that always throws cannot flood the log. */
    private void report(String counter, Throwable fault) {
        long count = counters.count(counter);
        if (Long.bitCount(count) != 1) {
            return;
        }
        try {
            Throwable shown = fault;
            if (confidential.getAsBoolean()) {
                shown = new IllegalStateException(fault.getClass().getName() + ", message withheld");
                shown.setStackTrace(fault.getStackTrace());
            }
            LOG.error("Service {} was passed over ({} is {})", service, counter, count, shown);
        } catch (RuntimeException | Error unprintable) {
            // Memory is short, or the exception's own methods throw. The other services must still be asked.
            LOG.error("Service {} was passed over ({} is {})", service, counter, count);
        }
    }
}
