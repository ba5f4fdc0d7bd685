package tetra.ss.core.dispatch;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.core.registry.HookCondition;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.registry.Step;

/** How far an event has got through the services, and which of them have decided on it. */
final class StepProgress {
    private final List<Step> steps;
    private final boolean[] taken;
    private int reached;
    private @Nullable List<ServiceSlot> failed;

    StepProgress(List<Step> steps) {
        this.steps = steps;
        taken = new boolean[steps.size()];
    }

    @Nullable
    Step next() {
        return reached < taken.length ? steps.get(reached) : null;
    }

    /** Skips the steps that have nothing to do in a plain event of this call. */
    @Nullable
    Step nextInPlainEvent(Call call) {
        for (; reached < taken.length; reached++) {
            Step step = steps.get(reached);
            HookCondition condition = step.inPlainEvents();
            if (condition != null && condition.holds(call)) {
                return step;
            }
        }
        return null;
    }

    void take() {
        taken[reached++] = true;
    }

    void skip() {
        reached++;
    }

    /** A service that fails at one of its steps counts as having decided at none. */
    Step lastFailed() {
        if (failed == null) {
            failed = new ArrayList<>();
        }
        Step last = steps.get(reached - 1);
        failed.add(last.slot());
        return last;
    }

    boolean decidedByAny(Predicate<ServiceSlot> wanted) {
        for (int at = 0; at < reached; at++) {
            if (taken[at]) {
                ServiceSlot slot = steps.get(at).slot();
                if (wanted.test(slot) && (failed == null || !failed.contains(slot))) {
                    return true;
                }
            }
        }
        return false;
    }
}
