package tetra.ss.tck;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.RunningCall;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.host.UserEvent;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;

/**
 * Core, as a rule scripts it. Like the real one it decides on a thread of its own, keeps each call's events in order,
 * applies the bit budget, and holds nothing of an emergency call.
 */
final class ScriptedCore implements SupplementaryServices, AutoCloseable {
    /** A U-FACILITY as core got it. */
    record Request(Requester sender, Bits bits) {}

    /** A report of the running calls, and how many events had come before it. */
    record Report(List<RunningCall> calls, int eventsBefore) {}

    private record Pending(CallEvent event, CompletableFuture<Decision> decision) {}

    final List<CallEvent> events = new CopyOnWriteArrayList<>();
    final List<Request> requests = new CopyOnWriteArrayList<>();
    final List<Report> reports = new CopyOnWriteArrayList<>();
    final List<MobilityEvent> movements = new CopyOnWriteArrayList<>();

    final List<ShortData> messages = new CopyOnWriteArrayList<>();
    volatile Coverage messageCoverage = Coverage.EVERYWHERE;

    final List<ShortMessage> routed = new CopyOnWriteArrayList<>();
    volatile Function<ShortMessage, Optional<ShortMessage>> routing = Optional::of;

    final List<UserEvent> users = new CopyOnWriteArrayList<>();
    volatile boolean takesOnlyBasicEvents;

    private final EventLog log;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> {
        Thread own = new Thread(task, "tck core");
        own.setDaemon(true);
        return own;
    });
    private final Map<CallEvent.Kind, Function<CallEvent, Decision>> script = new ConcurrentHashMap<>();
    private final Map<CallEvent, Decision> decisions = new ConcurrentHashMap<>();
    private final AtomicInteger activity = new AtomicInteger();
    private volatile Runnable onChange = () -> {};
    private volatile Predicate<CallEvent> holding = event -> false;

    // These two belong to core's thread.
    private final List<Pending> held = new ArrayList<>();
    private final List<CompletableFuture<Void>> awaitingIdle = new ArrayList<>();

    ScriptedCore(EventLog log) {
        this.log = log;
    }

    void at(CallEvent.Kind kind, Function<CallEvent, Decision> decision) {
        script.put(kind, decision);
    }

    /** Runs something during each report of a move or of changed sites. */
    void onChange(Runnable look) {
        onChange = look;
    }

    /** Holds these events, and what follows them in their calls, as during the update of a service. */
    void hold(Predicate<CallEvent> which) {
        holding = which;
    }

    void resume() {
        holding = event -> false;
        execute(() -> giveHeld(pending -> true));
    }

    List<CallEvent> events(CallEvent.Kind kind) {
        return events.stream().filter(event -> event.kind() == kind).toList();
    }

    CallEvent last(CallEvent.Kind kind) {
        List<CallEvent> found = events(kind);
        Breach.require(!found.isEmpty(), "No " + kind + " was reported");
        return found.get(found.size() - 1);
    }

    /** Returns what the last decision of a kind had for someone, after the bit budget. */
    Additions gave(CallEvent.Kind kind, Tsi recipient) {
        return decisions.getOrDefault(last(kind), Decision.GO_ON).additionsFor(recipient);
    }

    /** Returns a number that changes whenever the switch is given something to do. */
    int activity() {
        return activity.get();
    }

    <T> CompletableFuture<T> onItsThread(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, thread);
    }

    @Override
    public CompletionStage<Void> facility(Requester sender, Bits uFacility) {
        requests.add(new Request(sender, uFacility));
        log.note("core: U-FACILITY of " + sender.identity().ssi());
        return CompletableFuture.runAsync(() -> {}, this::execute);
    }

    @Override
    public CompletionStage<Decision> decide(CallEvent event) {
        Pending pending = new Pending(event, new CompletableFuture<>());
        boolean holds = holding.test(event);
        events.add(event);
        log.note("core: " + event + (holds && !event.call().isEmergency() ? ", held" : ""));
        execute(() -> take(pending, holds));
        return pending.decision();
    }

    @Override
    public CompletionStage<Coverage> decideShortData(ShortData message) {
        messages.add(message);
        return completedFuture(messageCoverage);
    }

    @Override
    public boolean takes(CallEvent.Kind kind) {
        return kind.isBasic() || !takesOnlyBasicEvents;
    }

    @Override
    public CompletionStage<Optional<ShortMessage>> route(ShortMessage message) {
        routed.add(message);
        log.note("core: " + message + " of " + message.sender().identity().ssi());
        return completedFuture(routing.apply(message));
    }

    @Override
    public void report(UserEvent event) {
        users.add(event);
        log.note("core: " + event.user().ssi() + " " + event.kind());
    }

    @Override
    public void mobility(MobilityEvent event) {
        onChange.run();
        movements.add(event);
        log.note("core: " + event.user().ssi() + " " + event.kind());
    }

    @Override
    public CompletionStage<Void> takeOver(List<RunningCall> calls) {
        reports.add(new Report(List.copyOf(calls), events.size()));
        log.note("core: running calls " + calls);
        return completedFuture(null);
    }

    @Override
    public void sitesChanged() {
        onChange.run();
        log.note("core: sites changed");
    }

    @Override
    public CompletionStage<Void> idle() {
        CompletableFuture<Void> idle = new CompletableFuture<>();
        execute(() -> {
            awaitingIdle.add(idle);
            giveHeld(pending -> false);
        });
        return idle;
    }

    @Override
    public void close() {
        resume();
        thread.shutdown();
    }

    private void take(Pending pending, boolean holds) {
        Call call = pending.event().call();
        Predicate<Pending> sameCall = other -> other.event().call().id() == call.id();
        if (call.isEmergency()) {
            giveHeld(sameCall);
            give(pending);
        } else if ((holds && holding.test(pending.event())) || held.stream().anyMatch(sameCall)) {
            held.add(pending);
        } else {
            give(pending);
        }
    }

    private void giveHeld(Predicate<Pending> which) {
        List<Pending> due = held.stream().filter(which).toList();
        held.removeAll(due);
        due.forEach(this::give);
        if (held.isEmpty()) {
            awaitingIdle.forEach(idle -> idle.complete(null));
            awaitingIdle.clear();
        }
    }

    private void give(Pending pending) {
        CallEvent event = pending.event();
        Decision decision = script.getOrDefault(event.kind(), unscripted -> Decision.GO_ON)
                .apply(event)
                .fittedTo(event);
        decisions.put(event, decision);
        pending.decision().complete(decision);
        activity.incrementAndGet();
    }

    private void execute(Runnable task) {
        try {
            thread.execute(task);
        } catch (RejectedExecutionException expected) {
            // The trial is over.
        }
    }
}
