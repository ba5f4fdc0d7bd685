package tetra.ss.core.audit;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.KeyChange;
import tetra.ss.api.audit.Rollback;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Journal;

/** What a node needs to go on with its chain. */
record ChainEnd(AuditHead head, AuditChain chain) {
    private static final int MAX_LOOKED_BACK = 100;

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
            if (inUse.isEmpty()) {
                key.load(found.number() == 0);
            }
            AuditChain stored = keyAfter(journal, found, key).orElseGet(() -> inUse.orElseGet(key::current));
            return found.number() >= known.number()
                    ? new ChainEnd(found, stored)
                    : new ChainEnd(known, inUse.orElse(stored));
        } catch (IllegalArgumentException e) {
            throw new Unusable(
                    "the last record of this node's audit trail is damaged",
                    "Keep the store as evidence, and check it with tetra-ss audit verify. Then put back a sound copy");
        }
    }

    static AuditHead headOf(Journal journal) {
        return journal.last().map(AuditRecord::parse).map(AuditHead::of).orElse(AuditHead.EMPTY);
    }

    /**
     * Returns the key that the stored chain is at, or nothing if no record can be checked. It looks past a few edited
     * records, which are for an auditor to find and must not stop the trail.
     */
    private static Optional<AuditChain> keyAfter(Journal journal, AuditHead end, AuditKey key) {
        NavigableMap<Long, String> last =
                journal.read(Math.max(1, end.number() - MAX_LOOKED_BACK), MAX_LOOKED_BACK + 1);
        boolean anyChecked = false;
        for (Map.Entry<Long, String> line : last.descendingMap().entrySet()) {
            Optional<AuditEvent> event = SealCheck.parse(line.getValue()).map(AuditRecord::event);
            Optional<String> previous = event.flatMap(Rollback::lostUpTo)
                    .map(AuditHead::seal)
                    .or(() -> line.getKey() == 1
                            ? Optional.of(AuditHead.EMPTY.seal())
                            : Optional.ofNullable(last.get(line.getKey() - 1)).map(SealCheck::sealOf));
            anyChecked |= previous.isPresent();
            Optional<AuditChain> sealer = previous.flatMap(seal -> key.known().stream()
                    .filter(one -> one.seals(seal, line.getValue()))
                    .findAny());
            if (sealer.isPresent()) {
                return event.flatMap(KeyChange::nextKey)
                        .map(next -> key.known().stream()
                                .filter(one -> one.fingerprint().equals(next))
                                .findAny()
                                .orElseThrow(() -> key.unusable("was retired, and replaced by key " + next)))
                        .or(() -> sealer);
            }
        }
        if (anyChecked) {
            throw key.unusable("did not seal this node's trail");
        }
        return Optional.empty();
    }
}
