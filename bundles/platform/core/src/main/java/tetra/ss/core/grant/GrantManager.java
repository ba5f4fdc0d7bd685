package tetra.ss.core.grant;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.grant.GrantContinuity;
import tetra.ss.api.grant.GrantReference;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Problems;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;
import tetra.ss.core.run.Worker;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** The grants, as the store's table has them. Thread-safe. No check takes noticeably longer for more grants. */
public final class GrantManager implements Grants, AutoCloseable {
    private final SwitchClock clock;
    private final Admission admission;
    private final Supplier<Settings> settings;
    private final GrantIndex index = new GrantIndex();
    private final GrantLimit limit = new GrantLimit(index);
    private final GrantHealth health;
    private final GrantTable table;
    private final Revocations revocations;
    private final GrantWarnings warnings;

    /**
     * @param dl gives what DL last said of itself, on any thread
     * @param withdrawn runs on core's thread whenever grants are revoked or run out
     */
    public GrantManager(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            Admission admission,
            Worker background,
            Supplier<Settings> settings,
            Store store,
            AuditWriter audit,
            GrantWarnings warnings,
            Problems problems,
            Supplier<Optional<Descriptor>> dl,
            Runnable withdrawn) {
        this.clock = clock;
        this.admission = admission;
        this.settings = settings;
        this.warnings = warnings;
        health = new GrantHealth(problems, limit);
        table = new GrantTable(thread, timers, clock, background, store, audit, index, health, dl, withdrawn);
        revocations = new Revocations(thread, background, store, index, table, health, withdrawn);
    }

    /** Writes the grants that are out of force here and still in the store, as after a revocation that it failed. */
    public void saveSuspended(StateWriter out) {
        out.list(index.suspended(clock.now()), grant -> out.number(grant.id()));
    }

    public void restoreSuspended(StateReader in) {
        in.each(() -> Optional.ofNullable(index.get(in.number())).ifPresent(grant -> {
            index.suspend(grant);
            health.suspended(grant.id());
        }));
        health.report();
    }

    public GrantContinuity continuity() {
        return table.gaps();
    }

    /** Tells whether the switch has made sure enough of who a user is (EN 300 392-9, 13.2). */
    public boolean isAuthenticated(Requester user) {
        return user.authentication() == Requester.Authentication.AUTHENTICATED
                && (user.securityClass() != Requester.SecurityClass.CLASS_1
                        || settings.get().trustClass1());
    }

    public boolean holds(Tsi holder, Permission permission, Tsi target) {
        return covering(holder, permission, target).isPresent();
    }

    /** Tells whether one grant covers the whole range. */
    public boolean holds(Tsi holder, Permission permission, IdentityRange targets) {
        return index.covering(holder, permission, targets, clock.now()).isPresent();
    }

    /** Tells whether the holder's grants together cover the whole range. */
    public boolean holdsAll(Tsi holder, Permission permission, IdentityRange targets) {
        return index.coversAll(holder, permission, targets, clock.now());
    }

    public boolean holdsAny(Tsi holder, Permission permission) {
        return index.holdsAny(holder, permission, clock.now());
    }

    /** Returns a grant in force that allows this. */
    public Optional<Grant> covering(Tsi holder, Permission permission, Tsi target) {
        IdentityRange alone = new IdentityRange(target.mni(), target.ssi(), target.ssi());
        return index.covering(holder, permission, alone, clock.now());
    }

    @Override
    public CompletionStage<Grant> grant(
            Tsi by, Tsi holder, Permission permission, IdentityRange over, Optional<Instant> until) {
        return grant(by, holder, permission, over, until, "");
    }

    @Override
    public CompletionStage<Grant> grant(
            Tsi by, Tsi holder, Permission permission, IdentityRange over, Optional<Instant> until, String reference) {
        List<Grant> one = List.of(new Grant(0, holder, permission, over, until));
        GrantBatch batch = new GrantBatch("a command", one, Set.of(), List.of(), List.of());
        return commit(requireNonNull(by, "by"), "", batch, List.of(reference), given -> given.get(0));
    }

    @Override
    public CompletionStage<Optional<Grant>> revoke(Tsi by, long id) {
        requireNonNull(by, "by");
        UnaryOperator<AuditEvent> signer = Acting.signer();
        return admission.serve(result -> relay(
                revocations
                        .revoke(by, signer, id)
                        .thenApply(revoked -> revoked.stream().findFirst()),
                result));
    }

    @Override
    public CompletionStage<List<Grant>> revokeAll(Tsi by, Tsi holder, Permission permission) {
        requireNonNull(by, "by");
        requireNonNull(holder, "holder");
        requireNonNull(permission, "permission");
        UnaryOperator<AuditEvent> signer = Acting.signer();
        return admission.serve(result -> relay(revocations.revokeAll(by, signer, holder, permission), result));
    }

    @Override
    public CompletionStage<List<Grant>> apply(Tsi by, GrantBatch batch) {
        return commit(requireNonNull(by, "by"), ", from " + batch.source(), batch, List.of(), given -> given);
    }

    @Override
    public CompletionStage<List<Grant>> apply(Tsi by, GrantBatch batch, List<String> references) {
        if (references.size() != batch.give().size()) {
            throw new IllegalArgumentException("each grant needs a reference, which may be empty");
        }
        return commit(requireNonNull(by, "by"), ", from " + batch.source(), batch, references, given -> given);
    }

    @Override
    public String referenceOf(long id) {
        return table.references().of(id);
    }

    /** Returns the words by which a record names a grant. */
    public String label(long id) {
        return GrantReference.label(id, referenceOf(id));
    }

    @Override
    public CompletionStage<Boolean> permits(Requester user, Permission permission, IdentityRange over) {
        Tsi holder = user.identity();
        requireNonNull(over, "over");
        return admission.serve(result -> result.complete(isAuthenticated(user) && holds(holder, permission, over)));
    }

    @Override
    public List<Grant> list() {
        return List.copyOf(index.all());
    }

    @Override
    public List<String> warningsAbout(Tsi holder, Permission permission) {
        return warnings.about(holder, permission);
    }

    @Override
    public void close() {
        table.close();
    }

    /** What grows with the batch is done here, on the caller's thread. */
    private <T> CompletionStage<T> commit(
            Tsi by, String remark, GrantBatch batch, List<String> asked, Function<List<Grant>, T> answer) {
        List<String> references = asked.stream().allMatch(String::isBlank)
                ? List.of()
                : asked.stream().map(GrantReference::check).toList();
        Instant now = clock.now();
        if (!batch.give().stream()
                .allMatch(grant -> GrantChange.numbered(0, grant).holdsAt(now))) {
            String which = batch.give().size() == 1 ? "the" : "a";
            return failedFuture(new RefusedException(Refusal.INVALID, which + " grant's end has passed"));
        }
        List<Grant> revoked = batch.revoke().stream()
                .sorted()
                .map(index::get)
                .filter(Objects::nonNull)
                .toList();
        GrantLimit.Reservation room;
        try {
            room = limit.reserve(batch.give().size(), revoked);
        } catch (RefusedException full) {
            return failedFuture(full);
        }
        GrantChange change = new GrantChange(
                by,
                remark,
                Acting.signer(),
                batch.give(),
                references,
                revoked,
                room.expired(),
                batch.events(),
                batch.changes());
        CompletionStage<List<Grant>> committed = admission.serve(result -> relay(table.commit(change), result));
        CompletableFuture<T> answered = new CompletableFuture<>();
        committed.whenComplete((given, fault) -> {
            room.release();
            if (fault == null) {
                answered.complete(answer.apply(given));
            } else {
                answered.completeExceptionally(fault);
            }
        });
        return answered;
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
}
