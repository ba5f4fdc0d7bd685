package tetra.ss.core.context;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditRecorder;
import tetra.ss.core.registry.ServiceSlot;

/**
 * Records the changes that a person makes to one service's tables. A broken trail does not stop them, as it stops
 * listening: their records wait until it can be written.
 */
final class ChangeRecords {
    /** An import of more scattered identities than this gets one record for each network, from the first to the last. */
    private static final int MAX_RUNS = 2_048;

    /** One Java call of a person. It belongs to core's thread, and runs each further step of that call. */
    private final class Request implements Executor {
        private final Acting acting;
        private final Requester user;
        private final List<Tsi> parties;
        private @Nullable CompletionStage<Void> recorded;

        Request(Acting acting, Requester user, List<Tsi> parties) {
            this.acting = acting;
            this.user = user;
            this.parties = parties;
        }

        @Override
        public void execute(Runnable step) {
            slot.resumeThrough(this, () -> acting.run(step));
        }

        <T> CompletionStage<T> run(Supplier<CompletionStage<T>> operation) {
            AtomicReference<CompletionStage<T>> result = new AtomicReference<>();
            execute(() -> result.set(operation.get()));
            return requireNonNull(result.get())
                    .thenCompose(value -> recorded == null ? completedFuture(value) : recorded.thenApply(on -> value));
        }
    }

    private final ServiceSlot slot;
    private final AuditRecorder trail;

    ChangeRecords(ServiceSlot slot, AuditRecorder trail) {
        this.slot = slot;
        this.trail = trail;
    }

    /**
     * Ties an operation to the person who is at work on this thread, if there is one. Its result then waits for its
     * record.
     *
     * @param parties empty if the call names none
     */
    <T> Supplier<CompletionStage<T>> follow(Requester user, List<Tsi> parties, Supplier<CompletionStage<T>> operation) {
        Acting acting = Acting.current().orElse(null);
        return acting == null ? operation : () -> new Request(acting, user, parties).run(operation);
    }

    /** Takes note of a commit, on core's thread. A call gets one set of records, however many commits it makes. */
    void committing(CompletionStage<Void> written) {
        if (slot.resumer() instanceof Request request && request.recorded == null) {
            long[] parties = request.parties.stream().mapToLong(Tsi::packed).toArray();
            request.recorded = record(request.acting, request.user, parties, written);
        }
    }

    /**
     * Records a commit once the store has answered, from any thread. The result never fails.
     *
     * @param parties as {@link Tsi#packed} gives them
     */
    CompletableFuture<Void> record(Acting acting, Requester user, long[] parties, CompletionStage<Void> written) {
        List<IdentityRange> runs = runsOf(parties);
        List<IdentityRange> targets = runs.isEmpty()
                ? List.of(IdentityRange.allOf(trail.network()))
                : runs.size() > MAX_RUNS ? spans(runs) : runs;
        String detail = acting.what() + (runs.size() > MAX_RUNS ? ", for some in this range" : "");
        Tsi who = user.identity();
        Permission change = new Permission(slot.name() + ".change");
        // A commit that fails may have been made all the same, so it is recorded too.
        return written.handle((unused, fault) -> targets.stream()
                        .map(target -> fault == null
                                ? new AuditEvent(AuditEvent.Kind.DONE, change, who, who, target, detail)
                                : new AuditEvent(
                                        AuditEvent.Kind.REFUSED, change, who, who, target, detail + ", not confirmed"))
                        .map(acting.person()::sign)
                        .toList())
                .thenCompose(trail::recordOrKeep)
                .toCompletableFuture();
    }

    private static List<IdentityRange> runsOf(long[] parties) {
        long[] sorted = LongStream.of(parties).sorted().toArray();
        List<IdentityRange> runs = new ArrayList<>();
        int start = 0;
        for (int at = 0; at < sorted.length; at++) {
            Tsi last = Tsi.unpack(sorted[at]);
            if (at + 1 == sorted.length
                    || sorted[at + 1] - sorted[at] > 1
                    || !Tsi.unpack(sorted[at + 1]).mni().equals(last.mni())) {
                runs.add(new IdentityRange(last.mni(), Tsi.unpack(sorted[start]).ssi(), last.ssi()));
                start = at + 1;
            }
        }
        return runs;
    }

    private static List<IdentityRange> spans(List<IdentityRange> runs) {
        List<IdentityRange> spans = new ArrayList<>();
        for (IdentityRange run : runs) {
            int last = spans.size() - 1;
            if (last >= 0 && spans.get(last).network().equals(run.network())) {
                spans.set(last, new IdentityRange(run.network(), spans.get(last).first(), run.last()));
            } else {
                spans.add(run);
            }
        }
        return spans;
    }
}
