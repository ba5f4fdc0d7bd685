package tetra.ss.as;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.store.Rows;
import tetra.ss.codec.identity.Tsi;

/** Areas that were invoked by a Java call, each waiting for its user's next call. Runs on core's thread. */
final class NextCalls {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final ServiceContext context;
    private final Selector selector;
    private final LiveTable waiting;

    NextCalls(ServiceContext context, Selector selector) {
        this.context = context;
        this.selector = selector;
        waiting = context.live("next-calls");
    }

    Coverage invoke(Tsi caller, Tsi called, int number) {
        if (number < 1 || number > AreaSelection.HIGHEST_NUMBER) {
            throw new RefusedException(Refusal.INVALID, "there is no area number " + number);
        }
        if (!Management.subscribes(context.directory(), caller)) {
            throw new RefusedException(Refusal.NOT_AUTHORIZED, caller + " is not subscribed to AS");
        }
        Optional<Tsi> group =
                Optional.of(called).filter(party -> context.directory().kindOf(party) == Directory.Kind.GROUP);
        Selector.Outcome outcome = selector.byNumber(caller, group, number);
        if (outcome instanceof Selector.Failed failed) {
            throw new RefusedException(
                    Refusal.INVALID,
                    "area " + number + ": "
                            + failed.cause().name().toLowerCase(Locale.ROOT).replace('_', ' '));
        }
        if (!(outcome instanceof Selector.Selected selected)) {
            throw new RefusedException(Refusal.BUSY, "the sites of area " + number + " are not yet known; try again");
        }
        context.startTimer(timerOf(caller.packed()), PATIENCE);
        waiting.put(
                caller.packed(),
                Rows.create(Long.BYTES + Integer.BYTES)
                        .putLong(called.packed())
                        .putInt(number)
                        .array());
        return selected.coverage();
    }

    /** Returns the number that was invoked for a call, or 0. Any call uses its caller's invocation up. */
    int take(Call call) {
        long key = call.caller().identity().packed();
        ByteBuffer in = waiting.get(key).map(Rows::open).orElse(null);
        if (in == null) {
            return 0;
        }
        waiting.remove(key);
        context.stopTimer(timerOf(key));
        return in.getLong() == call.called().identity().packed() ? in.getInt() : 0;
    }

    /** Forgets the invocation whose timer this is. Returns false if it is some other timer. */
    boolean expire(long timer) {
        if (timer < 0) {
            waiting.remove(~timer);
        }
        return timer < 0;
    }

    /** Negative, so that it is none of the service's other timers. */
    private static long timerOf(long caller) {
        return ~caller;
    }
}
