package tetra.ss.provisioning;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.provisioning.RowSource;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;
import tetra.ss.provisioning.csv.CsvWriter;
import tetra.ss.provisioning.files.InputFile;
import tetra.ss.provisioning.files.OperatorFiles;
import tetra.ss.provisioning.rows.FileImport;
import tetra.ss.provisioning.rows.GrantRows;
import tetra.ss.provisioning.rows.LargeJobs;

/** Imports and exports whatever kinds of row are registered, and the grants. */
@Component(service = Provisioning.class)
public final class Provisioner implements Provisioning {
    private static final int MAX_MEBIBYTES = 512;

    private final Mni home;
    private final GrantRows grantRows;
    private final List<RowSource> sources = new CopyOnWriteArrayList<>();

    private volatile LargeJobs jobs = new LargeJobs();

    @Activate
    public Provisioner(
            @Reference Directory directory,
            @Reference Grants grants,
            @Reference(cardinality = ReferenceCardinality.OPTIONAL) @Nullable SwitchClock clock) {
        home = directory.network();
        grantRows = new GrantRows(grants, home, (clock == null ? SwitchClock.SYSTEM : clock)::now);
    }

    @Reference
    public void setJobs(LargeJobs shared) {
        jobs = shared;
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    public void addSource(RowSource source) {
        sources.add(source);
    }

    public void removeSource(RowSource source) {
        sources.remove(source);
    }

    @Override
    public SortedSet<String> kinds() {
        return new TreeSet<>(offered().keySet());
    }

    @Override
    public Report importRows(Requester user, String name, Path file, Options options) {
        return importRows(user, name, file, options, Hints.NONE);
    }

    @Override
    public Report importRows(Requester user, String name, Path file, Options options, Hints hints) {
        RowKind kind = kind(name);
        return jobs.runAlone("import", () -> importRows(user, kind, file, options, hints));
    }

    private Report importRows(Requester user, RowKind kind, Path file, Options options, Hints hints) {
        try (RowKind.Import job = kind.beginImport(user)) {
            Report report = check(kind, job, file, options, hints);
            if (!options.dryRun()) {
                if (report.changed() >= FileImport.ROWS_PER_PROGRESS) {
                    options.progress().accept("storing " + report.changed() + " changes");
                }
                job.commit();
            }
            return report;
        }
    }

    @Override
    public int exportRows(Requester user, String name, Appendable out) {
        RowKind kind = kind(name);
        try {
            CsvWriter writer =
                    new CsvWriter(out, kind instanceof GrantRows rows ? rows.exportedColumns() : kind.columns());
            kind.export(user, writer::write);
            return writer.rows();
        } catch (UncheckedIOException e) {
            throw new RefusedException(Refusal.FAILED, "cannot write the export: " + OperatorFiles.describe(e));
        } catch (LinkageError e) {
            throw new RefusedException(Refusal.FAILED, "the service was updated meanwhile; export again");
        }
    }

    private Report check(RowKind kind, RowKind.Import job, Path file, Options options, Hints hints) {
        String nothing = "nothing was imported from " + OperatorFiles.show(file) + ":";
        try {
            InputFile input = new InputFile(file, MAX_MEBIBYTES);
            Report report = new FileImport(home, options, hints, kind.columns(), job).check(file, input::open);
            input.checkUnchanged();
            // The version that is now in charge may not read what the old one has prepared.
            if (kind.equals(offered().get(kind.name()))) {
                return report;
            }
        } catch (IllegalArgumentException e) {
            String cause = String.valueOf(e.getMessage());
            throw new RefusedException(Refusal.INVALID, nothing + (cause.contains("\n") ? "\n" : " ") + cause);
        } catch (RefusedException e) {
            throw new RefusedException(e.reason(), nothing + " " + e.getMessage());
        } catch (IOException e) {
            throw new RefusedException(Refusal.FAILED, nothing + " " + OperatorFiles.describe(e));
        } catch (OutOfMemoryError e) {
            throw new RefusedException(Refusal.BUSY, nothing + " " + OperatorFiles.OUT_OF_MEMORY);
        } catch (LinkageError expected) {
            // An updated bundle's old classes can no longer be loaded.
        }
        throw new RefusedException(
                Refusal.FAILED, nothing + " the service was stopped or updated meanwhile; import again");
    }

    private RowKind kind(String name) {
        RowKind kind = offered().get(name.toLowerCase(Locale.ROOT));
        if (kind == null) {
            throw new RefusedException(
                    Refusal.INVALID,
                    "no running service offers " + Printable.excerpt(name) + "; the kinds are "
                            + String.join(", ", kinds()));
        }
        return kind;
    }

    private Map<String, RowKind> offered() {
        Map<String, RowKind> kinds = new HashMap<>();
        sources.forEach(source -> source.rowKinds().forEach(kind -> kinds.put(kind.name(), kind)));
        kinds.put(grantRows.name(), grantRows);
        return kinds;
    }
}
