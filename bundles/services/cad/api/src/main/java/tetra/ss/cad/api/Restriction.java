package tetra.ss.cad.api;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;

/**
 * Which calls of one direction need a dispatcher's authorization (EN 300 392-10-6, 4.2.1). With no parties, numbers and
 * areas, that is every call of the traffic. Otherwise it is those that match any of them. Immutable. A value that is not
 * valid is an {@link IllegalArgumentException}.
 *
 * @param dispatchers who is asked; any one of them decides
 * @param traffic empty for all
 * @param parties the destinations of outgoing calls, or the sources of incoming ones
 * @param numbers likewise, the first digits of external numbers
 * @param areas the area numbers that an outgoing call selects
 * @param direct whether the call is diverted to a dispatcher at once
 * @param deactivated whether it is kept, but not in force
 */
public record Restriction(
        CallDirection direction,
        List<Tsi> dispatchers,
        Set<Traffic> traffic,
        List<IdentityRange> parties,
        List<String> numbers,
        List<Integer> areas,
        boolean direct,
        boolean deactivated) {
    /** The most entries in each list, which is what a PDU holds. */
    public static final int MAX_ENTRIES = 14;

    private static final int MAX_AREA = 255;

    public Restriction {
        requireNonNull(direction, "direction");
        dispatchers = bounded(dispatchers, "dispatchers");
        traffic =
                Collections.unmodifiableSet(traffic.isEmpty() ? EnumSet.allOf(Traffic.class) : EnumSet.copyOf(traffic));
        parties = bounded(parties, "parties");
        numbers = bounded(numbers, "numbers");
        areas = bounded(areas, "areas");
        if (dispatchers.isEmpty()) {
            throw new IllegalArgumentException("a restriction needs a dispatcher");
        }
        for (String digits : numbers) {
            if (new ExternalNumber(digits).digits().isEmpty()) {
                throw new IllegalArgumentException("an external number needs a digit");
            }
        }
        for (int area : areas) {
            if (area < 1 || area > MAX_AREA) {
                throw new IllegalArgumentException("an area number is 1 to " + MAX_AREA);
            }
        }
        if (direction == CallDirection.INCOMING && !areas.isEmpty()) {
            throw new IllegalArgumentException("only outgoing calls are restricted by area");
        }
    }

    /** Returns the restriction of all calls in one direction. */
    public static Restriction of(CallDirection direction, Tsi dispatcher) {
        return new Restriction(direction, List.of(dispatcher), Set.of(), List.of(), List.of(), List.of(), false, false);
    }

    /** Tells whether it catches calls by their basic service alone. */
    public boolean coversAllParties() {
        return parties.isEmpty() && numbers.isEmpty() && areas.isEmpty();
    }

    private static <T> List<T> bounded(List<T> entries, String name) {
        if (entries.size() > MAX_ENTRIES) {
            throw new IllegalArgumentException("a restriction has at most " + MAX_ENTRIES + " " + name);
        }
        return List.copyOf(entries.size() < 2 ? entries : new LinkedHashSet<>(entries));
    }
}
