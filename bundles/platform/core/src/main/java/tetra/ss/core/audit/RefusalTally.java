package tetra.ss.core.audit;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.RateLimit;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;

/**
 * Keeps a flood of refusals from filling the trail: past an allowance they are counted, and one record stands for each
 * asker's count. It belongs to core's thread.
 */
final class RefusalTally {
    private static final int PER_ASKER_A_SECOND = 1;
    private static final int PER_ASKER_BURST = 200;
    private static final int IN_ALL_A_SECOND = 100;
    private static final int IN_ALL_BURST = 10_000;
    private static final int MAX_COUNTS = 1_000;
    private static final int PERIOD_MILLIS = 10_000;
    private static final int MAX_DETAIL = 200;

    private record Key(Tsi asker, Permission permission) {}

    /** @param targets spans those in the first one's network */
    private record Count(long refusals, IdentityRange targets, boolean elsewhereToo, String lastDetail) {
        Count and(Count later) {
            IdentityRange more = later.targets;
            boolean same = more.network().equals(targets.network());
            IdentityRange span = same
                    ? new IdentityRange(
                            targets.network(),
                            Math.min(targets.first(), more.first()),
                            Math.max(targets.last(), more.last()))
                    : targets;
            return new Count(refusals + later.refusals, span, elsewhereToo || !same, later.lastDetail);
        }
    }

    private final Timers timers;
    private final Counters counters;
    private final Supplier<Settings> settings;
    private final Map<Key, Count> counts = new LinkedHashMap<>();
    private final Tsi anyone;
    private final BooleanSupplier congested;
    private final Consumer<AuditEvent> trail;
    private final RateLimit perAsker;
    private final RateLimit inAll;
    private boolean flushAwaited;

    /** @param congested tells when what is left of the trail's queue must be kept for starts, ends and grants */
    RefusalTally(
            Timers timers,
            SwitchClock clock,
            Counters counters,
            Supplier<Settings> settings,
            Mni network,
            BooleanSupplier congested,
            Consumer<AuditEvent> trail) {
        this.timers = timers;
        this.counters = counters;
        this.settings = settings;
        this.congested = congested;
        this.trail = trail;
        anyone = network.tsi(0);
        perAsker = new RateLimit(clock);
        inAll = new RateLimit(clock);
    }

    /** Passes an event on to the trail, or counts it. */
    void note(AuditEvent event) {
        if (event.kind() != AuditEvent.Kind.REFUSED || (!congested.getAsBoolean() && isAllowed(event.actor()))) {
            trail.accept(event);
            return;
        }
        counters.count("audit.tallied");
        Key own = new Key(event.actor(), event.permission());
        Key key = counts.size() < MAX_COUNTS || counts.containsKey(own) ? own : new Key(anyone, event.permission());
        counts.merge(key, new Count(1, event.target(), false, event.detail()), Count::and);
        flushLater();
    }

    /** Records the counts so far. */
    void flush() {
        counts.forEach((key, count) -> {
            String detail = "flood: " + count.refusals() + " more refusals"
                    + (key.asker().equals(anyone) ? " of many users" : "")
                    + (count.elsewhereToo() ? ", some about other networks" : "")
                    + "; the last: " + count.lastDetail();
            trail.accept(new AuditEvent(
                    AuditEvent.Kind.REFUSED,
                    key.permission(),
                    key.asker(),
                    key.asker(),
                    count.targets(),
                    detail.substring(0, Math.min(detail.length(), MAX_DETAIL))));
        });
        counts.clear();
    }

    private boolean isAllowed(Tsi asker) {
        return settings.get().radioRequestsPerSecond() == 0
                || (perAsker.take(asker.packed(), PER_ASKER_A_SECOND, PER_ASKER_BURST)
                        && inAll.take(0, IN_ALL_A_SECOND, IN_ALL_BURST));
    }

    private void flushLater() {
        if (flushAwaited) {
            return;
        }
        flushAwaited = true;
        timers.after(PERIOD_MILLIS, () -> {
            flushAwaited = false;
            if (congested.getAsBoolean()) {
                flushLater();
            } else {
                flush();
            }
        });
    }
}
