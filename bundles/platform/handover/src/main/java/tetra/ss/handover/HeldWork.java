package tetra.ss.handover;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.host.SwitchClock;

/**
 * What the switch and other networks send while no core takes it. Thread-safe. No stage is completed under the lock,
 * since the switch's callbacks may take locks of their own.
 */
final class HeldWork {
    static final int MAX_HELD = 100_000;

    /** Something to pass on to the next core, or to give up on. */
    private interface Item {
        void passTo(Handover.Target core);

        void refuse();
    }

    private record Request<T>(
            Function<Handover.Target, CompletionStage<T>> call,
            Supplier<CompletionStage<T>> withoutCore,
            CompletableFuture<T> result)
            implements Item {
        @Override
        public void passTo(Handover.Target core) {
            follow(call.apply(core), result);
        }

        @Override
        public void refuse() {
            follow(withoutCore.get(), result);
        }
    }

    private static final class Event implements Item {
        private final CallEvent event;
        private final CompletableFuture<Decision> result = new CompletableFuture<>();

        /** Whether it is decided without services, so that the next core only learns of it. */
        private boolean missed;

        Event(CallEvent event) {
            this.event = event;
        }

        @Override
        public void passTo(Handover.Target core) {
            if (missed) {
                core.missed().accept(event);
            } else {
                follow(core.services().decide(event), result);
            }
        }

        @Override
        public void refuse() {
            result.complete(Decision.withoutServices(event));
        }
    }

    private final List<Item> putBack = new ArrayList<>();
    private final List<Item> arrived = new ArrayList<>();
    private final Map<Long, List<Event>> undecided = new LinkedHashMap<>();
    private final Stopwatch away;
    private final Runnable eventLost;

    private volatile Handover.@Nullable Target core;
    private boolean holding;
    private boolean holdsEvents;
    private int holdMillis;
    private int requests;

    /** @param eventLost told when there is no room to remember an event */
    HeldWork(Supplier<SwitchClock> clock, Runnable eventLost) {
        away = new Stopwatch(clock);
        this.eventLost = eventLost;
    }

    /** Returns the core that takes work now. */
    Handover.@Nullable Target core() {
        return core;
    }

    synchronized void hold(int millis) {
        core = null;
        holding = true;
        holdsEvents = true;
        holdMillis = millis;
        away.restart();
    }

    /** Passes everything on. What comes meanwhile waits behind it. */
    void open(Handover.Target next) {
        for (List<Item> items = takeOrOpen(next); !items.isEmpty(); items = takeOrOpen(next)) {
            items.forEach(item -> item.passTo(next));
        }
    }

    /** Answers everything as if there were no core, and holds nothing more. */
    void close() {
        List<Item> items;
        synchronized (this) {
            core = null;
            holding = false;
            items = takeAll();
        }
        items.forEach(Item::refuse);
    }

    /** Returns null if a core has opened meanwhile. */
    <T> @Nullable CompletionStage<T> add(
            Function<Handover.Target, CompletionStage<T>> call, Supplier<CompletionStage<T>> withoutCore) {
        synchronized (this) {
            if (core != null) {
                return null;
            }
            if (holding && requests < MAX_HELD) {
                Request<T> request = new Request<>(call, withoutCore, new CompletableFuture<>());
                arrived.add(request);
                requests++;
                return request.result();
            }
        }
        return withoutCore.get();
    }

    /** Likewise. An emergency is decided at once, after the earlier events of its call. */
    @Nullable
    CompletionStage<Decision> add(CallEvent event, boolean isPutBack) {
        Event held = new Event(event);
        List<Event> due = List.of();
        synchronized (this) {
            if (core != null) {
                return null;
            }
            boolean kept = holding && arrived.size() - requests < MAX_HELD;
            if (kept) {
                (isPutBack ? putBack : arrived).add(held);
            } else {
                eventLost.run();
            }
            long call = event.call().id();
            undecided.computeIfAbsent(call, unused -> new ArrayList<>(1)).add(held);
            if (!kept || !holdsEvents || event.call().isEmergency()) {
                due = requireNonNull(undecided.remove(call));
                due.forEach(each -> each.missed = true);
            }
        }
        due.forEach(Event::refuse);
        return held.result;
    }

    /** Lets calls go on without services once the hold time is over. */
    void review() {
        List<Event> due = new ArrayList<>();
        synchronized (this) {
            if (holding && holdsEvents && away.millis() >= holdMillis) {
                holdsEvents = false;
                undecided.values().forEach(due::addAll);
                undecided.clear();
                due.forEach(each -> each.missed = true);
            }
        }
        due.forEach(Event::refuse);
    }

    synchronized boolean isOverdue() {
        return holding && !holdsEvents;
    }

    synchronized boolean anyUndecided() {
        return !undecided.isEmpty();
    }

    private synchronized List<Item> takeOrOpen(Handover.Target next) {
        List<Item> items = takeAll();
        if (items.isEmpty()) {
            core = next;
            holding = false;
        }
        return items;
    }

    private List<Item> takeAll() {
        List<Item> items = new ArrayList<>(putBack);
        items.addAll(arrived);
        putBack.clear();
        arrived.clear();
        undecided.clear();
        requests = 0;
        return items;
    }

    private static <T> void follow(CompletionStage<T> stage, CompletableFuture<T> result) {
        stage.whenComplete((value, fault) -> {
            if (fault == null) {
                result.complete(value);
            } else {
                result.completeExceptionally(fault);
            }
        });
    }
}
