package tetra.ss.core.context;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Bulk;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.HeapBudget;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.Faults;

/** Takes a large job through core's thread in short steps, and hands its changes to the store from the caller's. */
final class BulkJob implements Bulk {
    private static final int ITEMS_PER_STEP = 512;

    private final Admission admission;
    private final Store store;
    private final ChangeRecords records;
    private final ServiceContext context;
    private final Requester user;
    private final Action action;
    private final LongStream.Builder parties = LongStream.builder();
    private final List<Change> changes = new ArrayList<>();
    private final HeapBudget budget;

    BulkJob(
            ServiceContext context,
            Admission admission,
            Store store,
            ChangeRecords records,
            Requester user,
            Action action) {
        this.admission = admission;
        this.store = store;
        this.records = records;
        this.context = context;
        this.user = user;
        this.action = action;
        budget = store.budget(Runtime.getRuntime().maxMemory());
    }

    @Override
    public <T> T step(Supplier<CompletionStage<T>> work) {
        return await(context.perform(user, action, work));
    }

    @Override
    public <T> void forEach(List<T> items, Consumer<T> work) {
        inSlices(
                items.size(),
                (from, to) -> step(() -> {
                    items.subList(from, to).forEach(work);
                    return completedFuture(true);
                }));
    }

    @Override
    public void add(Tsi party, List<Change> more) {
        parties.add(party.packed());
        more.forEach(budget::add);
        budget.check();
        changes.addAll(more);
    }

    @Override
    public void commit(Permission needed) {
        budget.check();
        long[] changed = parties.build().toArray();
        // The grants are checked last, since one may be revoked in the seconds that preparing takes.
        try (Store.Prepared prepared = store.prepare(changes)) {
            inSlices(
                    changed.length,
                    (from, to) -> step(() -> {
                        Arrays.stream(changed, from, to).mapToObj(Tsi::unpack).forEach(party -> require(needed, party));
                        return completedFuture(true);
                    }));
            if (changes.isEmpty()) {
                return;
            }
            CompletionStage<Void> written = store.commit(List.of(prepared));
            Acting.current().ifPresent(acting -> await(records.record(acting, user, changed, written)));
            await(written);
        }
        changes.clear();
        profilesChanged(LongStream.of(changed));
    }

    @Override
    public void profilesChanged(LongStream packed) {
        long[] sorted = packed.sorted().toArray();
        // Each once, without the boxed set that LongStream.distinct builds.
        long[] changed = IntStream.range(0, sorted.length)
                .filter(at -> at == 0 || sorted[at] != sorted[at - 1])
                .mapToLong(at -> sorted[at])
                .toArray();
        inSlices(changed.length, (from, to) -> announce(Arrays.copyOfRange(changed, from, to)));
    }

    private void require(Permission needed, Tsi party) {
        if (!context.permits(user, needed, party)) {
            throw new RefusedException(Refusal.NOT_AUTHORIZED, "the grant " + needed + " over " + party + " has ended");
        }
    }

    /** The changes are made, so neither a licence that has just ended nor a full queue may stop this. */
    private void announce(long[] changed) {
        CompletableFuture<Void> told = new CompletableFuture<>();
        boolean running = admission.admit(true, told, () -> {
            try {
                Arrays.stream(changed).mapToObj(Tsi::unpack).forEach(context::profileChanged);
            } finally {
                told.complete(null);
            }
        });
        if (running) {
            told.join();
        }
    }

    private static void inSlices(int size, BiConsumer<Integer, Integer> slice) {
        int from = 0;
        do {
            slice.accept(from, Math.min(size, from + ITEMS_PER_STEP));
            from += ITEMS_PER_STEP;
        } while (from < size);
    }

    private static <T> T await(CompletionStage<T> stage) {
        try {
            return stage.toCompletableFuture().join();
        } catch (CompletionException e) {
            throw Faults.asRefusal(e);
        }
    }
}
