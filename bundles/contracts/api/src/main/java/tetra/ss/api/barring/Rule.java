package tetra.ss.api.barring;

import java.util.LinkedHashSet;
import java.util.List;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;

/**
 * Whom a user or group may not call, or be called by (EN 300 392-10-18, 4.1.1). An exception wins over a bar, and what is
 * said of an external number wins over what is said of its gateway. Immutable.
 *
 * @param everyone whether every identity of every network is barred, and so every gateway
 * @param closedGroups groups that are exceptions, together with their members
 */
public record Rule(
        boolean everyone,
        List<IdentityRange> barred,
        List<IdentityRange> except,
        List<Tsi> closedGroups,
        List<NumberRange> numbers,
        List<NumberRange> exceptNumbers) {
    /** The most entries that a stored rule has in all its lists together. A range is one entry. */
    public static final int MAX_ENTRIES = 64;

    /** Bars nobody. */
    public static final Rule NONE = barring(List.of(), List.of());

    public Rule {
        barred = everyone ? List.of() : distinct(barred);
        except = distinct(except);
        closedGroups = distinct(closedGroups);
        numbers = distinct(numbers);
        exceptNumbers = distinct(exceptNumbers);
    }

    /** Returns a rule about TETRA identities alone. */
    public static Rule barring(List<IdentityRange> barred, List<IdentityRange> except) {
        return new Rule(false, barred, except, List.of(), List.of(), List.of());
    }

    private static <T> List<T> distinct(List<T> entries) {
        return List.copyOf(entries.size() < 2 ? entries : new LinkedHashSet<>(entries));
    }
}
