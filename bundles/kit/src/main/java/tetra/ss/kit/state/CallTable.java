package tetra.ss.kit.state;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.When;

/**
 * A typed value for each call, which outlives an update of the service. It belongs to core's thread.
 *
 * <p>A row goes when its call is released. A PDU from another network may come before its call is known, or after the
 * release; so a row for an unknown call is kept only for a short time.
 */
public final class CallTable<T> {
    /** A row whose call is unknown goes at the second sweep after it was written. */
    public static final Duration SWEEP_PERIOD = Duration.ofSeconds(15);

    /** The kit's own timer. A service must not use this key. */
    public static final long SWEEP_TIMER = Long.MIN_VALUE;

    static final int MAX_ORPHANS = 5_000;
    private static final int ROWS_PER_TURN = 1_000;

    private final ServiceContext context;
    private final String name;
    private final Format<T> format;
    private final LiveTable rows;

    /** The calls that were unknown, oldest first, and whether a sweep has passed them. */
    private final Map<Long, Boolean> orphans = new LinkedHashMap<>();

    /** Use {@code Kit.perCall}, which has the table cleaned up. */
    public CallTable(ServiceContext context, String name, Format<T> format) {
        this.context = context;
        this.name = name;
        this.format = format;
        rows = context.live(name);
    }

    /** Returns the condition that a call has a row here. */
    public When hasRow() {
        return When.callInLive(name);
    }

    public Optional<T> get(long call) {
        Optional<byte[]> value = rows.get(call);
        return value.isEmpty() ? Optional.empty() : Optional.of(format.read(name, value.get()));
    }

    public void put(long call, T value) {
        rows.put(call, format.write(value));
        noteIfOrphan(call);
    }

    public void remove(long call) {
        rows.remove(call);
    }

    /** Returns the calls that have a row, lazily and in no order. */
    public Iterator<Long> calls() {
        return rows.scan();
    }

    /** Finds the rows of calls that ended while no version of the service was in charge. */
    public void findOrphans() {
        orphans.clear();
        context.inTurns(calls(), ROWS_PER_TURN, this::noteIfOrphan);
    }

    /** Removes the rows whose calls have been unknown since before the last sweep. */
    public void sweep() {
        orphans.keySet().stream().filter(orphans::get).forEach(this::removeIfOrphan);
        orphans.values().removeIf(old -> old);
        orphans.replaceAll((call, old) -> true);
        if (!orphans.isEmpty()) {
            context.startTimer(SWEEP_TIMER, SWEEP_PERIOD);
        }
    }

    private void noteIfOrphan(long call) {
        if (context.call(call).isPresent()) {
            return;
        }
        if (orphans.isEmpty()) {
            context.startTimer(SWEEP_TIMER, SWEEP_PERIOD);
        }
        orphans.putIfAbsent(call, false);
        if (orphans.size() > MAX_ORPHANS) {
            long oldest = orphans.keySet().iterator().next();
            orphans.remove(oldest);
            removeIfOrphan(oldest);
        }
    }

    private void removeIfOrphan(long call) {
        if (context.call(call).isEmpty()) {
            rows.remove(call);
        }
    }
}
