package tetra.ss.core.monitor;

import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.operations.Measurements;

/**
 * Times call events. Reading the clock twice would cost every event some tens of nanoseconds, so only the first events
 * after each reading are all timed, and from then on a random few that count for the rest. Thread-safe.
 */
public final class CallMeter {
    private static final int ALL_TIMED = 1_000;
    private static final int ONE_IN = 128;

    /** A listener can cause these unnoticed, so their number would tell a caller that the call was watched. */
    private static final Set<CallEvent.Kind> UNCOUNTED =
            EnumSet.of(CallEvent.Kind.LATE_ENTRY, CallEvent.Kind.RESTORE, CallEvent.Kind.LEAVE, CallEvent.Kind.INFO);

    private final Histogram latency = new Histogram();

    /** Threads race for it unguarded, which only changes how many events are timed. */
    private int allowance = ALL_TIMED;

    /** Returns how many events the next one stands for; 0 if it is not to be timed. */
    public int draw() {
        if (allowance > 0) {
            allowance--;
            return 1;
        }
        return (ThreadLocalRandom.current().nextInt() & (ONE_IN - 1)) == 0 ? ONE_IN : 0;
    }

    /** Has an event decided, and times it. */
    public CompletionStage<Decision> around(
            int weight, CallEvent event, Function<CallEvent, CompletionStage<Decision>> decide) {
        long begun = System.nanoTime();
        return decide.apply(event).thenApply(decision -> {
            if (!UNCOUNTED.contains(event.kind())
                    && decision.changedCall().orElse(event.call()).mode() == CallMode.ORDINARY) {
                latency.add(System.nanoTime() - begun, weight);
            }
            return decision;
        });
    }

    Measurements.Latency read() {
        allowance = ALL_TIMED;
        return latency.read();
    }
}
