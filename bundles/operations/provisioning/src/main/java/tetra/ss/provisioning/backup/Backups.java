package tetra.ss.provisioning.backup;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.HeapBudget;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;
import tetra.ss.provisioning.files.InputFile;
import tetra.ss.provisioning.files.OperatorFiles;
import tetra.ss.provisioning.rows.GrantRows;
import tetra.ss.provisioning.rows.LargeJobs;
import tetra.ss.provisioning.rows.Stages;

/** Backs up and restores while the switch runs. Thread-safe. Both wait, and throw {@link RefusedException}. */
@Component(service = Backups.class)
public final class Backups {
    /** Over the whole network. A back-up holds the trail, so it needs {@link AuditTrail#READ} too. */
    public static final Permission BACKUP = new Permission("store.backup");

    /** Over the whole network. It is as strong as all grants together, since a back-up can hold any. */
    public static final Permission RESTORE = new Permission("store.restore");

    private static final int MAX_MEBIBYTES = 64 << 10;
    private static final int SNAPSHOT_ATTEMPTS = 10;

    private final Mni home;
    private final Store store;
    private final Grants grants;
    private final ServiceRuntime runtime;
    private final SwitchClock clock;
    private final GrantRows grantRows;
    private final List<Restorable> registered = new CopyOnWriteArrayList<>();
    private volatile LargeJobs jobs = new LargeJobs();
    private volatile @Nullable AuditTrail trail;

    @Activate
    public Backups(
            @Reference Directory directory,
            @Reference Store store,
            @Reference Grants grants,
            @Reference ServiceRuntime runtime,
            @Reference(cardinality = ReferenceCardinality.OPTIONAL) @Nullable SwitchClock clock) {
        home = directory.network();
        this.store = store;
        this.grants = grants;
        this.runtime = runtime;
        this.clock = clock == null ? SwitchClock.SYSTEM : clock;
        grantRows = new GrantRows(grants, home, this.clock::now);
    }

    @Reference
    public void setTrail(AuditTrail cores) {
        trail = cores;
    }

    @Reference
    public void setJobs(LargeJobs shared) {
        jobs = shared;
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    public void addOwner(Restorable owner) {
        registered.add(owner);
    }

    public void removeOwner(Restorable owner) {
        registered.remove(owner);
    }

    /** Writes a new file, which appears only after its audit record, and says what it holds. */
    public String backUp(Requester user, Path file) {
        require(user, BACKUP);
        require(user, AuditTrail.READ);
        return OperatorFiles.create(file, out -> {
            MessageDigest sha = sha256();
            BackupWriter writer = new BackupWriter(new DigestOutputStream(out, sha));
            Instant made = clock.now().truncatedTo(ChronoUnit.SECONDS);
            List<Grant> held = addSnapshot(writer).stream()
                    .filter(grant -> grant.holdsAt(made))
                    .toList();
            writer.addGrants(held, grantRows);
            long rows = writer.finish(home, made, tablesOf(owners()));
            String digest = HexFormat.of().formatHex(sha.digest());
            record(event(AuditEvent.Kind.DONE, BACKUP, user, "made a back-up, SHA-256 " + digest));
            return "backed up " + rows + " rows, " + held.size() + " grants and the audit trail\nSHA-256 " + digest;
        });
    }

    /** Makes definitions, watches and grants what a back-up has, all or nothing, and says what changed. */
    public String restore(Requester user, Path file, boolean dryRun) {
        require(user, RESTORE);
        return jobs.runAlone("restore", () -> {
            owners().forEach(Backups::awaitSettled);
            // The first pass keeps no rows, so that a file of any size is measured without filling the heap.
            Plan counted = plan(user, file, false);
            if (dryRun) {
                return "dry run of " + counted.summary();
            }
            // First, since the restore may take the operator's own grant away.
            String records = keepRecords(user, file);
            Plan plan = plan(user, file, true);
            commit(user, plan.batch(), plan.references());
            plan.tables()
                    .forEachService((service, parties) -> runtime.contextOf(service)
                            .bulk(user, Action.DEFINITION)
                            .profilesChanged(parties));
            return "restored " + plan.summary() + records;
        });
    }

    /** Makes the back-up's audit records searchable. A failure here must not stop a recovery. */
    private String keepRecords(Requester user, Path file) {
        AuditTrail keeper = trail;
        if (keeper == null) {
            return "";
        }
        try (BackupFile backup = new BackupFile(file)) {
            long kept = 0;
            for (String node : backup.manifest().heads().keySet()) {
                kept += backup.chain(node, lines -> keeper.keepRestored(user, node, lines));
            }
            return kept == 0
                    ? ""
                    : "\naudit trail: " + kept + " records that this node did not have can now be searched";
        } catch (IOException | UncheckedIOException | RefusedException | IllegalArgumentException e) {
            return "\nwarning: the back-up's audit records cannot be searched: " + e.getMessage();
        }
    }

    private static void awaitSettled(Restorable owner) {
        // A copy, so that giving up does not complete the owner's own stage.
        if (!Stages.await(owner.settled().toCompletableFuture().copy().completeOnTimeout(false, 1, TimeUnit.MINUTES))) {
            throw new RefusedException(
                    Refusal.BUSY,
                    "nothing was restored: " + owner.service() + " is still changing its tables; restore again later");
        }
    }

    private record Plan(TableChanges tables, GrantBatch batch, List<String> references, String summary) {}

    private Plan plan(Requester user, Path file, boolean keepRows) {
        HeapBudget budget = store.budget(Runtime.getRuntime().maxMemory());
        TableChanges tables = new TableChanges(store, user.identity(), home, budget, keepRows);
        String nothing = "nothing was restored from " + OperatorFiles.show(file) + ": ";
        try {
            InputFile input = new InputFile(file, MAX_MEBIBYTES);
            try (BackupFile backup = new BackupFile(file)) {
                Manifest manifest = backup.manifest();
                compareTables(backup, tables);
                budget.check();
                RestorePlan plan = new RestorePlan(manifest, grantRows, tables);
                plan.compareGrants(backup.grants(grantRows, budget), grants.list(), clock.now());
                String digest = digestOf(input);
                input.checkUnchanged();
                return new Plan(
                        tables,
                        plan.batch(digest, detail -> event(AuditEvent.Kind.DONE, RESTORE, user, detail)),
                        plan.references(),
                        "the back-up of " + manifest.made() + "\n" + String.join("\n", plan.summary()));
            }
        } catch (IllegalArgumentException e) {
            throw new RefusedException(Refusal.INVALID, nothing + e.getMessage());
        } catch (RefusedException e) {
            throw new RefusedException(e.reason(), nothing + e.getMessage());
        } catch (IOException | UncheckedIOException e) {
            throw new RefusedException(Refusal.FAILED, nothing + OperatorFiles.describe(e));
        } catch (OutOfMemoryError e) {
            throw new RefusedException(Refusal.BUSY, nothing + OperatorFiles.OUT_OF_MEMORY);
        } catch (LinkageError e) {
            throw new RefusedException(Refusal.FAILED, nothing + "a service was updated meanwhile; restore again");
        }
    }

    private void compareTables(BackupFile backup, TableChanges tables) throws IOException {
        Manifest manifest = backup.manifest();
        if (!manifest.network().equals(home)) {
            throw new IllegalArgumentException("it is of network " + manifest.network() + ", and this is " + home);
        }
        List<Restorable> owners = owners();
        try (Snapshot now = store.snapshot()) {
            SortedSet<String> orphans = new TreeSet<>(manifest.claimed());
            orphans.removeAll(tablesOf(owners));
            orphans.removeIf(table -> backup.isEmpty(table) && !now.tableNames().contains(table));
            if (!orphans.isEmpty()) {
                throw new IllegalArgumentException("no running service restores "
                        + Printable.escape(String.join(", ", orphans)) + "; start it first");
            }
            for (Restorable owner : owners) {
                for (String table : new TreeSet<>(owner.tables())) {
                    tables.compare(owner, table, now, backup);
                }
            }
        }
        if (!owners.equals(owners())) {
            throw new RefusedException(Refusal.FAILED, "a service was updated meanwhile; restore again");
        }
    }

    private void commit(Requester user, GrantBatch batch, List<String> references) {
        try (Store.Prepared rows = store.prepare(batch.changes())) {
            // Again, since reading and preparing a large file takes a while.
            require(user, RESTORE);
            Stages.await(grants.apply(
                    user.identity(),
                    new GrantBatch(batch.source(), batch.give(), batch.revoke(), batch.events(), List.of(rows)),
                    references));
        } catch (RefusedException e) {
            throw e.reason() == Refusal.FAILED
                    ? e
                    : new RefusedException(e.reason(), "nothing was restored: " + e.getMessage());
        }
    }

    /** Returns the grants of the snapshot's moment. Only their book can read them, so it is asked before and after. */
    private List<Grant> addSnapshot(BackupWriter writer) throws IOException {
        for (int attempt = 0; attempt < SNAPSHOT_ATTEMPTS; attempt++) {
            List<Grant> held = grants.list();
            try (Snapshot snapshot = store.snapshot()) {
                if (held.equals(grants.list())) {
                    writer.add(snapshot);
                    return held;
                }
            }
        }
        throw new RefusedException(Refusal.BUSY, "the grants keep changing; back up again");
    }

    private List<Restorable> owners() {
        Map<String, Restorable> latest = new TreeMap<>();
        registered.forEach(owner -> latest.put(owner.service(), owner));
        // Nothing may reach the grants or the state of the trail behind core's back.
        latest.remove("core");
        return List.copyOf(latest.values());
    }

    private static Set<String> tablesOf(List<Restorable> owners) {
        return owners.stream()
                .flatMap(owner -> owner.tables().stream().map(table -> TableChanges.fullName(owner, table)))
                .collect(Collectors.toSet());
    }

    private void require(Requester user, Permission permission) {
        if (Stages.await(grants.permits(user, permission, IdentityRange.allOf(home)))) {
            return;
        }
        try {
            record(event(AuditEvent.Kind.REFUSED, permission, user, "no grant"));
        } catch (RefusedException expected) {
            // The refusal stands, whether or not the trail can be written.
        }
        throw new RefusedException(
                Refusal.NOT_AUTHORIZED,
                user.identity() + " has no grant " + permission + " over " + IdentityRange.allOf(home));
    }

    private void record(AuditEvent event) {
        Stages.await(grants.apply(
                event.actor(), new GrantBatch("a back-up", List.of(), Set.of(), List.of(event), List.of())));
    }

    private AuditEvent event(AuditEvent.Kind kind, Permission permission, Requester user, String detail) {
        return new AuditEvent(kind, permission, user.identity(), user.identity(), IdentityRange.allOf(home), detail);
    }

    private static String digestOf(InputFile file) throws IOException {
        MessageDigest sha = sha256();
        try (InputStream in = new DigestInputStream(file.open(), sha)) {
            in.transferTo(OutputStream.nullOutputStream());
        }
        return HexFormat.of().formatHex(sha.digest());
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
