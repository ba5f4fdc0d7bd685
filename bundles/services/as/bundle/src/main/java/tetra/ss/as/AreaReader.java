package tetra.ss.as;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Keys;
import tetra.ss.codec.identity.Tsi;

/** Reads the definitions of one answer, in bounded memory. Parties that share a long list share one copy of it. */
final class AreaReader {
    private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 8;
    private static final int BYTES_PER_DEFINITION = 150;
    private static final int BYTES_PER_USER = 90;
    private static final int BYTES_PER_PLACE = 36;

    private final Definitions definitions;
    private final Map<Long, Optional<Area>> areas = new HashMap<>();
    private long bytes;

    AreaReader(Definitions definitions) {
        this.definitions = definitions;
    }

    Result read(Tsi party, Collection<Integer> numbers) {
        SortedMap<Integer, Definition> found = new TreeMap<>();
        for (int number : numbers) {
            long key = Keys.of(party, number);
            definitions.head(key).ifPresent(head -> {
                count(BYTES_PER_DEFINITION
                        + BYTES_PER_USER * head.importantUsers().size());
                areas.computeIfAbsent(
                                head.digest(), unused -> definitions.area(key).map(this::counted))
                        .ifPresent(area -> found.put(number, new Definition(area, head.importantUsers())));
            });
        }
        return new Result.Areas(found);
    }

    private Area counted(Area area) {
        if (area instanceof Area.SiteList list) {
            count(BYTES_PER_PLACE * list.sites().size());
        } else if (area instanceof Area.Line line) {
            count(BYTES_PER_PLACE * line.points().size());
        }
        count(BYTES_PER_DEFINITION);
        return area;
    }

    private void count(int more) {
        bytes += more;
        if (bytes > MAX_BYTES) {
            throw new RefusedException(
                    Refusal.RANGE_NOT_SUPPORTED,
                    "the answer is too long to hold in memory; name fewer parties or numbers, or use ss:export areas");
        }
    }
}
