package tetra.ss.core.grant;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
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
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Timers;

/** The grants. {@link Grants}' methods serve any thread; the rest belongs to core's. */
public final class GrantBook implements Grants {
    private static final int MOST_GRANTS = 100_000;
    /** The date can jump, so the timer that waits for an end never runs longer than this. */
    private static final long RECHECK_MILLIS = 1_000;
    /** Grant ids start at 1, which leaves this key for the last id used. */
    private static final long LAST_ID = 0;

    private final Engine engine;
    private final AuditWriter audit;
    private final Table table;
    private final Runnable withdrawn;
    private final Map<Long, Grant> stored = new ConcurrentSkipListMap<>();
    private final Map<Tsi, List<Grant>> inForce = new HashMap<>();
    private final NavigableSet<Grant> ending = new TreeSet<>(
            Comparator.comparing((Grant grant) -> grant.until().orElseThrow()).thenComparing(Grant::id));
    private Timers.@Nullable Timer nextEnd;
    private long lastId;

    /** @param withdrawn runs whenever a grant is revoked or runs out */
    public GrantBook(Engine engine, Store store, AuditWriter audit, Runnable withdrawn) {
        this.engine = engine;
        this.audit = audit;
        this.withdrawn = withdrawn;
        table = store.table("core.grants");
        lastId = table.get(LAST_ID)
                .map(value -> ByteBuffer.wrap(value).getLong(1))
                .orElse(0L);
        table.keys()
                .filter(id -> id != LAST_ID)
                .forEach(id -> enter(GrantFormat.read(id, table.get(id).orElseThrow())));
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

    public boolean holds(Tsi holder, Permission permission, Predicate<IdentityRange> covers) {
        for (Grant grant : inForce.getOrDefault(holder, List.of())) {
            if (grant.permission().equals(permission)
                    && covers.test(grant.over())
                    && grant.holdsAt(engine.clock().now())) {
                return true;
            }
        }
        return false;
    }

    @Override
    public CompletionStage<Grant> grant(
            Tsi by, Tsi holder, Permission permission, IdentityRange over, Optional<Instant> until) {
        Grant draft = new Grant(0, holder, permission, over, until.map(end -> end.truncatedTo(ChronoUnit.SECONDS)));
        requireNonNull(by, "by");
        return engine.serve(result -> {
            if (!draft.holdsAt(engine.clock().now())) {
                result.completeExceptionally(new RefusedException(Refusal.INVALID, "the grant's end has passed"));
            } else if (stored.size() >= MOST_GRANTS) {
                result.completeExceptionally(
                        new RefusedException(Refusal.BUSY, "there are " + MOST_GRANTS + " grants"));
            } else {
                add(by, new Grant(++lastId, holder, permission, over, draft.until()), result);
            }
        });
    }

    @Override
    public CompletionStage<Optional<Grant>> revoke(Tsi by, long id) {
        requireNonNull(by, "by");
        return engine.serve(result -> {
            Grant grant = stored.get(id);
            if (grant == null) {
                result.complete(Optional.empty());
                return;
            }
            audit.commit(List.of(event(AuditEvent.Kind.REVOKED, by, grant, "")), List.of(table.remove(id)), written -> {
                if (written) {
                    stored.remove(id);
                    result.complete(Optional.of(grant));
                } else {
                    result.completeExceptionally(
                            new RefusedException(
                                    Refusal.FAILED,
                                    "grant " + id
                                            + " is suspended, but the store cannot be written: revoke it again before a restart"));
                }
            });
            // Before the disk has answered, and whatever it answers: a failing store must not keep anyone listening.
            suspend(grant);
            withdrawn.run();
        });
    }

    @Override
    public CompletionStage<List<Grant>> apply(Tsi by, GrantBatch batch) {
        requireNonNull(by, "by");
        return engine.serve(result -> {
            Instant now = engine.clock().now();
            List<Grant> revoked = batch.revoke().stream()
                    .sorted()
                    .map(stored::get)
                    .filter(Objects::nonNull)
                    .toList();
            if (!batch.give().stream().allMatch(grant -> numbered(0, grant).holdsAt(now))) {
                result.completeExceptionally(new RefusedException(Refusal.INVALID, "a grant's end has passed"));
            } else if (!batch.give().isEmpty() && stored.size() + batch.give().size() - revoked.size() > MOST_GRANTS) {
                result.completeExceptionally(
                        new RefusedException(Refusal.BUSY, "there is room for " + MOST_GRANTS + " grants"));
            } else {
                List<Grant> given = new ArrayList<>();
                batch.give().forEach(grant -> given.add(numbered(++lastId, grant)));
                commit(by, batch, given, revoked, result);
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

    private void add(Tsi by, Grant grant, CompletableFuture<Grant> result) {
        List<Change> changes = List.of(table.put(grant.id(), GrantFormat.write(grant)), keepingLastId());
        audit.commit(List.of(event(AuditEvent.Kind.GRANTED, by, grant, "")), changes, written -> {
            if (written) {
                enter(grant);
                result.complete(grant);
            } else {
                result.completeExceptionally(new RefusedException(Refusal.FAILED, "the audit trail cannot be written"));
            }
        });
    }

    private void commit(
            Tsi by, GrantBatch batch, List<Grant> given, List<Grant> revoked, CompletableFuture<List<Grant>> result) {
        String source = ", from " + batch.source();
        List<AuditEvent> events = new ArrayList<>(batch.events());
        List<Change> own = new ArrayList<>();
        for (Grant grant : revoked) {
            events.add(event(AuditEvent.Kind.REVOKED, by, grant, source));
            own.add(table.remove(grant.id()));
        }
        for (Grant grant : given) {
            events.add(event(AuditEvent.Kind.GRANTED, by, grant, source));
            own.add(table.put(grant.id(), GrantFormat.write(grant)));
        }
        if (!given.isEmpty()) {
            own.add(keepingLastId());
        }
        audit.commit(events, joined(own, batch.changes()), written -> {
            if (!written) {
                result.completeExceptionally(
                        new RefusedException(Refusal.FAILED, "the store or the audit trail cannot be written"));
                return;
            }
            given.forEach(this::enter);
            for (Grant grant : revoked) {
                stored.remove(grant.id());
                suspend(grant);
            }
            result.complete(List.copyOf(given));
            if (!revoked.isEmpty()) {
                withdrawn.run();
            }
        });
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

    private Change keepingLastId() {
        return table.put(
                LAST_ID,
                ByteBuffer.allocate(1 + Long.BYTES)
                        .put(GrantFormat.FORMAT)
                        .putLong(lastId)
                        .array());
    }

    private static Grant numbered(long id, Grant grant) {
        return new Grant(
                id,
                grant.holder(),
                grant.permission(),
                grant.over(),
                grant.until().map(end -> end.truncatedTo(ChronoUnit.SECONDS)));
    }

    private void enter(Grant grant) {
        stored.put(grant.id(), grant);
        if (grant.holdsAt(engine.clock().now())) {
            inForce.computeIfAbsent(grant.holder(), holder -> new ArrayList<>()).add(grant);
            if (grant.until().isPresent()) {
                ending.add(grant);
                awaitNextEnd();
            }
        }
    }

    private void suspend(Grant grant) {
        inForce.computeIfPresent(grant.holder(), (holder, held) -> held.remove(grant) && held.isEmpty() ? null : held);
        if (grant.until().isPresent()) {
            ending.remove(grant);
        }
    }

    private void awaitNextEnd() {
        if (nextEnd != null) {
            nextEnd.cancel();
        }
        if (!ending.isEmpty()) {
            Duration left = Duration.between(
                    engine.clock().now(), ending.first().until().orElseThrow());
            long millis = left.toSeconds() > 0 ? RECHECK_MILLIS : Math.max(0, left.toMillis()) + 1;
            nextEnd = engine.timers().after(millis, this::expire);
        }
    }

    private void expire() {
        boolean any = false;
        while (!ending.isEmpty() && !ending.first().holdsAt(engine.clock().now())) {
            suspend(ending.first());
            any = true;
        }
        awaitNextEnd();
        if (any) {
            withdrawn.run();
        }
    }

    private static AuditEvent event(AuditEvent.Kind kind, Tsi by, Grant grant, String source) {
        String detail = "grant " + grant.id()
                + grant.until().map(end -> " until " + end).orElse("") + source;
        return new AuditEvent(kind, grant.permission(), by, grant.holder(), grant.over(), detail);
    }
}
