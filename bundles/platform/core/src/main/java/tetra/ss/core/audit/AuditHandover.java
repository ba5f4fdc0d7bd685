package tetra.ss.core.audit;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.handover.CoreState;

/** Takes the records that are not yet in the store from one core to the next. */
public final class AuditHandover {
    private final AuditWriter writer;

    public AuditHandover(AuditWriter writer) {
        this.writer = writer;
    }

    /** Records the counts of refusals so far, on core's thread. */
    public void flush() {
        writer.tally.flush();
    }

    /** Returns the notes that the store has not confirmed, once core's thread has ended. */
    public List<CoreState.Note> unwritten() {
        AuditBatch uncertain = writer.doubt == null ? writer.writing : writer.doubt;
        return Stream.concat(Stream.ofNullable(uncertain).flatMap(AuditBatch::notes), writer.waiting.notes())
                .toList();
    }

    public AuditHead head() {
        return writer.checkpoint().head();
    }

    public Path keyFile() {
        return writer.key.file();
    }

    /** Writes, on core's thread, a record that an earlier core could not. */
    public void note(CoreState.Note note) {
        writer.waiting.add(new AuditQueue.Entry(note.time(), List.of(note.event()), List.of(), false, null));
        writer.write();
    }
}
