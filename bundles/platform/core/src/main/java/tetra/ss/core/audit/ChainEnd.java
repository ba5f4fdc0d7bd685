package tetra.ss.core.audit;

import java.util.Optional;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.Rollback;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Journal;

/** What a node needs to go on with its chain. */
record ChainEnd(AuditHead head, AuditChain chain) {
    /** Nothing may be added to the chain. */
    static final class Unusable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final String remedy;

        Unusable(String cause, String remedy) {
            super(cause);
            this.remedy = remedy;
        }

        Problem problem() {
            return Problem.critical(
                    "listening, changes of grants and back-ups are refused, because " + getMessage(), remedy);
        }
    }

    /**
     * Waits for the disk; throws {@link RefusedException} if the store cannot be read, which may pass.
     *
     * @param known where the chain has been. It never goes back: where the store has lost records, the gap must show.
     * @param inUse checked again, since another node may have taken this one's name and begun the chain
     */
    @SuppressWarnings("UnusedException") // the cause could quote a record
    static ChainEnd read(Journal journal, AuditHead known, AuditKey key, Optional<AuditChain> inUse) {
        try {
            AuditHead found = headOf(journal);
            AuditChain chain = inUse.orElseGet(() -> key.load(found.number() == 0));
            if (!began(chain, journal)) {
                throw key.unusable("did not seal this node's trail");
            }
            return new ChainEnd(found.number() >= known.number() ? found : known, chain);
        } catch (IllegalArgumentException e) {
            throw new Unusable(
                    "the first or the last record of this node's audit trail is damaged",
                    "Keep the store as evidence, and check it with tetra-ss audit verify. Then put back a sound copy");
        }
    }

    static AuditHead headOf(Journal journal) {
        return journal.last().map(AuditRecord::parse).map(AuditHead::of).orElse(AuditHead.EMPTY);
    }

    /** Tells whether a key sealed the first record that can be checked. Earlier ones may be lost in a rollback. */
    private static boolean began(AuditChain chain, Journal journal) {
        AuditHead previous = AuditHead.EMPTY;
        for (String line : journal.read(1, 2).values()) {
            AuditRecord record = AuditRecord.parse(line);
            AuditHead sealedOn = Rollback.lostUpTo(record.event()).orElse(previous);
            if (sealedOn.number() + 1 == record.number()) {
                return chain.next(sealedOn, record.time(), record.event()).equals(record);
            }
            previous = AuditHead.of(record);
        }
        return true;
    }
}
