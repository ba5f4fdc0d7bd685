package tetra.ss.core.grant;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;

/**
 * The stored grants in memory: by number, by holder and by their end. Thread-safe, so that the store's thread can enter
 * a large change while core's goes on. Questions take no lock, and a change takes it for one grant at a time.
 */
final class GrantIndex {
    private static final Comparator<Grant> BY_END =
            Comparator.comparing((Grant grant) -> grant.until().orElseThrow()).thenComparingLong(Grant::id);

    private record Holding(Tsi holder, Permission permission) {
        static Holding of(Grant grant) {
            return new Holding(grant.holder(), grant.permission());
        }
    }

    /** Fair, or a large change would keep core's thread waiting to its end. */
    private final Lock changing = new ReentrantLock(true);

    private final Map<Long, Grant> stored = new ConcurrentSkipListMap<>();
    /** Leaves out those that are suspended, and those that {@link #expireNext} has passed. */
    private final Map<Holding, GrantTree> inForce = new ConcurrentHashMap<>();

    private final NavigableSet<Grant> ending = new ConcurrentSkipListSet<>(BY_END);
    private final NavigableSet<Grant> expired = new ConcurrentSkipListSet<>(BY_END);

    private final AtomicLong withdrawalsOfListening = new AtomicLong();

    /** Returns a number that changes before and after a grant of {@code dl.listen} goes out of force. */
    long withdrawalsOfListening() {
        return withdrawalsOfListening.get();
    }

    /** Returns the SSI before the next one after the target at which a grant of the holder begins. */
    int lastBeforeNextGrant(Tsi holder, Permission permission, Tsi target) {
        Grant next = GrantTree.firstAfter(inForce.get(new Holding(holder, permission)), target);
        return next == null || !next.over().network().equals(target.mni())
                ? Integer.MAX_VALUE
                : next.over().first() - 1;
    }

    /** Returns a view, oldest first. */
    Collection<Grant> all() {
        return stored.values();
    }

    @Nullable
    Grant get(long id) {
        return stored.get(id);
    }

    Optional<Grant> covering(Tsi holder, Permission permission, IdentityRange range, Instant now) {
        GrantTree held = inForce.get(new Holding(holder, permission));
        return Optional.ofNullable(held == null ? null : held.covering(range, now));
    }

    boolean coversAll(Tsi holder, Permission permission, IdentityRange range, Instant now) {
        GrantTree held = inForce.get(new Holding(holder, permission));
        return held != null && held.coversAll(range, now);
    }

    boolean holdsAny(Tsi holder, Permission permission, Instant now) {
        GrantTree held = inForce.get(new Holding(holder, permission));
        return held != null && held.anyHoldsAt(now);
    }

    /**
     * Takes a row as it is now, and tells whether a grant has gone. One that is suspended and unchanged stays suspended.
     *
     * @param row read under the lock, so that of two threads the later one enters the later value
     */
    boolean update(long id, Supplier<Optional<Grant>> row, Instant now) {
        return locked(() -> {
            Grant before = stored.get(id);
            Grant after = row.get().orElse(null);
            boolean gone = before != null && !before.equals(after);
            if (before != null && gone) {
                leave(before);
            }
            if (after != null && !after.equals(before)) {
                enter(after, now);
            }
            return gone;
        });
    }

    void suspend(Grant grant) {
        locked(() -> {
            takeOutOfForce(grant);
            return true;
        });
    }

    /** Tells whether any was in force. It takes no longer for more grants. */
    boolean suspendAll(Tsi holder, Permission permission) {
        Holding holding = new Holding(holder, permission);
        return locked(
                () -> inForce.containsKey(holding) && withdrawing(permission, () -> inForce.remove(holding) != null));
    }

    /** Returns the stored grants that are suspended. It looks at them all. */
    List<Grant> suspended(Instant now) {
        return stored.values().stream()
                .filter(grant -> grant.until().isEmpty() || !expired.contains(grant))
                .filter(grant -> grant.holdsAt(now) && !GrantTree.contains(inForce.get(Holding.of(grant)), grant))
                .toList();
    }

    Optional<Instant> nextEnd() {
        return first(ending).flatMap(Grant::until);
    }

    /** Ends one grant that has run out, for good even if the date goes back. Returns false if there is none. */
    boolean expireNext(Instant now) {
        return locked(() -> {
            Optional<Grant> due = first(ending).filter(grant -> !grant.holdsAt(now));
            due.ifPresent(grant -> {
                takeOutOfForce(grant);
                expired.add(grant);
                ending.remove(grant);
            });
            return due.isPresent();
        });
    }

    boolean hasExpired() {
        return !expired.isEmpty();
    }

    /** Hands out up to so many of those that ran out first, each to one caller only. */
    List<Grant> takeExpired(int count, Set<Grant> except) {
        List<Grant> taken = new ArrayList<>();
        for (Iterator<Grant> oldest = expired.iterator(); taken.size() < count && oldest.hasNext(); ) {
            Grant next = oldest.next();
            if (!except.contains(next) && expired.remove(next)) {
                taken.add(next);
            }
        }
        return taken;
    }

    /** Takes back one that was handed out, unless it has been removed. */
    void putBackExpired(Grant grant) {
        locked(() -> grant.equals(stored.get(grant.id())) && expired.add(grant));
    }

    private void enter(Grant grant, Instant now) {
        if (grant.holdsAt(now)) {
            inForce.compute(Holding.of(grant), (holding, held) -> GrantTree.with(held, grant));
        }
        if (grant.until().isPresent()) {
            (grant.holdsAt(now) ? ending : expired).add(grant);
        }
        stored.put(grant.id(), grant);
    }

    private void leave(Grant grant) {
        takeOutOfForce(grant);
        if (grant.until().isPresent()) {
            ending.remove(grant);
            expired.remove(grant);
        }
        stored.remove(grant.id());
    }

    private void takeOutOfForce(Grant grant) {
        withdrawing(grant.permission(), () -> {
            inForce.computeIfPresent(Holding.of(grant), (holding, held) -> GrantTree.without(held, grant));
            return true;
        });
    }

    /** Counts on both sides, since another thread may look in between. */
    private boolean withdrawing(Permission permission, BooleanSupplier withdrawal) {
        int count = permission.equals(GrantGaps.LISTEN) ? 1 : 0;
        withdrawalsOfListening.addAndGet(count);
        boolean result = withdrawal.getAsBoolean();
        withdrawalsOfListening.addAndGet(count);
        return result;
    }

    private boolean locked(BooleanSupplier change) {
        changing.lock();
        try {
            return change.getAsBoolean();
        } finally {
            changing.unlock();
        }
    }

    private static Optional<Grant> first(NavigableSet<Grant> grants) {
        return grants.stream().findFirst();
    }
}
