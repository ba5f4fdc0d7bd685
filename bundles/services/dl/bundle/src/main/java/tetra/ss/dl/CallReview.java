package tetra.ss.dl;

import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import tetra.ss.api.call.Call;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;

/** Goes over calls in progress, after watches have changed or events may have been missed. */
final class CallReview {
    private static final int CALLS_PER_TURN = 32;
    private static final int CALL_IDENTIFIERS = 1 << 14;
    private static final int IDENTIFIERS_PER_TURN = 256;

    private final ServiceContext context;
    private final Slices slices;
    private final WatchedCalls calls;
    private final Offers offers;
    private boolean running;
    private boolean again;

    CallReview(ServiceContext context, Slices slices, WatchedCalls calls, Offers offers) {
        this.context = context;
        this.slices = slices;
        this.calls = calls;
        this.offers = offers;
    }

    /** Reviews the calls of these users and groups, or all calls if the switch cannot say which those are. */
    void callsOf(Set<Tsi> parties) {
        if (!parties.isEmpty()) {
            context.listening().callsOf(parties).ifPresentOrElse(ids -> review(ids.iterator()), this::allCalls);
            // The switch does not count a call as one of the party who forwarded it.
            Iterator<Long> forwarded = offers.forwardedCalls();
            if (forwarded.hasNext()) {
                review(forwarded);
            }
        }
    }

    /** However often it is asked for meanwhile, one further pass follows the one that is running. */
    void allCalls() {
        again = running;
        if (running) {
            return;
        }
        running = true;
        slices.pass(IntStream.range(0, CALL_IDENTIFIERS).iterator(), IDENTIFIERS_PER_TURN, this::withIdentifiers)
                .whenComplete((unused, fault) -> {
                    running = false;
                    if (again) {
                        allCalls();
                    }
                });
    }

    private CompletionStage<Void> withIdentifiers(List<Integer> identifiers) {
        return review(identifiers.stream()
                .flatMap(identifier -> context.connectedCalls(identifier).stream())
                .map(Call::id)
                .toList()
                .iterator());
    }

    private CompletionStage<Void> review(Iterator<Long> ids) {
        return slices.forEach(ids, CALLS_PER_TURN, calls::review);
    }
}
