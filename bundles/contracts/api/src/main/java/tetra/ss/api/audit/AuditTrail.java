package tetra.ss.api.audit;

import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.Requester;

/** Reads the audit trail. Thread-safe. Both methods wait for the disk, so never call them from a service's hook. */
@ProviderType
public interface AuditTrail {
    /** What a reader needs, over the whole of this network. */
    Permission READ = new Permission("audit.read");

    /**
     * Records that the trail is being read, then passes on each record's {@link AuditRecord#line}, oldest first.
     *
     * @return the head of what was passed on
     * @throws RefusedException if the reader has no grant, or the trail cannot be read or written
     */
    AuditHead read(Requester reader, Consumer<String> lines);

    /**
     * Returns where the trail ends on disk. It names nobody, so it needs no grant.
     *
     * @throws RefusedException if the trail cannot be read
     */
    AuditHead head();
}
