package tetra.ss.api.service;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import tetra.ss.api.call.CallEvent;

/**
 * Says when a hook has anything to do in a {@link CallEvent#isPlain plain} event. Otherwise core does not call it, so a
 * service costs almost nothing in the calls of users who do not have it. In any other event, core calls every hook that
 * is declared. Immutable.
 *
 * <p>The names are those that {@link ServiceContext#table} and {@link ServiceContext#live} take. A party's row has
 * {@code Tsi.packed()} as its key, and a call's row has the call's id.
 *
 * @param conditions of which one must hold
 */
public record When(List<Condition> conditions) {
    /** In every event. */
    public static final When ALWAYS = of(Check.ALWAYS, "");

    /** Only in events that are not plain. */
    public static final When NOT_PLAIN = new When(List.of());

    /** While the caller or the called party is the target of a listening session. */
    public static final When PARTY_LISTENED_TO = of(Check.PARTY_LISTENED_TO, "");

    /** What core looks at. Later releases may add checks. */
    public enum Check {
        ALWAYS,
        PARTY_LISTENED_TO,
        CALLER_IN,
        CALLED_IN,
        ANY_IN,
        CALL_IN_LIVE,
        PARTY_IN_LIVE,
        ANY_IN_LIVE
    }

    /**
     * One check. Immutable.
     *
     * @param table empty if the check reads none
     */
    public record Condition(Check check, String table) {
        public Condition {
            requireNonNull(check, "check");
            requireNonNull(table, "table");
        }
    }

    public When {
        conditions = List.copyOf(conditions);
    }

    /** While the caller has a row in a durable table. */
    public static When callerIn(String table) {
        return of(Check.CALLER_IN, table);
    }

    /** While the called user or group has a row in a durable table. */
    public static When calledIn(String table) {
        return of(Check.CALLED_IN, table);
    }

    /** While a durable table has any row. */
    public static When anyIn(String table) {
        return of(Check.ANY_IN, table);
    }

    /** While the call has a row in a live table. */
    public static When callInLive(String table) {
        return of(Check.CALL_IN_LIVE, table);
    }

    /** While the caller or the called party has a row in a live table. */
    public static When partyInLive(String table) {
        return of(Check.PARTY_IN_LIVE, table);
    }

    /** While a live table has any row. */
    public static When anyInLive(String table) {
        return of(Check.ANY_IN_LIVE, table);
    }

    /** While this or the other holds. */
    public When or(When other) {
        return new When(Stream.concat(conditions.stream(), other.conditions.stream())
                .distinct()
                .toList());
    }

    private static When of(Check check, String table) {
        return new When(List.of(new Condition(check, table)));
    }
}
