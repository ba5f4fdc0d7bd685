package tetra.ss.dl;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.call.Call;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.WatchedCalls.Occasion;

/**
 * Reviews a call with many monitors or watches in slices: first it collects the watches, then it deals with a few
 * monitors at a time. What changes during a round is put right by one more round.
 */
final class LargeCalls {
    /** The work of one turn, where reading a watch or looking at a party is 1. */
    private static final int MAX_WORK = 2_048;

    private static final int WORK_FOR_A_MONITOR = 128;

    private record Round(Occasion occasion, CompletableFuture<Void> done) {}

    private final Set<Long> running = new HashSet<>();
    private final Map<Long, Round> next = new HashMap<>();
    private final ServiceContext context;
    private final Slices slices;
    private final WatchIndex index;
    private final Offers offers;
    private final WatchedCalls calls;

    LargeCalls(ServiceContext context, Slices slices, WatchIndex index, Offers offers, WatchedCalls calls) {
        this.context = context;
        this.slices = slices;
        this.index = index;
        this.offers = offers;
        this.calls = calls;
    }

    /** Tells whether a call's review is too much for one turn, or has a round under way. */
    boolean takes(Call call, List<Offer> made, List<Tsi> targets) {
        int watches = 0;
        int monitors = made.size();
        for (int at = 0; at < targets.size() && watches <= MAX_WORK; at++) {
            int count = index.countOn(targets.get(at));
            watches += count;
            monitors = Math.max(monitors, count);
        }
        return watches + WORK_FOR_A_MONITOR * monitors > MAX_WORK
                || (!running.isEmpty() && running.contains(call.id()));
    }

    /** Returns a stage that completes at the end of a round that begins after now. */
    CompletionStage<Void> review(long call, Occasion occasion) {
        Round round = next.computeIfAbsent(call, unused -> new Round(occasion, new CompletableFuture<>()));
        if (running.add(call)) {
            beginNext(call);
        }
        return round.done();
    }

    private void beginNext(long call) {
        Round round = next.remove(call);
        if (round == null) {
            running.remove(call);
            return;
        }
        context.nextTurn().thenCompose(turn -> run(call, round.occasion())).whenComplete((unused, fault) -> {
            beginNext(call);
            if (fault == null) {
                round.done().complete(null);
            } else {
                round.done().completeExceptionally(fault);
            }
        });
    }

    private CompletionStage<Void> run(long id, Occasion occasion) {
        Call call = connected(id).orElse(null);
        if (call == null) {
            return completedFuture(null);
        }
        Set<Tsi> inCall = Set.copyOf(calls.usersIn(call));
        List<Tsi> targets = calls.targetsIn(call, inCall);
        int maxOnATarget = targets.stream().mapToInt(index::countOn).max().orElse(1);
        Map<Tsi, List<StoredWatch>> byMonitor = new LinkedHashMap<>();
        return slices.forEach(targets.iterator(), perTurn(maxOnATarget), some -> {
                    calls.watchesOn(some, call, inCall).forEach(stored -> add(byMonitor, stored));
                    return completedFuture(true);
                })
                .thenCompose(collected -> context.nextTurn())
                .thenCompose(turn -> reviewMonitors(id, byMonitor, inCall.size(), occasion));
    }

    private CompletionStage<Void> reviewMonitors(
            long id, Map<Tsi, List<StoredWatch>> byMonitor, int users, Occasion occasion) {
        Set<Tsi> monitors = new LinkedHashSet<>();
        offers.of(id).forEach(offer -> monitors.add(offer.monitor()));
        byMonitor.values().stream()
                .map(watches -> watches.get(0))
                .sorted(WatchedCalls.HIGHEST_PRIORITY_FIRST)
                .forEach(stored -> monitors.add(stored.monitor()));
        // To attach a monitor, DL looks at every user in the call.
        return slices.forEach(monitors.iterator(), perTurn(WORK_FOR_A_MONITOR + users), some -> {
            Map<Tsi, List<StoredWatch>> theirs = new LinkedHashMap<>();
            some.stream()
                    .filter(byMonitor::containsKey)
                    .forEach(monitor -> theirs.put(monitor, byMonitor.get(monitor)));
            connected(id).ifPresent(call -> calls.reviewMonitors(call, theirs, some::contains, occasion));
            return completedFuture(true);
        });
    }

    private Optional<Call> connected(long id) {
        return context.call(id).filter(call -> context.isConnected(id));
    }

    private static void add(Map<Tsi, List<StoredWatch>> byMonitor, StoredWatch stored) {
        List<StoredWatch> watches = byMonitor.computeIfAbsent(stored.monitor(), monitor -> new ArrayList<>());
        boolean highest = !watches.isEmpty() && WatchedCalls.HIGHEST_PRIORITY_FIRST.compare(stored, watches.get(0)) < 0;
        watches.add(highest ? 0 : watches.size(), stored);
    }

    private static int perTurn(int workForEach) {
        return Math.max(1, MAX_WORK / workForEach);
    }
}
