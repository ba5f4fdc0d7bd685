package tetra.ss.core.run;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A hook that floods spends most of its time in core's own code, whose tables take one thread at a time. Once abandoned
 * it can begin nothing more there, but its successor must wait until it has ended what it began.
 */
final class AbandonedThread {
    private static final String CORE = "tetra.ss.core.";
    private static final int MAX_LOOKS = 1_000;

    private AbandonedThread() {}

    /** Waits for about a second at most, and not for a thread that is itself waiting. */
    static void awaitOutsideCore(Thread thread) {
        for (int looks = 0; looks < MAX_LOOKS && isBusyInCore(thread); looks++) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
    }

    /** The lambdas above {@link CoreThread#runForeign} are core's way into a hook, and not a hook's way into core. */
    private static boolean isBusyInCore(Thread thread) {
        Thread.State state = thread.getState();
        return (state == Thread.State.RUNNABLE || state == Thread.State.BLOCKED)
                && Stream.of(thread.getStackTrace())
                        .takeWhile(frame -> !frame.getMethodName().equals("runForeign"))
                        .anyMatch(frame -> frame.getClassName().startsWith(CORE)
                                && !frame.getClassName().contains("$$Lambda")
                                && !frame.getMethodName().startsWith("lambda$"));
    }
}
