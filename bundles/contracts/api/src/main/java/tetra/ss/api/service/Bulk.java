package tetra.ss.api.service;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;

/**
 * A job too large for one turn of core's thread, such as an import. It belongs to one thread other than core's, and its
 * methods wait. Calls go on between its steps. Each step passes the checks of {@link ServiceContext#perform}, and each
 * method throws {@link RefusedException} if one fails. Steps run in the order given.
 */
@ProviderType
public interface Bulk {
    /** Runs one step on core's thread, and returns what its stage gives. */
    <T> T step(Supplier<CompletionStage<T>> work);

    /** Does a few microseconds' work for each item on core's thread, in steps. The checks apply even with no items. */
    <T> void forEach(List<T> items, Consumer<T> work);

    /**
     * Returns the keys that pass a test on core's thread, each once and lowest first. It works as {@link #forEach} does,
     * but makes no object for each key, since a million of those may be more than the heap has left.
     */
    default LongStream filter(LongStream keys, LongPredicate test) {
        long[] sorted = keys.toArray();
        Arrays.sort(sorted);
        BitSet passed = new BitSet();
        int perList = 8_192;
        for (int from = 0; from == 0 || from < sorted.length; from += perList) {
            List<Integer> places = IntStream.range(from, Math.min(sorted.length, from + perList))
                    .filter(at -> at == 0 || sorted[at] != sorted[at - 1])
                    .boxed()
                    .toList();
            forEach(places, at -> passed.set(at, test.test(sorted[at])));
        }
        return passed.stream().mapToLong(at -> sorted[at]);
    }

    /**
     * Keeps changes to what is stored about a user or group, for {@link #commit}. A step may call it too. It refuses
     * the job as soon as the heap is too small for its changes.
     */
    void add(Tsi party, List<Change> changes);

    /**
     * Checks that the user still has a permission over each party, makes all of the changes or none, and has the
     * profiles of those who have migrated sent again. The commit has no time limit.
     */
    void commit(Permission needed);

    /**
     * Has profiles sent again after a change that was committed some other way. It passes no check, and never fails.
     *
     * @param parties as {@link Tsi#packed} gives them
     */
    void profilesChanged(LongStream parties);
}
