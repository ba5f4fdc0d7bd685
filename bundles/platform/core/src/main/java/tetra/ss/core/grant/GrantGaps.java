package tetra.ss.core.grant;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantContinuity;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Worker;

/**
 * Keeps a new grant from reviving old watches. While DL may still store watches whose grant was withdrawn, each new
 * grant is committed with its gaps: the targets that its holder has not held without a break. Only {@link
 * #changeFor} may be called off core's thread.
 */
final class GrantGaps implements GrantContinuity {
    static final Permission LISTEN = new Permission("dl.listen");

    private static final String WATCHES = "dl.watches";
    private static final int MAX_QUICK_RANGE = 256;
    private static final byte FORMAT = 1;
    /** Grant ids start at 1. This row has the id up to which gaps no longer count. */
    private static final long VOID_UP_TO = 0;

    private static final int GAP_BYTES = 2 * Integer.BYTES + Long.BYTES;
    private static final int COMMITS_PER_TIDY = 16;
    private static final long NEVER = -1;

    /** @param until the id of the grant that ended the break */
    private record Gap(int first, int last, long until) {}

    private record Row(long grant, List<Gap> gaps) {}

    private final CoreThread thread;
    private final SwitchClock clock;
    private final Worker background;
    private final Store store;
    private final Table table;
    private final GrantIndex index;
    private final LongSupplier lastId;
    private final Supplier<Optional<Descriptor>> dl;
    private int commitsSinceTidy;
    private boolean tidying;
    private boolean tidyAgain;
    private volatile long sweptAt = NEVER;
    /** A wide grant over many narrow ones has a long row, which a sweep asks for again and again. */
    private volatile Row lastRead = new Row(VOID_UP_TO, List.of());

    GrantGaps(
            CoreThread thread,
            SwitchClock clock,
            Worker background,
            Store store,
            GrantIndex index,
            LongSupplier lastId,
            Supplier<Optional<Descriptor>> dl) {
        this.thread = thread;
        this.clock = clock;
        this.background = background;
        this.store = store;
        this.index = index;
        this.lastId = lastId;
        this.dl = dl;
        table = store.table("core.grant-gaps");
    }

    @Override
    public long mark() {
        return lastId.getAsLong();
    }

    @Override
    public boolean heldSince(long mark, Tsi holder, Tsi target) {
        Optional<Grant> grant = covering(holder, target, clock.now());
        if (grant.isEmpty()) {
            return false;
        }
        List<Gap> gaps = gapsOf(grant.get());
        int at = firstReaching(gaps, target.ssi());
        return at == gaps.size()
                || gaps.get(at).first() > target.ssi()
                || gaps.get(at).until() <= Math.max(mark, voidUpTo());
    }

    @Override
    public long withdrawals() {
        return index.withdrawalsOfListening();
    }

    @Override
    public void swept(long withdrawals) {
        sweptAt = withdrawals;
        tidy();
    }

    /** Tells whether finding a grant's gaps may take too long for core's thread. */
    static boolean mayTakeLong(Grant given) {
        return given.permission().equals(LISTEN)
                && given.over().last() - given.over().first() > MAX_QUICK_RANGE;
    }

    /** Returns what must share the commit of a new grant. Call it as late as possible before that commit. */
    Change changeFor(Grant given) {
        if (!given.permission().equals(LISTEN) || isSwept() || !isReliedOn()) {
            return table.remove(given.id());
        }
        List<Gap> gaps = findGaps(given);
        ByteBuffer out = ByteBuffer.allocate(1 + gaps.size() * GAP_BYTES).put(FORMAT);
        gaps.forEach(gap -> out.putInt(gap.first()).putInt(gap.last()).putLong(gap.until()));
        return table.put(given.id(), out.array());
    }

    /** Learns that a commit with new grants is on disk, perhaps with gaps that were found just before a sweep ended. */
    void committed() {
        if (isSwept() || ++commitsSinceTidy >= COMMITS_PER_TIDY) {
            tidy();
        }
    }

    private List<Gap> findGaps(Grant given) {
        Instant now = clock.now();
        IdentityRange over = given.over();
        List<Gap> gaps = new ArrayList<>();
        int from = over.first();
        while (from <= over.last()) {
            Tsi target = over.network().tsi(from);
            Optional<Grant> held = covering(given.holder(), target, now);
            int to = Math.min(
                    over.last(),
                    held.map(grant -> grant.over().last())
                            .orElseGet(() -> index.lastBeforeNextGrant(given.holder(), LISTEN, target)));
            if (held.isEmpty()) {
                gaps.add(new Gap(from, to, given.id()));
            } else {
                // That grant may go before the sweep is done, so its gaps are passed on.
                List<Gap> earlier = gapsOf(held.get());
                for (Gap gap : earlier.subList(firstReaching(earlier, from), earlier.size())) {
                    if (gap.first() > to) {
                        break;
                    }
                    gaps.add(new Gap(Math.max(from, gap.first()), Math.min(to, gap.last()), gap.until()));
                }
            }
            from = to + 1;
        }
        return gaps;
    }

    /** DL of release 0.1.0 never says that it has swept, so gaps would later void the watches that it sets. */
    private boolean isReliedOn() {
        return dl.get()
                .map(known -> known.has(Descriptor.Trait.SWEEPS_WATCHES))
                .orElseGet(() -> store.tableNames().contains(WATCHES)
                        && store.table(WATCHES).version() > 0);
    }

    private boolean isSwept() {
        // A grant stops holding a moment before it is counted as withdrawn.
        boolean oneRanOut =
                index.nextEnd().filter(end -> !end.isAfter(clock.now())).isPresent();
        return !oneRanOut && sweptAt == withdrawals();
    }

    /** Removes the rows that no longer count. If that fails, they only stay a while longer. */
    private void tidy() {
        tidyAgain = tidying;
        if (tidying) {
            return;
        }
        tidying = true;
        commitsSinceTidy = 0;
        long latest = mark();
        long upTo = isSwept() ? latest : EARLIEST;
        CompletionStage<Void> tidied = background.supply(() -> removals(upTo)).thenCompose(this::commitIfAny);
        thread.await(tidied, (unused, fault) -> {
            tidying = false;
            if (tidyAgain) {
                tidy();
            }
        });
    }

    private List<Change> removals(long upTo) {
        List<Change> removals = table.keys()
                .filter(id -> id != VOID_UP_TO && (id <= upTo || (id < mark() && index.get(id) == null)))
                .mapToObj(table::remove)
                .toList();
        List<Change> changes = new ArrayList<>();
        Optional<byte[]> before = table.get(VOID_UP_TO);
        if (!removals.isEmpty() && upTo > voidUpTo()) {
            changes.add(table.expect(VOID_UP_TO, before));
            changes.add(table.put(
                    VOID_UP_TO,
                    ByteBuffer.allocate(1 + Long.BYTES)
                            .put(FORMAT)
                            .putLong(upTo)
                            .array()));
        }
        changes.addAll(removals);
        return changes;
    }

    private CompletionStage<Void> commitIfAny(List<Change> changes) {
        return changes.isEmpty() ? CompletableFuture.completedFuture(null) : store.commit(changes);
    }

    private long voidUpTo() {
        return table.get(VOID_UP_TO)
                .map(value -> ByteBuffer.wrap(value).getLong(1))
                .orElse(EARLIEST);
    }

    private Optional<Grant> covering(Tsi holder, Tsi target, Instant now) {
        return index.covering(holder, LISTEN, new IdentityRange(target.mni(), target.ssi(), target.ssi()), now);
    }

    private List<Gap> gapsOf(Grant grant) {
        Row known = lastRead;
        if (known.grant() == grant.id()) {
            return known.gaps();
        }
        byte[] value = table.get(grant.id()).orElse(null);
        if (value == null) {
            return List.of();
        }
        List<Gap> gaps = new ArrayList<>();
        ByteBuffer in = ByteBuffer.wrap(value, 1, value.length - 1);
        while (in.hasRemaining()) {
            gaps.add(new Gap(in.getInt(), in.getInt(), in.getLong()));
        }
        lastRead = new Row(grant.id(), gaps);
        return gaps;
    }

    /** Returns the place of the first gap that does not end before the SSI. */
    private static int firstReaching(List<Gap> gaps, int ssi) {
        int low = 0;
        int high = gaps.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (gaps.get(middle).last() < ssi) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
