package tetra.ss.core.grant;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Faults;
import tetra.ss.core.run.Worker;

/**
 * Revokes grants, on core's thread. They are suspended before the disk has answered, and whatever it answers: a failing
 * store must not keep anyone listening.
 */
final class Revocations {
    /** So that the records of new listening get their turn between those of a large revocation. */
    static final int MAX_PER_COMMIT = 1_000;

    private final CoreThread thread;
    private final Worker background;
    private final Store store;
    private final GrantIndex index;
    private final GrantTable table;
    private final GrantHealth health;
    private final Runnable withdrawn;

    Revocations(
            CoreThread thread,
            Worker background,
            Store store,
            GrantIndex index,
            GrantTable table,
            GrantHealth health,
            Runnable withdrawn) {
        this.thread = thread;
        this.background = background;
        this.store = store;
        this.index = index;
        this.table = table;
        this.health = health;
        this.withdrawn = withdrawn;
    }

    CompletableFuture<List<Grant>> revoke(Tsi by, UnaryOperator<AuditEvent> signer, long id) {
        return everywhere(() -> {
            Grant known = index.get(id);
            if (known == null) {
                return completedFuture(List.of());
            }
            index.suspend(known);
            CompletableFuture<List<Grant>> removed = remove(by, signer, List.of(known));
            withdrawn.run();
            return removed;
        });
    }

    CompletableFuture<List<Grant>> revokeAll(
            Tsi by, UnaryOperator<AuditEvent> signer, Tsi holder, Permission permission) {
        Runnable suspend = () -> {
            if (index.suspendAll(holder, permission)) {
                withdrawn.run();
            }
        };
        return everywhere(() -> {
            suspend.run();
            CompletableFuture<List<Grant>> found = new CompletableFuture<>();
            thread.await(
                    background.supply(() -> index.all().stream()
                            .filter(grant -> grant.holder().equals(holder)
                                    && grant.permission().equals(permission))
                            .toList()),
                    (known, fault) -> {
                        if (fault == null) {
                            found.complete(known);
                        } else {
                            found.completeExceptionally(onlySuspended("the grants are", fault));
                        }
                    });
            return found.thenCompose(known -> remove(by, signer, known)).whenComplete((unused, fault) -> {
                if (fault != null) {
                    // The list may hold one that was given after the others were suspended.
                    suspend.run();
                }
            });
        });
    }

    /** What this node knows of goes at once. The rest shows once a commit has brought it up to date with the others. */
    private CompletableFuture<List<Grant>> everywhere(Supplier<CompletableFuture<List<Grant>>> revokeKnown) {
        return revokeKnown
                .get()
                .thenCompose(known -> known.isEmpty() ? upToDate().thenApply(unused -> known) : completedFuture(known))
                .thenCompose(known -> revokeKnown
                        .get()
                        .thenApply(later -> later.isEmpty()
                                ? known
                                : Stream.concat(known.stream(), later.stream()).toList()));
    }

    private CompletableFuture<List<Grant>> remove(Tsi by, UnaryOperator<AuditEvent> signer, List<Grant> grants) {
        CompletableFuture<List<Grant>> removed = new CompletableFuture<>();
        removeFrom(by, signer, grants, 0, removed);
        return removed;
    }

    private void removeFrom(
            Tsi by,
            UnaryOperator<AuditEvent> signer,
            List<Grant> grants,
            int from,
            CompletableFuture<List<Grant>> removed) {
        int left = grants.size() - from;
        if (left == 0) {
            removed.complete(grants);
            return;
        }
        int to = from + Math.min(left, MAX_PER_COMMIT);
        table.commitAtOnce(GrantChange.revoking(by, signer, "", grants.subList(from, to)))
                .whenComplete((unused, fault) -> {
                    if (fault == null) {
                        removeFrom(by, signer, grants, to, removed);
                    } else {
                        // The last is the last to go when the revocation is repeated.
                        long last = grants.get(grants.size() - 1).id();
                        health.suspended(last);
                        if (index.get(last) == null) {
                            health.gone(last);
                        }
                        health.report();
                        String which = "grant " + grants.get(from).id();
                        removed.completeExceptionally(onlySuspended(
                                left == 1 ? which + " is" : which + " and " + (left - 1) + " more are", fault));
                    }
                });
    }

    private static RefusedException onlySuspended(String subject, Throwable fault) {
        return new RefusedException(
                Refusal.FAILED,
                subject + " suspended, but only on this node and until a restart, so revoke it again: "
                        + Faults.asRefusal(fault).getMessage());
    }

    /** Completes on core's thread, once the table shows everything that any node has acknowledged. */
    private CompletableFuture<Void> upToDate() {
        CompletableFuture<Void> current = new CompletableFuture<>();
        thread.await(store.commit(List.of()), (unused, fault) -> {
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
}
