package tetra.ss.core.grant;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.ChangedRows;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Faults;

/** The grants, as the store's table has them. {@link Grants}' methods serve any thread; the rest belongs to core's. */
public final class GrantBook implements Grants, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(GrantBook.class);
    private static final String TABLE = "core.grants";
    private static final int MOST_GRANTS = 100_000;

    /** @param others changes to other tables, whose services are told of them */
    private record Amendment(
            String source, List<Grant> give, List<Grant> revoke, List<AuditEvent> events, List<Change> others) {}

    private final Engine engine;
    private final AuditWriter audit;
    private final Store store;
    private final Table table;
    private final GrantIds ids;
    private final Runnable withdrawn;
    private final Store.Following following;
    private final Queue<ChangedRows> unread = new ConcurrentLinkedQueue<>();
    private final Map<Long, Grant> stored = new ConcurrentSkipListMap<>();
    private final GrantsInForce inForce;

    /** @param withdrawn runs whenever a grant is revoked or runs out */
    public GrantBook(Engine engine, Store store, AuditWriter audit, Runnable withdrawn) {
        this.engine = engine;
        this.store = store;
        this.audit = audit;
        this.withdrawn = withdrawn;
        inForce = new GrantsInForce(engine, withdrawn);
        table = store.table(TABLE);
        ids = new GrantIds(table);
        following = store.follow(changed -> {
            if (changed.tables().contains(TABLE)) {
                unread.add(changed);
                engine.thread().post(this::catchUp);
            }
        });
        read(table.keys());
    }

    /** Tells whether the switch has made sure enough of who a user is (EN 300 392-9, 13.2). */
    public boolean isAuthenticated(Requester user) {
        return user.authentication() == Requester.Authentication.AUTHENTICATED
                && (user.securityClass() != Requester.SecurityClass.CLASS_1
                        || engine.settings().trustClass1());
    }

    public boolean holds(Tsi holder, Permission permission, Tsi target) {
        return holds(holder, permission, over -> over.contains(target));
    }

    /** Returns a grant in force that allows this. */
    public Optional<Grant> covering(Tsi holder, Permission permission, Tsi target) {
        catchUp();
        return inForce.find(holder, permission, over -> over.contains(target));
    }

    public List<IdentityRange> heldOver(Tsi holder, Permission permission) {
        return inForce.heldOver(holder, permission);
    }

    public boolean holds(Tsi holder, Permission permission, Predicate<IdentityRange> covers) {
        // A service may already have read a row that rests on a new grant.
        catchUp();
        return inForce.find(holder, permission, covers).isPresent();
    }

    @Override
    public CompletionStage<Grant> grant(
            Tsi by, Tsi holder, Permission permission, IdentityRange over, Optional<Instant> until) {
        Grant draft = new Grant(0, holder, permission, over, until.map(end -> end.truncatedTo(ChronoUnit.SECONDS)));
        requireNonNull(by, "by");
        return engine.serve(result -> {
            if (!draft.holdsAt(engine.clock().now())) {
                result.completeExceptionally(new RefusedException(Refusal.INVALID, "the grant's end has passed"));
            } else if (stored.size() + ids.promised() >= MOST_GRANTS) {
                result.completeExceptionally(
                        new RefusedException(Refusal.BUSY, "there are " + MOST_GRANTS + " grants"));
            } else {
                commit(
                        by,
                        new Amendment("", List.of(draft), List.of(), List.of(), List.of()),
                        result,
                        given -> given.get(0));
            }
        });
    }

    @Override
    public CompletionStage<Optional<Grant>> revoke(Tsi by, long id) {
        requireNonNull(by, "by");
        return engine.serve(result -> relay(
                revokeEverywhere(by, () -> Stream.ofNullable(stored.get(id)))
                        .thenApply(revoked -> revoked.stream().findFirst()),
                result));
    }

    @Override
    public CompletionStage<List<Grant>> revokeAll(Tsi by, Tsi holder, Permission permission) {
        requireNonNull(by, "by");
        requireNonNull(holder, "holder");
        requireNonNull(permission, "permission");
        Predicate<Grant> meant =
                grant -> grant.holder().equals(holder) && grant.permission().equals(permission);
        return engine.serve(result ->
                relay(revokeEverywhere(by, () -> stored.values().stream().filter(meant)), result));
    }

    @Override
    public CompletionStage<List<Grant>> apply(Tsi by, GrantBatch batch) {
        requireNonNull(by, "by");
        return engine.serve(result -> {
            catchUp();
            Instant now = engine.clock().now();
            List<Grant> revoked = batch.revoke().stream()
                    .sorted()
                    .map(stored::get)
                    .filter(Objects::nonNull)
                    .toList();
            if (!batch.give().stream().allMatch(grant -> numbered(0, grant).holdsAt(now))) {
                result.completeExceptionally(new RefusedException(Refusal.INVALID, "a grant's end has passed"));
            } else if (!batch.give().isEmpty()
                    && stored.size() + ids.promised() + batch.give().size() - revoked.size() > MOST_GRANTS) {
                result.completeExceptionally(
                        new RefusedException(Refusal.BUSY, "there is room for " + MOST_GRANTS + " grants"));
            } else {
                commit(
                        by,
                        new Amendment(
                                ", from " + batch.source(), batch.give(), revoked, batch.events(), batch.changes()),
                        result,
                        given -> given);
            }
        });
    }

    @Override
    public CompletionStage<Boolean> permits(Requester user, Permission permission, IdentityRange over) {
        Tsi first = over.network().tsi(over.first());
        Tsi last = over.network().tsi(over.last());
        Tsi holder = user.identity();
        return engine.serve(result -> result.complete(isAuthenticated(user)
                && holds(holder, permission, held -> held.contains(first) && held.contains(last))));
    }

    @Override
    public List<Grant> list() {
        return List.copyOf(stored.values());
    }

    @Override
    public void close() {
        following.close();
    }

    /** What this node knows of goes at once. The rest shows once a commit has brought it up to date with the others. */
    private CompletableFuture<List<Grant>> revokeEverywhere(Tsi by, Supplier<Stream<Grant>> meant) {
        return revokeKnown(by, meant)
                .thenCompose(known -> known.isEmpty() ? upToDate().thenApply(unused -> known) : completedFuture(known))
                .thenCompose(known -> revokeKnown(by, meant)
                        .thenApply(later ->
                                Stream.concat(known.stream(), later.stream()).toList()));
    }

    /** All are set going before any is awaited, so that one that fails leaves none of the others in force. */
    private CompletableFuture<List<Grant>> revokeKnown(Tsi by, Supplier<Stream<Grant>> meant) {
        catchUp();
        List<Grant> known = meant.get().toList();
        CompletableFuture<?>[] removals =
                known.stream().map(grant -> remove(by, grant)).toArray(CompletableFuture<?>[]::new);
        // Before the disk has answered, and whatever it answers: a failing store must not keep anyone listening.
        known.forEach(inForce::suspend);
        if (!known.isEmpty()) {
            withdrawn.run();
        }
        return CompletableFuture.allOf(removals).thenApply(unused -> known);
    }

    private CompletableFuture<Void> remove(Tsi by, Grant grant) {
        CompletableFuture<Void> removed = new CompletableFuture<>();
        audit.commit(
                List.of(event(AuditEvent.Kind.REVOKED, by, grant, "")),
                List.of(table.remove(grant.id())),
                false,
                failure -> {
                    if (failure.isEmpty()) {
                        stored.remove(grant.id());
                        removed.complete(null);
                    } else {
                        removed.completeExceptionally(new RefusedException(
                                Refusal.FAILED,
                                "grant " + grant.id()
                                        + " is suspended, but only on this node and until a restart, so revoke it again: "
                                        + failure.get().getMessage()));
                    }
                });
        return removed;
    }

    /** Completes on core's thread, once the table shows everything that any node has acknowledged. */
    private CompletableFuture<Void> upToDate() {
        CompletableFuture<Void> current = new CompletableFuture<>();
        engine.thread().await(store.commit(List.of()), (unused, fault) -> {
            if (fault == null) {
                current.complete(null);
            } else {
                current.completeExceptionally(new RefusedException(
                        Refusal.FAILED,
                        "nothing was revoked: this node knows no such grant, but another may have given one: "
                                + Faults.asRefusal(fault).getMessage()));
            }
        });
        return current;
    }

    private static <T> void relay(CompletionStage<T> from, CompletableFuture<T> to) {
        from.whenComplete((value, fault) -> {
            if (fault == null) {
                to.complete(value);
            } else {
                to.completeExceptionally(fault);
            }
        });
    }

    private <T> void commit(Tsi by, Amendment asked, CompletableFuture<T> result, Function<List<Grant>, T> answer) {
        List<Grant> given = new ArrayList<>();
        GrantIds.Commit attempt = (firstId, claim, outcome) -> {
            given.clear();
            asked.give().forEach(grant -> given.add(numbered(firstId + given.size(), grant)));
            List<AuditEvent> events = new ArrayList<>(asked.events());
            List<Change> own = new ArrayList<>(claim);
            for (Grant grant : asked.revoke()) {
                events.add(event(AuditEvent.Kind.REVOKED, by, grant, asked.source()));
                own.add(table.remove(grant.id()));
            }
            for (Grant grant : given) {
                events.add(event(AuditEvent.Kind.GRANTED, by, grant, asked.source()));
                own.add(table.put(grant.id(), GrantFormat.write(grant)));
            }
            audit.commit(events, joined(own, asked.others()), !asked.others().isEmpty(), outcome);
        };
        ids.take(asked.give().size(), attempt, failure -> {
            if (failure.isPresent()) {
                result.completeExceptionally(failure.get());
                return;
            }
            // From the table, because another node may have revoked one of them already.
            boolean anyGone =
                    read(Stream.concat(given.stream(), asked.revoke().stream()).mapToLong(Grant::id));
            result.complete(answer.apply(List.copyOf(given)));
            if (anyGone) {
                withdrawn.run();
            }
        });
    }

    private void catchUp() {
        for (ChangedRows changed = unread.poll(); changed != null; changed = unread.poll()) {
            if (read(changed.keys(TABLE))) {
                engine.thread().soon(withdrawn);
            }
        }
    }

    /** Reads rows again, and tells whether a grant has gone. One that is suspended and unchanged stays suspended. */
    private boolean read(LongStream keys) {
        boolean anyGone = false;
        for (long id : keys.filter(key -> key != GrantIds.LAST_ID).toArray()) {
            Grant before = stored.get(id);
            Grant after = readable(id);
            if (before != null && !before.equals(after)) {
                stored.remove(id);
                inForce.suspend(before);
                anyGone = true;
            }
            if (after != null && !after.equals(before)) {
                stored.put(id, after);
                inForce.enter(after);
            }
        }
        return anyGone;
    }

    /** A grant that a later release wrote allows nothing here, and must not hide the revocations around it. */
    private @Nullable Grant readable(long id) {
        try {
            return table.get(id).map(value -> GrantFormat.read(id, value)).orElse(null);
        } catch (RuntimeException e) {
            LOG.error("A grant cannot be read, and allows nothing on this node: {}", e.getMessage());
            return null;
        }
    }

    /** A view, because a restore brings millions of changes, which core's thread has no time to copy. */
    private static List<Change> joined(List<Change> first, List<Change> second) {
        return new AbstractList<>() {
            @Override
            public Change get(int index) {
                return index < first.size() ? first.get(index) : second.get(index - first.size());
            }

            @Override
            public int size() {
                return first.size() + second.size();
            }
        };
    }

    private static Grant numbered(long id, Grant grant) {
        return new Grant(
                id,
                grant.holder(),
                grant.permission(),
                grant.over(),
                grant.until().map(end -> end.truncatedTo(ChronoUnit.SECONDS)));
    }

    private static AuditEvent event(AuditEvent.Kind kind, Tsi by, Grant grant, String source) {
        String detail = "grant " + grant.id()
                + grant.until().map(end -> " until " + end).orElse("") + source;
        return new AuditEvent(kind, grant.permission(), by, grant.holder(), grant.over(), detail);
    }
}
