package tetra.ss.core.grant;

import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;

/**
 * Grants, ordered by where their ranges begin. It is an interval tree on a treap, so a question or a change takes
 * logarithmic time. Immutable, so that core's thread reads it without a lock. Null is the empty tree.
 *
 * <p>A position is a network and an SSI as one number. A time is in seconds, as grants end on whole ones.
 */
final class GrantTree {
    private static final int SSI_BITS = 24;

    private final Grant grant;
    private final int priority;
    private final @Nullable GrantTree left;
    private final @Nullable GrantTree right;

    // These describe the whole subtree.
    private final long lastPosition;
    /** Where the last gap between its ranges ends, or else where its first range begins. */
    private final long gaplessFrom;

    private final long earliestEnd;
    private final long latestEnd;

    private GrantTree(Grant grant, int priority, @Nullable GrantTree left, @Nullable GrantTree right) {
        this.grant = grant;
        this.priority = priority;
        this.left = left;
        this.right = right;
        long last = last(grant.over());
        long from = first(grant.over());
        long earliest = end(grant);
        long latest = earliest;
        if (left != null) {
            from = from > left.lastPosition + 1 ? from : left.gaplessFrom;
            last = Math.max(last, left.lastPosition);
            earliest = Math.min(earliest, left.earliestEnd);
            latest = Math.max(latest, left.latestEnd);
        }
        if (right != null) {
            from = right.gaplessFrom > last + 1 ? right.gaplessFrom : from;
            last = Math.max(last, right.lastPosition);
            earliest = Math.min(earliest, right.earliestEnd);
            latest = Math.max(latest, right.latestEnd);
        }
        lastPosition = last;
        gaplessFrom = from;
        earliestEnd = earliest;
        latestEnd = latest;
    }

    /** Adds a grant that is not in the tree. */
    static GrantTree with(@Nullable GrantTree tree, Grant added) {
        if (tree == null) {
            return new GrantTree(added, ThreadLocalRandom.current().nextInt(), null, null);
        }
        if (compare(added, tree.grant) < 0) {
            GrantTree child = with(tree.left, added);
            return child.priority > tree.priority
                    ? child.over(child.left, tree.over(child.right, tree.right))
                    : tree.over(child, tree.right);
        }
        GrantTree child = with(tree.right, added);
        return child.priority > tree.priority
                ? child.over(tree.over(tree.left, child.left), child.right)
                : tree.over(tree.left, child);
    }

    static @Nullable GrantTree without(@Nullable GrantTree tree, Grant removed) {
        if (tree == null) {
            return null;
        }
        int order = compare(removed, tree.grant);
        if (order == 0) {
            return join(tree.left, tree.right);
        }
        return order < 0
                ? tree.over(without(tree.left, removed), tree.right)
                : tree.over(tree.left, without(tree.right, removed));
    }

    static boolean contains(@Nullable GrantTree tree, Grant wanted) {
        GrantTree at = tree;
        while (at != null && compare(wanted, at.grant) != 0) {
            at = compare(wanted, at.grant) < 0 ? at.left : at.right;
        }
        return at != null;
    }

    /** Returns the grant whose range is the first to begin after an identity. */
    static @Nullable Grant firstAfter(@Nullable GrantTree tree, Tsi identity) {
        long position = first(new IdentityRange(identity.mni(), identity.ssi(), identity.ssi()));
        Grant found = null;
        for (GrantTree at = tree; at != null; ) {
            boolean after = first(at.grant.over()) > position;
            found = after ? at.grant : found;
            at = after ? at.left : at.right;
        }
        return found;
    }

    boolean anyHoldsAt(Instant now) {
        return latestEnd > now.getEpochSecond();
    }

    /** Returns a grant that holds over the whole range: the one whose range begins first, and of those the oldest. */
    @Nullable
    Grant covering(IdentityRange range, Instant now) {
        return find(this, first(range), last(range), now.getEpochSecond());
    }

    /** Tells whether the grants together leave no gap in the range. */
    boolean coversAll(IdentityRange range, Instant now) {
        return firstUncovered(this, first(range), last(range), now.getEpochSecond()) > last(range);
    }

    private static @Nullable Grant find(@Nullable GrantTree tree, long first, long last, long now) {
        if (tree == null || tree.lastPosition < last || tree.latestEnd <= now) {
            return null;
        }
        Grant found = find(tree.left, first, last, now);
        if (found != null || first(tree.grant.over()) > first) {
            return found;
        }
        return last(tree.grant.over()) >= last && end(tree.grant) > now
                ? tree.grant
                : find(tree.right, first, last, now);
    }

    private static long firstUncovered(@Nullable GrantTree tree, long from, long last, long now) {
        if (tree == null || from > last || tree.lastPosition < from || tree.latestEnd <= now) {
            return from;
        }
        if (tree.gaplessFrom <= from && tree.earliestEnd > now) {
            return tree.lastPosition + 1;
        }
        long next = firstUncovered(tree.left, from, last, now);
        if (first(tree.grant.over()) > next) {
            return next;
        }
        if (end(tree.grant) > now) {
            next = Math.max(next, last(tree.grant.over()) + 1);
        }
        return firstUncovered(tree.right, next, last, now);
    }

    private static @Nullable GrantTree join(@Nullable GrantTree low, @Nullable GrantTree high) {
        if (low == null || high == null) {
            return low == null ? high : low;
        }
        return low.priority > high.priority
                ? low.over(low.left, join(low.right, high))
                : high.over(join(low, high.left), high.right);
    }

    private GrantTree over(@Nullable GrantTree newLeft, @Nullable GrantTree newRight) {
        return new GrantTree(grant, priority, newLeft, newRight);
    }

    private static int compare(Grant one, Grant other) {
        int byFirst = Long.compare(first(one.over()), first(other.over()));
        return byFirst != 0 ? byFirst : Long.compare(one.id(), other.id());
    }

    private static long first(IdentityRange range) {
        return ((long) range.network().packed() << SSI_BITS) | range.first();
    }

    private static long last(IdentityRange range) {
        return ((long) range.network().packed() << SSI_BITS) | range.last();
    }

    private static long end(Grant grant) {
        return grant.until().isPresent() ? grant.until().get().getEpochSecond() : Long.MAX_VALUE;
    }
}
