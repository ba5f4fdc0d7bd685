package tetra.ss.core.run;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/**
 * Work that will run more of a service's code when it ends. Once a bundle is updated its old classes can no longer be
 * loaded, so the update must wait for this. It belongs to core's thread.
 */
public final class InFlight {
    private record Waiter(Set<Object> awaited, Runnable then) {}

    private final Set<Object> open = new HashSet<>();
    private final List<Waiter> waiters = new ArrayList<>();
    private final CoreThread thread;

    public InFlight(CoreThread thread) {
        this.thread = thread;
    }

    public void begin(Object work) {
        open.add(work);
    }

    public void end(Object work) {
        open.remove(work);
        for (Iterator<Waiter> each = waiters.iterator(); each.hasNext(); ) {
            Waiter waiter = each.next();
            if (waiter.awaited().remove(work) && waiter.awaited().isEmpty()) {
                each.remove();
                thread.soon(waiter.then());
            }
        }
    }

    /** Carries on when what is in flight now has ended, whatever begins meanwhile. */
    public void afterThese(Runnable then) {
        if (open.isEmpty()) {
            then.run();
        } else {
            waiters.add(new Waiter(new HashSet<>(open), then));
        }
    }
}
