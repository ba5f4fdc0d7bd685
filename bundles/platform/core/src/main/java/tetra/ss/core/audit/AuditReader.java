package tetra.ss.core.audit;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.audit.Rollback;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Faults;
import tetra.ss.core.run.Problems;
import tetra.ss.core.run.Timers;

/** Shows the trail to those with a grant, lets them look after it, and records that they did. */
public final class AuditReader implements AuditTrail {
    private static final Permission RESTORE = new Permission("store.restore");

    private final CoreThread thread;
    private final SwitchClock clock;
    private final Admission admission;
    private final Store store;
    private final AuditWriter writer;
    private final IdentityRange network;
    private final BiPredicate<Requester, Permission> holdsOverAll;
    private final Chains chains;
    private final Archiver archiver;
    private final TrailUpkeep upkeep;

    public AuditReader(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            Admission admission,
            Store store,
            AuditWriter writer,
            TrailSettings settings,
            Problems problems,
            BiPredicate<Requester, Permission> holdsOverAll) {
        this.thread = thread;
        this.clock = clock;
        this.admission = admission;
        this.store = store;
        this.writer = writer;
        this.holdsOverAll = holdsOverAll;
        network = IdentityRange.allOf(writer.nobody().mni());
        chains = new Chains(store, settings.archivePath());
        archiver = new Archiver(
                chains, store.node(), network.network(), (event, changes) -> commit(List.of(event), changes));
        upkeep = new TrailUpkeep(timers, clock, writer::length, chains.stored(store.node()), archiver, problems);
        upkeep.archiveAfter(settings.archiveAfterDays());
        thread.post(upkeep::lookRegularly);
    }

    /** Applies changed settings. */
    public void configure(TrailSettings settings) {
        writer.moveFiles(settings.keyFile(), settings.checkpointFile());
        chains.useFolder(settings.archivePath());
        upkeep.archiveAfter(settings.archiveAfterDays());
    }

    @Override
    public List<String> nodes() {
        return chains.nodes();
    }

    @Override
    public AuditHead read(Requester reader, Consumer<String> lines) {
        return read(reader, store.node(), 1, Long.MAX_VALUE, lines);
    }

    @Override
    public AuditHead read(Requester reader, String node, long firstNumber, long most, Consumer<String> lines) {
        admit(reader, READ, "trail read");
        AuditHead head = head(node);
        AtomicLong left = new AtomicLong(most);
        ChainWalk.Visitor visitor = (number, line) -> {
            lines.accept(line);
            return left.decrementAndGet() > 0;
        };
        if (most > 0) {
            // The numbers show what is missing.
            new ChainWalk(chains, Chains.Chain.of(node), Lookup.EVERYTHING, visitor, missing -> {})
                    .run(firstNumber, head.number());
        }
        return head;
    }

    @Override
    public List<String> search(
            Requester reader, AuditQuery query, String afterChain, long afterNumber, Predicate<AuditMatch> matches) {
        admit(reader, READ, "trail read");
        return TrailSearch.run(chains, query, afterChain, afterNumber, matches);
    }

    @Override
    public int exportCase(Requester reader, AuditQuery which, Consumer<String> lines) {
        CaseExport export = new CaseExport(which, network.network());
        admit(reader, READ, "trail read for a case");
        SigningKey key = SigningKey.beside(writer.key().file());
        int records = export.collect(chains, writer.key().known());
        String exporter = reader.identity()
                + Acting.current().map(acting -> " (" + acting.person() + ")").orElse("");
        List<String> file = export.lines(exporter, store.node(), clock.now(), key);
        // Again, since the grant may have gone meanwhile.
        admit(reader, READ, "exported a case of " + records + " records, signed with key " + key.fingerprint());
        file.forEach(lines);
        return records;
    }

    @Override
    public String publicKey() {
        return SigningKey.beside(writer.key().file()).publicPem();
    }

    @Override
    public String rotateKey(Requester by) {
        admit(by, MANAGE, "ordered a new key");
        AuditChain key = writer.key().rotate();
        try {
            // Any commit ends with the record of the change.
            commit(List.of(), List.of());
        } catch (RefusedException e) {
            throw new RefusedException(
                    e.reason(),
                    "the new key is in its file, and is used as soon as the store works: " + e.getMessage());
        }
        return key.fingerprint();
    }

    @Override
    public long archive(Requester by, Instant before) {
        admit(by, MANAGE, "ordered the records before " + before + " to be archived");
        long last = writer.length() - 1;
        long total = 0;
        int moved;
        do {
            moved = archiver.moveOldest(before, last, false);
            total += moved;
        } while (moved > 0);
        return total;
    }

    @Override
    public long keepRestored(Requester by, String node, Iterator<String> lines) {
        this.<Void>await(allowed -> ifGranted(by, RESTORE, allowed, () -> allowed.complete(null)));
        long kept = archiver.keepRestored(node, lines);
        if (kept > 0) {
            admit(by, RESTORE, "kept " + kept + " audit records from a back-up");
        }
        return kept;
    }

    @Override
    public AuditHead head() {
        return head(store.node());
    }

    @Override
    public AuditHead head(String node) {
        return ChainEnd.headOf(store.journal(Store.nameFor(JOURNAL, node)));
    }

    @Override
    public boolean acknowledgeRollback(Tsi by) {
        requireNonNull(by, "by");
        return this.<Boolean>await(result -> acknowledge(by, result));
    }

    private void acknowledge(Tsi by, CompletableFuture<Boolean> result) {
        RollbackWatch rollbacks = writer.rollbacks();
        int seen = rollbacks.noticed();
        Optional<String> alarm = rollbacks.alarm();
        if (alarm.isEmpty()) {
            result.complete(false);
            return;
        }
        AuditEvent event = new AuditEvent(
                AuditEvent.Kind.DONE, Rollback.PERMISSION, by, by, network, "acknowledged " + alarm.get());
        writer.commit(List.of(event), List.of(), false, failure -> {
            if (failure.isPresent()) {
                result.completeExceptionally(failure.get());
            } else if (rollbacks.acknowledge(seen)) {
                thread.await(writer.checkpoint().save(), (unused, fault) -> result.complete(true));
            } else {
                result.completeExceptionally(
                        new RefusedException(Refusal.BUSY, "the store has just gone back again; see ss:health"));
            }
        });
    }

    private <T> T await(Consumer<CompletableFuture<T>> onCoreThread) {
        try {
            Optional<Acting> acting = Acting.current();
            return admission
                    .<T>serve(result -> acting.ifPresentOrElse(
                            person -> person.run(() -> onCoreThread.accept(result)), () -> onCoreThread.accept(result)))
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            throw Faults.asRefusal(e);
        }
    }

    /** Checks the grant, and returns once the act is on record. */
    private void admit(Requester user, Permission permission, String detail) {
        Tsi who = user.identity();
        List<AuditEvent> act = List.of(new AuditEvent(AuditEvent.Kind.DONE, permission, who, who, network, detail));
        this.<Void>await(admitted -> ifGranted(user, permission, admitted, () -> write(act, List.of(), admitted)));
    }

    private void ifGranted(Requester user, Permission permission, CompletableFuture<Void> result, Runnable step) {
        Tsi who = user.identity();
        if (holdsOverAll.test(user, permission)) {
            step.run();
        } else {
            writer.note(new AuditEvent(AuditEvent.Kind.REFUSED, permission, who, who, network, "no grant"));
            result.completeExceptionally(new RefusedException(
                    Refusal.NOT_AUTHORIZED, who + " has no grant " + permission + " over " + network));
        }
    }

    private void commit(List<AuditEvent> events, List<Change> changes) {
        this.<Void>await(written -> write(events, changes, written));
    }

    private void write(List<AuditEvent> events, List<Change> changes, CompletableFuture<Void> written) {
        writer.commit(
                events,
                changes,
                false,
                failure -> failure.ifPresentOrElse(written::completeExceptionally, () -> written.complete(null)));
    }
}
