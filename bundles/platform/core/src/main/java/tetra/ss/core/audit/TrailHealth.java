package tetra.ss.core.audit;

import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.operations.Problem;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Problems;
import tetra.ss.core.run.Timers;
import tetra.ss.core.run.Worker;

/** Tells health why the trail cannot be written. It belongs to core's thread. */
final class TrailHealth {
    private static final Logger LOG = LoggerFactory.getLogger(TrailHealth.class);
    private static final String KEY = "audit.key";
    private static final String WRITING = "audit.writing";
    private static final int KEY_CHECK_MILLIS = 10_000;

    private final CoreThread thread;
    private final Timers timers;
    private final Worker background;
    private final AuditKey key;
    private final Problems problems;
    private @Nullable Problem unusable;
    private boolean watchingKey;

    TrailHealth(CoreThread thread, Timers timers, Worker background, AuditKey key, Problems problems) {
        this.thread = thread;
        this.timers = timers;
        this.background = background;
        this.key = key;
        this.problems = problems;
    }

    void unusable(Problem problem) {
        if (!problem.equals(unusable)) {
            LOG.error("The audit trail cannot be written: {}", problem.cause());
        }
        unusable = problem;
        problems.clear(WRITING);
        problems.raise(KEY, problem);
    }

    void usable() {
        if (unusable != null) {
            unusable = null;
            problems.clear(KEY);
        }
        if (!watchingKey) {
            watchingKey = true;
            timers.after(KEY_CHECK_MILLIS, this::checkKey);
        }
    }

    void failing(String reason) {
        problems.raise(
                WRITING,
                Problem.critical(
                        "the audit trail cannot be written: " + reason,
                        "Repair the store. Do not restart before that, since records wait in memory"));
    }

    void working() {
        problems.clear(WRITING);
    }

    /** A key that is lost while core runs would otherwise show only at the next start, when it is too late. */
    private void checkKey() {
        checkKeyThen(() -> timers.after(KEY_CHECK_MILLIS, this::checkKey));
    }

    void checkKeyThen(Runnable next) {
        if (unusable != null || !watchingKey) {
            next.run();
            return;
        }
        thread.await(background.supply(key::check), (lost, fault) -> {
            if (fault == null && unusable == null) {
                lost.ifPresentOrElse(problem -> problems.raise(KEY, problem), () -> problems.clear(KEY));
            }
            next.run();
        });
    }
}
