package tetra.ss.api.handover;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.listening.Session;

/**
 * What a core leaves to its successor. It holds no class of core. Immutable: nobody changes the arrays.
 *
 * @param parts by name. A long one comes in pieces, of which the first begins with its format number. Only core reads them.
 * @param listening what must be ended if no successor takes the parts
 * @param unwritten the audit records that the store has not confirmed, in order
 */
public record CoreState(Map<String, byte[]> parts, List<OpenListening> listening, List<Note> unwritten, Terms terms) {
    /**
     * How to wait for the successor, and how to write records without one. Immutable.
     *
     * @param waitMillis how long listening may go on without a core
     * @param switchReportsCalls whether the switch tells each core that it connects to of its running calls
     * @param auditHead where this node's chain ended
     */
    public record Terms(int waitMillis, boolean switchReportsCalls, String auditKeyFile, AuditHead auditHead) {}

    /**
     * An audit record before it is sealed. Immutable.
     *
     * @param writtenUpTo if the chain has this head, a commit that seemed to fail has written the record after all
     */
    public record Note(Instant time, AuditEvent event, Optional<AuditHead> writtenUpTo) {
        /** Makes one that is certainly not written. */
        public Note(Instant time, AuditEvent event) {
            this(time, event, Optional.empty());
        }
    }

    /**
     * Listening that has a start on record, and no end. Immutable.
     *
     * @param session what the switch must undo; empty for a consent that another network was given
     * @param ends the records of its end, each with the time of its start. The duration and the reason are still to be
     *     added to the detail.
     */
    public record OpenListening(Optional<Session> session, List<Note> ends) {
        public OpenListening {
            ends = List.copyOf(ends);
        }
    }

    public CoreState {
        parts = Map.copyOf(parts);
        listening = List.copyOf(listening);
        unwritten = List.copyOf(unwritten);
    }

    /** Names nobody, so that one that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return "state of " + parts.keySet();
    }
}
