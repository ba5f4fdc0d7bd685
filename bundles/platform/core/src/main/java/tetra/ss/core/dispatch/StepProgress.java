package tetra.ss.core.dispatch;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;

/** How far an event has got through the services, and which of them had their say. It notes only the exceptions. */
final class StepProgress {
    private final List<ServiceRegistry.Step> steps;
    private int reached;
    private @Nullable BitSet skipped;
    private @Nullable List<ServiceSlot> failed;

    StepProgress(List<ServiceRegistry.Step> steps) {
        this.steps = steps;
    }

    ServiceRegistry.@Nullable Step next() {
        return reached < steps.size() ? steps.get(reached) : null;
    }

    void take() {
        reached++;
    }

    void skip() {
        if (skipped == null) {
            skipped = new BitSet();
        }
        skipped.set(reached++);
    }

    /** A service that fails at one of its steps counts as unheard at all of them. */
    ServiceRegistry.Step lastFailed() {
        if (failed == null) {
            failed = new ArrayList<>();
        }
        ServiceRegistry.Step last = steps.get(reached - 1);
        failed.add(last.slot());
        return last;
    }

    boolean decidedByAny(Predicate<ServiceSlot> wanted) {
        for (int at = 0; at < reached; at++) {
            ServiceSlot slot = steps.get(at).slot();
            if (wanted.test(slot)
                    && (skipped == null || !skipped.get(at))
                    && (failed == null || !failed.contains(slot))) {
                return true;
            }
        }
        return false;
    }
}
