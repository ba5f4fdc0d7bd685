package tetra.ss.sna;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.sna.api.Entry;

/**
 * A change of a party's short numbers.
 *
 * @param assign present if the radios are told, and true if they are to answer
 */
record Edit(List<Entry> set, Set<Integer> removed, Optional<Boolean> assign) {
    static Edit setting(Entry entry, boolean assign) {
        return new Edit(List.of(entry), Set.of(), assign ? Optional.of(false) : Optional.empty());
    }

    /** Without a number, it removes all. */
    static Edit removing(OptionalInt number) {
        IntStream numbers = number.isPresent()
                ? IntStream.of(new ShortNumber(number.getAsInt()).value())
                : IntStream.range(0, 1 << ShortNumber.WIDTH);
        return new Edit(List.of(), numbers.boxed().collect(Collectors.toUnmodifiableSet()), Optional.empty());
    }

    List<Entry> applyTo(List<Entry> before) {
        SortedMap<Integer, Entry> byNumber = new TreeMap<>();
        before.stream()
                .filter(entry -> !removed.contains(entry.number()))
                .forEach(entry -> byNumber.put(entry.number(), entry));
        set.forEach(entry -> byNumber.put(entry.number(), entry));
        return List.copyOf(byNumber.values());
    }
}
