package tetra.ss.as;

import java.util.HashSet;
import java.util.Iterator;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Shape;

/** One pass over every stored shape, in slices. One thread other than core's has it at a time. */
final class AreaSurvey {
    private static final int ROWS_PER_SLICE = 256;

    private final Definitions definitions;
    private final Regions regions;
    private final ResolvedAreas last;
    private final ResolvedAreas found;
    private final Iterator<String> names;
    private final PrimitiveIterator.OfLong keys;
    private final Set<Long> withoutRoom = new HashSet<>();

    /** Where {@code found} has the map of {@code last}, what that knows is not resolved again. */
    AreaSurvey(Definitions definitions, Regions regions, ResolvedAreas last, ResolvedAreas found) {
        this.definitions = definitions;
        this.regions = regions;
        this.last = last;
        this.found = found;
        names = regions.names().iterator();
        keys = LongStream.of(definitions.keys().toArray()).iterator();
    }

    ResolvedAreas found() {
        return found;
    }

    boolean isDone() {
        return !names.hasNext() && !keys.hasNext();
    }

    /** Goes on until it has resolved a slow shape, which it returns, or has seen enough rows. */
    Optional<Shape.Resolved> nextSlice() {
        for (int rows = 0; rows < ROWS_PER_SLICE && !isDone(); rows++) {
            Optional<Shape.Resolved> slow =
                    (names.hasNext() ? visit(names.next()) : visit(keys.nextLong())).filter(Shape.Resolved::slow);
            if (slow.isPresent()) {
                return slow;
            }
        }
        return Optional.empty();
    }

    private Optional<Shape.Resolved> visit(String name) {
        return regions.digestOf(name)
                .flatMap(digest -> visit(digest, () -> regions.find(name).map(Shape::of)));
    }

    private Optional<Shape.Resolved> visit(long key) {
        return definitions
                .head(key)
                .filter(Definitions.Head::ownsShape)
                .flatMap(head -> visit(
                        head.digest(),
                        () -> definitions.area(key).filter(Shape::isOwnedBy).map(Shape::of)));
    }

    /** A shape may have been replaced since its digest was read, so it goes under its own. */
    private Optional<Shape.Resolved> visit(long digest, Supplier<Optional<Shape>> stored) {
        if (found.get(digest).isPresent() || withoutRoom.contains(digest)) {
            return Optional.empty();
        }
        Optional<Shape.Resolved> known = last.map() == found.map() ? last.entry(digest) : Optional.empty();
        Optional<Shape.Resolved> resolved = known.or(() -> stored.get().map(shape -> shape.resolve(found.map())));
        if (resolved.isPresent() && !found.put(resolved.get()) && resolved.get().slow()) {
            withoutRoom.add(digest);
            return Optional.empty();
        }
        return known.isPresent() ? Optional.empty() : resolved;
    }
}
