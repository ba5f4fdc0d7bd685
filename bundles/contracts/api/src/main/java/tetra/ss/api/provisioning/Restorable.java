package tetra.ss.api.provisioning;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;

/**
 * A whiteboard: a service registers this to have its tables put back by a restore. Every table is backed up, but none
 * is restored without its owner's word, since only the owner knows what it can read and what must be audited. The
 * service learns of a restore through {@code storeChanged}. Where two name one service, the later one is in charge.
 *
 * <p>The same registration lets {@link Subscribers} show and remove what the service holds for one user or group. A
 * {@link Holding} needs the grant {@code NAME.manage} over its owner.
 *
 * <p>Thread-safe: the methods run on the thread of whoever restores. Whatever they throw refuses the whole restore.
 * The rows come in no stated order.
 */
@ConsumerType
public interface Restorable {
    /** Returns the name in the service's descriptor. */
    String service();

    /** Returns the tables to restore, by the names that {@link ServiceContext#table} takes. */
    Set<String> tables();

    /**
     * Reads a row, throwing if this version could not use it.
     *
     * @return whom it is about, if anyone. Rows about visitors are left as they are, and a migrated user whose row
     *     changes has their profile sent again.
     */
    Optional<Tsi> partyOf(String table, long key, byte[] value);

    /**
     * Tells whether each row is whole by itself, and needs no audit record. A restore then simply overwrites one that
     * changes while it runs, which is quicker than checking each and failing as busy.
     */
    default boolean rowsStandAlone() {
        return false;
    }

    /**
     * Completes when the service has no changes of its own left to make, which would undo a restore. A restore waits for
     * that before it compares the tables, and is refused as busy if the result is false or takes a minute.
     */
    default CompletionStage<Boolean> settled() {
        return CompletableFuture.completedFuture(true);
    }

    /** Returns how many rows a table may have, where a licence limits that. */
    default int mostRows(String table) {
        return Integer.MAX_VALUE;
    }

    /** Returns the audit record that must share the commit in which a row is set to this value. */
    default Optional<AuditEvent> recordOfSetting(Tsi by, String table, long key, byte[] value) {
        return Optional.empty();
    }

    /** Likewise for a row that has this value and is removed. */
    default Optional<AuditEvent> recordOfRemoving(Tsi by, String table, long key, byte[] value) {
        return Optional.empty();
    }

    /** Returns a party's own settings and those of others that name it, but no watch; or empty, if it cannot tell. */
    default Optional<List<Holding>> holdings(Tsi party) {
        return Optional.empty();
    }

    /** Says in an operator's words why the service may not do for a party what one would expect. */
    default List<String> remarks(Tsi party) {
        return List.of();
    }

    /** Tells whether the service keeps {@link #watches}, and so has grants to listen in place of {@code NAME.manage}. */
    default boolean keepsWatches() {
        return false;
    }

    /** Returns the stored watches, lazily. */
    default Stream<HeldWatch> watches() {
        return Stream.empty();
    }
}
