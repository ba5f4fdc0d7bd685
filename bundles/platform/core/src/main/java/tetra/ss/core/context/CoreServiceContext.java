package tetra.ss.core.context;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.grant.GrantContinuity;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Acknowledgement;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Bulk;
import tetra.ss.api.service.Calls;
import tetra.ss.api.service.Groups;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.Selection;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.HeapBudget;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.audit.AuditRecorder;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.command.ConfirmedSender;
import tetra.ss.core.command.SwitchAbilities;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.isi.PduRouter;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.request.RequestQueue;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.ServiceWorkers;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** The context that all versions of one service share. */
public final class CoreServiceContext implements ServiceContext {
    private static final int MAX_TIMERS = 200_000;
    /** Well under the store's own limit, which the audit trail and the other services share. */
    private static final int MAX_COMMITS = 4_000;

    /** What the contexts of all services have in common. */
    public record Shared(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            Admission admission,
            ServiceWorkers workers,
            Counters counters,
            Supplier<Settings> settings,
            Store store,
            Directory directory,
            Entitlements entitlements,
            GrantManager grants,
            RequestQueue requests,
            PduRouter router,
            CallTable calls,
            AuditRecorder trail,
            SwitchAbilities abilities,
            ConfirmedSender confirmed) {}

    private final ServiceSlot slot;
    private final Shared core;
    private final Listening listening;
    private final Calls calls;
    private final Groups groups;
    private final ChangeRecords records;
    private final Map<String, MemoryLiveTable> liveTables = new ConcurrentHashMap<>();
    private final Map<Long, Timers.Timer> timers = new HashMap<>();
    private final AtomicInteger commits = new AtomicInteger();

    public CoreServiceContext(ServiceSlot slot, Shared core, Listening listening, Calls calls, Groups groups) {
        this.slot = slot;
        this.core = core;
        this.listening = listening;
        this.calls = calls;
        this.groups = groups;
        records = new ChangeRecords(slot, core.trail());
    }

    @Override
    public <T> CompletionStage<T> perform(Requester user, Action action, Supplier<CompletionStage<T>> operation) {
        return core.requests().perform(slot, user, action, records.follow(user, List.of(), operation));
    }

    @Override
    public <T> CompletionStage<T> perform(
            Requester user, Action action, List<Tsi> identities, Function<List<Tsi>, CompletionStage<T>> operation) {
        try {
            AddressSelection.checkCount(identities.size(), core.settings().get().maxIdentities());
        } catch (RefusedException e) {
            return failedFuture(e);
        }
        List<Tsi> copy = List.copyOf(identities);
        return core.requests().perform(slot, user, action, records.follow(user, copy, () -> operation.apply(copy)));
    }

    @Override
    public Bulk bulk(Requester user, Action action) {
        return new BulkJob(this, core.admission(), core.store(), records, user, action);
    }

    @Override
    public Directory directory() {
        return core.directory();
    }

    @Override
    public Table table(String name) {
        return core.store().table(slot.name() + "." + name);
    }

    @Override
    public CompletionStage<Void> commit(List<Change> changes) {
        onCoreThread();
        if (changes.isEmpty()) {
            return completedFuture(null);
        }
        if (commits.get() >= MAX_COMMITS) {
            core.counters().countFull("commits");
            return failedFuture(
                    new RefusedException(Refusal.BUSY, MAX_COMMITS + " of the service's commits are waiting"));
        }
        List<Change> counted;
        try {
            counted = countAhead(changes);
        } catch (RefusedException full) {
            return failedFuture(full);
        }
        CompletionStage<Void> written = core.store().commit(counted);
        records.committing(written);
        commits.incrementAndGet();
        written.whenComplete((unused, fault) -> commits.decrementAndGet());
        return resumed(written);
    }

    @Override
    public List<Change> countAhead(List<Change> changes) {
        if (changes instanceof CountedChanges) {
            return changes;
        }
        HeapBudget budget = core.store().budget(Runtime.getRuntime().maxMemory());
        changes.forEach(budget::add);
        try {
            budget.check();
        } catch (RefusedException full) {
            core.counters().countFull("heap");
            throw full;
        }
        return new CountedChanges(changes);
    }

    @Override
    public LiveTable live(String name) {
        return liveTable(name);
    }

    private MemoryLiveTable liveTable(String name) {
        return liveTables.computeIfAbsent(name, unused -> new MemoryLiveTable(core.thread(), core.counters()));
    }

    /** Returns the format numbers in the live tables, from any thread. */
    public Set<Integer> liveFormats() {
        return liveTables.values().stream().flatMap(MemoryLiveTable::formats).collect(Collectors.toSet());
    }

    @Override
    public boolean permits(Requester user, Permission permission, Tsi target) {
        onCoreThread();
        return core.grants().isAuthenticated(user) && core.grants().holds(user.identity(), permission, target);
    }

    @Override
    public boolean permitsAll(Requester user, Permission permission, IdentityRange targets) {
        onCoreThread();
        return core.grants().isAuthenticated(user) && core.grants().holdsAll(user.identity(), permission, targets);
    }

    @Override
    public boolean permitsAny(Requester user, Permission permission) {
        onCoreThread();
        return core.grants().isAuthenticated(user) && core.grants().holdsAny(user.identity(), permission);
    }

    @Override
    public GrantContinuity grantContinuity() {
        return core.grants().continuity();
    }

    @Override
    public Entitlements entitlements() {
        return core.entitlements();
    }

    @Override
    public Selection select(Requester sender, Repeated<Address> addresses) {
        return new AddressSelection(
                sender, addresses, directory(), core.settings().get().maxIdentities());
    }

    @Override
    public Repeated<Address> echo(Requester sender, Repeated<Address> addresses) {
        return AddressSelection.echo(sender, addresses, directory());
    }

    @Override
    public <E, O> List<SsPdu> answer(List<E> asked, List<O> outcomes, Acknowledgement<E, O> layout) {
        return AnswerGrouper.group(asked, false, outcomes, layout);
    }

    @Override
    public void signal(Signal signal) {
        onCoreThread();
        core.router().signal(slot, signal);
    }

    @Override
    public void forward(Requester sender, Mni network, SsPdu pdu) {
        onCoreThread();
        core.thread().soon(() -> core.router().forward(sender, network, pdu, () -> {}));
    }

    @Override
    public void profileChanged(Tsi user) {
        onCoreThread();
        core.router().profilesChanged(user);
    }

    @Override
    public void send(Tsi recipient, SsPdu pdu) {
        onCoreThread();
        core.router().send(recipient, pdu);
    }

    @Override
    public void sendInCall(long call, Tsi recipient, SsPdu pdu) {
        onCoreThread();
        core.router().sendInCall(call, recipient, pdu);
    }

    @Override
    public Optional<Call> call(long id) {
        onCoreThread();
        return core.calls().find(id);
    }

    @Override
    public List<Call> connectedCalls() {
        onCoreThread();
        return core.calls().connected();
    }

    @Override
    public List<Call> connectedCalls(int airIdentifier) {
        onCoreThread();
        return core.calls().connected(airIdentifier);
    }

    @Override
    public List<Call> emergencyCalls() {
        onCoreThread();
        return core.calls().connectedEmergencies();
    }

    @Override
    public boolean isConnected(long call) {
        onCoreThread();
        return core.calls().isConnected(call);
    }

    @Override
    public CompletionStage<CallEvent> outcomeOf(long call) {
        onCoreThread();
        if (core.calls().find(call).isEmpty()) {
            return failedFuture(new RefusedException(Refusal.INVALID, "there is no call " + call));
        }
        CompletableFuture<CallEvent> outcome = slot.awaited();
        core.calls().awaitOutcome(call, event -> slot.resume(outcome, event, null));
        return outcome;
    }

    @Override
    public Listening listening() {
        return listening;
    }

    @Override
    public boolean hostCan(Ability ability) {
        return core.abilities().has(ability);
    }

    @Override
    public Calls calls() {
        return calls;
    }

    @Override
    public Groups groups() {
        return groups;
    }

    @Override
    public CompletionStage<CommandResult> deliver(Tsi user, SsPdu pdu) {
        onCoreThread();
        return core.confirmed().reaches(user)
                ? core.confirmed().deliver(slot, user, pdu)
                : ServiceContext.super.deliver(user, pdu);
    }

    @Override
    public Instant now() {
        return core.clock().now();
    }

    @Override
    public void startTimer(long key, Duration delay) {
        stopTimer(key);
        if (timers.size() >= MAX_TIMERS) {
            core.counters().countFull("timers");
            throw new RefusedException(Refusal.BUSY, "the service has " + MAX_TIMERS + " timers");
        }
        setTimer(key, core.clock().elapsedMillis() + delay.toMillis());
    }

    @Override
    public void stopTimer(long key) {
        onCoreThread();
        Timers.Timer timer = timers.remove(key);
        if (timer != null) {
            timer.cancel();
        }
    }

    @Override
    public CompletionStage<?> nextTurn() {
        onCoreThread();
        return resumed(completedFuture(true));
    }

    @Override
    public <T> CompletionStage<T> inBackground(Supplier<T> work) {
        onCoreThread();
        return resumed(core.workers().of(slot.name()).supply(work));
    }

    private <T> CompletionStage<T> resumed(CompletionStage<T> elsewhere) {
        CompletableFuture<T> here = slot.awaited();
        core.thread().await(elsewhere, (value, fault) -> slot.resume(here, value, fault));
        return here;
    }

    /** Writes the live tables and the timers, among them those that have run out while the service was away. */
    public void save(StateWriter out) {
        out.map(Map.copyOf(liveTables), (name, table) -> {
            out.text(name);
            table.save(out);
        });
        // In the order in which they fire.
        out.list(
                timers.entrySet().stream()
                        .sorted(Map.Entry.comparingByValue(Timers.FIRING_ORDER))
                        .toList(),
                timer -> {
                    out.number(timer.getKey());
                    out.moment(timer.getValue().due());
                });
    }

    public void restore(StateReader in) {
        in.each(() -> liveTable(in.text()).restore(in));
        in.each(() -> setTimer(in.number(), in.moment()));
    }

    private void setTimer(long key, long due) {
        AtomicReference<Timers.Timer> own = new AtomicReference<>();
        own.set(core.timers()
                .at(
                        due,
                        () -> slot.tellEventually(service -> {
                            // It may have been stopped or restarted while it was held.
                            if (timers.remove(key, own.get())) {
                                service.timerExpired(key);
                            }
                        })));
        timers.put(key, requireNonNull(own.get()));
    }

    private void onCoreThread() {
        core.thread().requireCurrent();
    }
}
