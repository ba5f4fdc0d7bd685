package tetra.ss.api.audit;

import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.Refusal;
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

    /** What it takes to change the key and to archive, over the whole of this network. */
    Permission MANAGE = new Permission("audit.manage");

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

    /**
     * Records that the trail is being read, then passes on the records that match, archived and restored ones too. They
     * come chain by chain in the order of the chains' names, and by rising number.
     *
     * @param afterChain with {@code afterNumber}, the last match of the page before; empty to start at the beginning
     * @param matches returns whether to go on
     * @return what could not be searched, in words for the reader, who must be shown it
     * @throws RefusedException as {@link #read} does
     */
    default List<String> search(
            Requester reader, AuditQuery query, String afterChain, long afterNumber, Predicate<AuditMatch> matches) {
        throw tooOld();
    }

    /**
     * Passes on the lines of a signed {@link CaseFile}, which shows no target but the case's own. It needs {@link #READ},
     * and is recorded. It checks every seal of the trail first, which takes seconds for each million records.
     *
     * @param which an identity, a reference, a period or several of them, and no other condition
     * @return how many records the case has
     * @throws RefusedException before the first line, as {@link #read} does, or if the case is too large
     */
    default int exportCase(Requester reader, AuditQuery which, Consumer<String> lines) {
        throw tooOld();
    }

    /** Returns, in PEM, the public key that verifies this node's cases. It needs no grant. */
    default String publicKey() {
        throw tooOld();
    }

    /**
     * Has this node seal with a new key, and keeps the old one beside it. It needs {@link #MANAGE}.
     *
     * @return the new key's {@link AuditChain#fingerprint}
     */
    default String rotateKey(Requester by) {
        throw tooOld();
    }

    /**
     * Moves this node's records from before a moment into its archive folder. Each leaves the store only when its file
     * is on disk and has been read back. It needs {@link #MANAGE}.
     *
     * @return how many were moved
     */
    default long archive(Requester by, Instant before) {
        throw tooOld();
    }

    /**
     * Keeps the records of a back-up that this node does not have, so that searches find them. They never become part of
     * a running node's chain. It needs {@code store.restore}.
     *
     * @param lines one node's {@link AuditRecord#line lines}, oldest first
     * @return how many were new
     */
    default long keepRestored(Requester by, String node, Iterator<String> lines) {
        return 0;
    }

    private static RefusedException tooOld() {
        return new RefusedException(Refusal.FAILED, "this version of core cannot do that");
    }
}
