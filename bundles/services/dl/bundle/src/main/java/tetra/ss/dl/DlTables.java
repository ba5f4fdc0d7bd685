package tetra.ss.dl;

import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.codec.identity.Tsi;

/** Has watches restored from a back-up, each with its audit record and within the licence's limit. */
@Component(immediate = true)
public final class DlTables implements Restorable {
    private final ServiceContext context;

    @Activate
    public DlTables(@Reference ServiceRuntime runtime) {
        context = runtime.contextOf(Dl.NAME);
    }

    @Override
    public String service() {
        return Dl.NAME;
    }

    @Override
    public Set<String> tables() {
        return Set.of(WatchTable.NAME);
    }

    @Override
    public Optional<Tsi> partyOf(String table, long key, byte[] value) {
        return Optional.of(StoredWatch.read(key, value).target());
    }

    @Override
    public int mostRows(String table) {
        return Watches.limit(context);
    }

    @Override
    public Optional<AuditEvent> recordOfSetting(Tsi by, String table, long key, byte[] value) {
        StoredWatch stored = StoredWatch.read(key, value);
        String detail = "watch on " + Watches.words(stored.watch().traffic()) + ": restored from a back-up";
        return Optional.of(event(AuditEvent.Kind.STARTED, by, stored, detail));
    }

    @Override
    public Optional<AuditEvent> recordOfRemoving(Tsi by, String table, long key, byte[] value) {
        return Optional.of(
                event(AuditEvent.Kind.ENDED, by, StoredWatch.read(key, value), "watch: not in the restored back-up"));
    }

    private static AuditEvent event(AuditEvent.Kind kind, Tsi by, StoredWatch stored, String detail) {
        AuditEvent own = stored.access().event(kind, detail);
        return new AuditEvent(kind, own.permission(), by, own.holder(), own.target(), detail);
    }
}
