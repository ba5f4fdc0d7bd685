package tetra.ss.console.view;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.operations.TraceField;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/**
 * A live trace for one page, of the identities and ranges in the parameter {@code about}, or of all. The parameter
 * {@code shown} lists the identities that the page's chart has already. Not thread-safe.
 */
public final class TraceView implements AutoCloseable {
    /** The page keeps no more than this, so of a larger batch only the end is sent. */
    private static final int MAX_IN_BATCH = 500;

    /** Core's thread compares every message with each of them. */
    private static final int MAX_RANGES = 50;

    private static final Pattern SEPARATOR = Pattern.compile("[\\s,]+");

    private final PageRequest request;
    private final List<IdentityRange> about;
    private final Trace trace;
    private Optional<Filter> untold;
    private long dropped;

    /**
     * What has happened since the last batch.
     *
     * @param about the filter, written as {@link Arrow#identities} are
     * @param missed the sum of {@code skipped} and {@code dropped}
     * @param filter only in the first
     * @param skipped how many messages before these came too fast to be shown
     * @param dropped how many after these were lost
     */
    public record Batch(
            List<String> about,
            long missed,
            Optional<Filter> filter,
            long skipped,
            List<Arrow> messages,
            long dropped) {}

    /**
     * What core has made of the filter.
     *
     * @param outside those of the chart's identities that it does not keep
     * @param everyGroup whether it is too wide to have its groups looked up
     */
    public record Filter(List<String> outside, boolean everyGroup) {}

    /**
     * A {@link TraceMessage}, with its identities written out.
     *
     * @param call 0 outside a call
     * @param refusal empty unless it is one
     */
    public record Arrow(
            Instant time,
            TraceMessage.End from,
            TraceMessage.End to,
            long call,
            List<String> identities,
            String title,
            String refusal,
            String bits,
            List<TraceField> fields,
            boolean confidential) {}

    public TraceView(PageRequest request) {
        this.request = request;
        about = list("about", text -> IdentityRange.parse(text, request.network()));
        List<Tsi> shown = list("shown", text -> Tsi.parse(text, request.network()));
        if (about.size() > MAX_RANGES) {
            throw new RefusedException(
                    Refusal.INVALID, "a chart follows at most " + MAX_RANGES + " identities or ranges");
        }
        trace = request.need(Monitor.class, "Core").trace(request.user(), about);
        try {
            untold = Optional.of(new Filter(
                    shown.stream()
                            .filter(party -> !trace.keeps(party))
                            .map(request::show)
                            .toList(),
                    about.stream().mapToLong(range -> range.asList().size()).sum() > Trace.MAX_MEMBERS));
        } catch (RuntimeException e) {
            trace.close();
            throw e;
        }
    }

    /** Waits at most so long for a message. Empty means that the trace has ended. */
    public Optional<Batch> next(Duration wait) throws InterruptedException {
        List<TraceMessage> taken = trace.take(wait);
        if (taken.isEmpty() && !trace.isOpen()) {
            return Optional.empty();
        }
        int skipped = Math.max(0, taken.size() - MAX_IN_BATCH);
        long droppedBefore = dropped;
        dropped = Math.max(dropped, trace.dropped());
        Batch batch = new Batch(
                about.stream().map(request::show).toList(),
                skipped + dropped - droppedBefore,
                untold,
                skipped,
                taken.stream().skip(skipped).map(this::arrow).toList(),
                dropped - droppedBefore);
        untold = Optional.empty();
        return Optional.of(batch);
    }

    @Override
    public void close() {
        trace.close();
    }

    private <T> List<T> list(String parameter, Function<String, T> parser) {
        return request.text(parameter).stream()
                .flatMap(SEPARATOR::splitAsStream)
                .filter(text -> !text.isEmpty())
                .map(text -> {
                    try {
                        return parser.apply(text);
                    } catch (IllegalArgumentException e) {
                        throw new RefusedException(
                                Refusal.INVALID,
                                Printable.excerpt(text)
                                        + " is not an identity or a rising range, such as 1001, 1001..1004 or 901-2-1101");
                    }
                })
                .toList();
    }

    private Arrow arrow(TraceMessage message) {
        return new Arrow(
                message.time(),
                message.from(),
                message.to(),
                message.call().orElse(0),
                message.identities().stream().map(request::show).toList(),
                message.title(),
                message.refusal().orElse(""),
                message.bits(),
                message.fields().stream()
                        .filter(field -> !field.name().equals(TraceMessage.REFUSAL))
                        .toList(),
                message.confidential());
    }
}
