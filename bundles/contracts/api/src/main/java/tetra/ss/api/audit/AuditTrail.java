package tetra.ss.api.audit;

import java.util.List;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Tsi;

/**
 * Reads the audit trail, in which each node has a chain of its own. Thread-safe. The methods wait for the disk, so never
 * call them from a service's hook. They throw {@link RefusedException} if the store cannot be read.
 */
@ProviderType
public interface AuditTrail {
    /** What a reader needs, over the whole of this network. */
    Permission READ = new Permission("audit.read");

    /** The journal of a chain, before {@link Store#nameFor}. */
    String JOURNAL = "audit";

    /** Returns the nodes that have a chain, this one first. */
    List<String> nodes();

    /**
     * Records that the trail is being read, then passes on each {@link AuditRecord#line} of this node's chain, oldest
     * first.
     *
     * @return the head of what was passed on
     * @throws RefusedException if the reader has no grant, or the trail cannot be read or written
     */
    AuditHead read(Requester reader, Consumer<String> lines);

    /**
     * Likewise for so many records of any node's chain, from a number on. The reading is recorded in this node's.
     *
     * @return the head of that chain
     */
    AuditHead read(Requester reader, String node, long firstNumber, long most, Consumer<String> lines);

    /** Returns where this node's chain ends on disk. It names nobody, so it needs no grant. */
    AuditHead head();

    /** Likewise for any node's. */
    AuditHead head(String node);

    /**
     * Ends this node's alarm about a store that went back in time, and records who did so. Whoever can reach this method
     * is trusted, as with grants.
     *
     * @return false if there was nothing to acknowledge
     * @throws RefusedException if it cannot be recorded
     */
    default boolean acknowledgeRollback(Tsi by) {
        return false;
    }
}
