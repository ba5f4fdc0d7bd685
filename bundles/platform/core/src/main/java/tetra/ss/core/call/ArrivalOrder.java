package tetra.ss.core.call;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Items in the order of their arrival. Many are read much faster from an array than from a linked map. Those that have
 * gone are swept out a slice at a time, since 200,000 at once would take most of a slot.
 */
final class ArrivalOrder<T> {
    private static final int MIN_GONE_TO_SWEEP = 64;
    private static final int SLICE = 1_024;

    private final List<T> items = new ArrayList<>();
    private final Predicate<T> isGone;
    private int present;

    /** How many a sweep that is under way has looked at. */
    private int swept;

    /** How many of those it has moved to the front. */
    private int kept;

    ArrivalOrder(Predicate<T> isGone) {
        this.isGone = isGone;
    }

    void add(T item) {
        items.add(item);
        present++;
    }

    void noteGone(T gone) {
        present--;
        if (swept == 0 && items.size() - present <= present / 4 + MIN_GONE_TO_SWEEP) {
            return;
        }
        for (int end = Math.min(items.size(), swept + SLICE); swept < end; swept++) {
            T item = items.set(swept, gone);
            if (!isGone.test(item)) {
                items.set(kept++, item);
            }
        }
        if (swept == items.size()) {
            items.subList(kept, swept).clear();
            swept = 0;
            kept = 0;
        }
    }

    /** Returns them oldest first, with some that have gone. */
    List<T> copy() {
        return new ArrayList<>(items);
    }
}
