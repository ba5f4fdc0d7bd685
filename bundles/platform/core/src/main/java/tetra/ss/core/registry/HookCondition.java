package tetra.ss.core.registry;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.When;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;

/** A {@link When} with its tables found. It is one class, so that the call path makes no look-up of a method. */
public final class HookCondition {
    static final HookCondition ALWAYS = new HookCondition(When.Check.ALWAYS, null, null, party -> false, null);

    private final When.Check check;
    private final @Nullable Table stored;
    private final @Nullable LiveTable live;
    private final Predicate<Tsi> listenedTo;
    private final @Nullable HookCondition otherwise;

    private HookCondition(
            When.Check check,
            @Nullable Table stored,
            @Nullable LiveTable live,
            Predicate<Tsi> listenedTo,
            @Nullable HookCondition otherwise) {
        this.check = check;
        this.stored = stored;
        this.live = live;
        this.listenedTo = listenedTo;
        this.otherwise = otherwise;
    }

    /** Returns null for one that never holds. */
    public static @Nullable HookCondition of(When when, ServiceContext service, Predicate<Tsi> listenedTo) {
        HookCondition all = null;
        for (When.Condition each : when.conditions()) {
            When.Check check = each.check();
            switch (check) {
                case CALLER_IN, CALLED_IN, ANY_IN ->
                    all = new HookCondition(check, service.table(each.table()), null, listenedTo, all);
                case CALL_IN_LIVE, PARTY_IN_LIVE, ANY_IN_LIVE ->
                    all = new HookCondition(check, null, service.live(each.table()), listenedTo, all);
                case PARTY_LISTENED_TO -> all = new HookCondition(check, null, null, listenedTo, all);
                default -> {
                    return ALWAYS;
                }
            }
        }
        return all;
    }

    public boolean holds(Call call) {
        for (HookCondition each = this; each != null; each = each.otherwise) {
            if (each.ownHolds(call)) {
                return true;
            }
        }
        return false;
    }

    private boolean ownHolds(Call call) {
        if (stored != null) {
            return check == When.Check.ANY_IN
                    ? !stored.isEmpty()
                    : stored.contains((check == When.Check.CALLER_IN ? call.caller() : call.called())
                            .identity()
                            .packed());
        }
        if (live != null) {
            return !live.isEmpty() && (check == When.Check.ANY_IN_LIVE || hasRow(live, call));
        }
        return check == When.Check.ALWAYS
                || listenedTo.test(call.caller().identity())
                || listenedTo.test(call.called().identity());
    }

    private boolean hasRow(LiveTable rows, Call call) {
        return check == When.Check.CALL_IN_LIVE
                ? rows.contains(call.id())
                : rows.contains(call.caller().identity().packed())
                        || rows.contains(call.called().identity().packed());
    }
}
