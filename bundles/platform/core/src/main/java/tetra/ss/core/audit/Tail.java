package tetra.ss.core.audit;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Journal;

/**
 * What a node needs to go on with its chain.
 *
 * @param chain null if the trail is damaged or the key is not its own, so that nothing may be added
 */
record Tail(AuditHead head, @Nullable AuditChain chain) {
    private static final Logger LOG = LoggerFactory.getLogger(Tail.class);

    /** Waits for the disk; throws {@link RefusedException} if the store cannot be read, which may pass. */
    static Tail open(Journal journal, Path keyFile) {
        AuditHead head = AuditHead.EMPTY;
        try {
            head = headOf(journal);
            AuditChain chain = AuditKey.load(keyFile, head.number() == 0);
            if (!began(chain, journal)) {
                throw new IllegalArgumentException("the key did not seal this trail");
            }
            return new Tail(head, chain);
        } catch (IOException | IllegalArgumentException e) {
            LOG.error(
                    "Listening and changes of grants are refused: the audit trail is damaged, or {} is not its key ({})",
                    keyFile,
                    e.getClass().getSimpleName());
            return new Tail(head, null);
        }
    }

    static AuditHead headOf(Journal journal) {
        return journal.last().map(AuditRecord::parse).map(AuditHead::of).orElse(AuditHead.EMPTY);
    }

    /** Reads it again. While this node was cut off, another may have taken its name and begun the chain. */
    Tail reread(Journal journal) {
        Tail found = advancedTo(headOf(journal));
        if (chain == null || began(chain, journal)) {
            return found;
        }
        LOG.error(
                "Listening and changes of grants are refused: a node with this name and another key began the audit trail");
        return new Tail(found.head, null);
    }

    /** Never goes back: where the database has lost records, the gap must show. */
    Tail advancedTo(AuditHead found) {
        return found.number() > head.number() ? new Tail(found, chain) : this;
    }

    /** Tells whether a key sealed the first record, if there is one. */
    private static boolean began(AuditChain chain, Journal journal) {
        return journal.read(1, 1).values().stream()
                .map(AuditRecord::parse)
                .allMatch(first ->
                        chain.next(AuditHead.EMPTY, first.time(), first.event()).equals(first));
    }
}
