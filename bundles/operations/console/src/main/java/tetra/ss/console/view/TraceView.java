package tetra.ss.console.view;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.operations.TraceField;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.identity.Tsi;

/** A live trace for one page, of the identities in the parameter {@code about}, or of all. Not thread-safe. */
public final class TraceView implements AutoCloseable {
    /** The page keeps no more than this, so of a larger batch only the end is sent. */
    private static final int MAX_IN_BATCH = 500;

    /** Core's thread compares every message with each of them. */
    private static final int MAX_IDENTITIES = 50;

    private final PageRequest request;
    private final List<Tsi> about;
    private final Trace trace;
    private long dropped;

    /**
     * What has happened since the last batch.
     *
     * @param about the filter, written as {@link Arrow#identities} are
     * @param missed how many messages came too fast to be shown
     */
    public record Batch(List<String> about, long missed, List<Arrow> messages) {}

    /** A {@link TraceMessage}, with its identities written out. */
    public record Arrow(
            Instant time,
            TraceMessage.End from,
            TraceMessage.End to,
            List<String> identities,
            String title,
            String bits,
            List<TraceField> fields,
            boolean confidential) {}

    public TraceView(PageRequest request) {
        this.request = request;
        about = request.identities("about");
        if (about.size() > MAX_IDENTITIES) {
            throw new RefusedException(Refusal.INVALID, "a chart follows at most " + MAX_IDENTITIES + " identities");
        }
        trace = request.need(Monitor.class, "Core").trace(request.user(), IdentityRange.covering(about));
    }

    /** Waits at most so long for a message. Empty means that the trace has ended. */
    public Optional<Batch> next(Duration wait) throws InterruptedException {
        List<TraceMessage> taken = trace.take(wait);
        if (taken.isEmpty() && !trace.isOpen()) {
            return Optional.empty();
        }
        int skipped = Math.max(0, taken.size() - MAX_IN_BATCH);
        long droppedBefore = dropped;
        dropped = trace.dropped();
        return Optional.of(new Batch(
                about.stream().map(request::show).toList(),
                dropped - droppedBefore + skipped,
                taken.stream().skip(skipped).map(this::arrow).toList()));
    }

    @Override
    public void close() {
        trace.close();
    }

    private Arrow arrow(TraceMessage message) {
        return new Arrow(
                message.time(),
                message.from(),
                message.to(),
                message.identities().stream().map(request::show).toList(),
                message.title(),
                message.bits(),
                message.fields(),
                message.confidential());
    }
}
