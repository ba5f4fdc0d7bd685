package tetra.ss.remote.event;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.http.ApiException;
import tetra.ss.remote.http.Exchange;

/** The open streams. Each has a thread, which checks the token and the grants before every event. Thread-safe. */
public final class EventStreams implements AutoCloseable {
    public static final int MAX_STREAMS = 512;
    public static final String RESUME_HEADER = "Last-Event-ID";

    private static final int MAX_PER_TOKEN = 8;

    /** How soon a stream notices that its token has run out, or was revoked on another node. */
    private static final long CHECK_MILLIS = 1_000;

    private static final long HEARTBEAT_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final EventHub hub;
    private final Backend backend;
    private final List<OpenStream> open = new ArrayList<>();

    public EventStreams(EventHub hub, Backend backend) {
        this.hub = hub;
        this.backend = backend;
    }

    /** Sends a user's events until the client goes or the token ends. */
    public void serve(Exchange exchange, Writer out) throws IOException {
        OpenStream stream = new OpenStream(exchange, out);
        admit(stream);
        try {
            stream.run();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            forget(stream);
        }
    }

    /** Ends the streams that are open now. Their clients may resume. */
    @Override
    public synchronized void close() {
        open.forEach(OpenStream::end);
    }

    /** A connection that was lost may still count as open, so a token's oldest stream gives way to its newest. */
    private synchronized void admit(OpenStream stream) {
        List<OpenStream> own = open.stream()
                .filter(other -> !other.ended && other.exchange.tokenName().equals(stream.exchange.tokenName()))
                .toList();
        if (open.size() >= MAX_STREAMS) {
            throw ApiException.tryLater(503, "BUSY", MAX_STREAMS + " event streams are open already");
        }
        if (own.size() >= MAX_PER_TOKEN) {
            own.get(0).end();
        }
        open.add(stream);
    }

    private synchronized void forget(OpenStream stream) {
        open.remove(stream);
    }

    private final class OpenStream {
        private final Exchange exchange;
        private final Writer out;
        private final EventLog log;
        private volatile boolean ended;
        private boolean justMarked;

        OpenStream(Exchange exchange, Writer out) {
            this.exchange = exchange;
            this.out = out;
            log = hub.logOf(exchange.user().identity());
        }

        void end() {
            ended = true;
            log.wake();
        }

        void run() throws IOException, InterruptedException {
            long position = begin();
            long flushed = System.nanoTime();
            while (goesOn()) {
                for (EventLog.Numbered next : log.after(position, CHECK_MILLIS)) {
                    if (!goesOn()) {
                        return;
                    }
                    send(next.number(), isAllowed(next.event()) ? next.event() : EventLog.Event.MISSED);
                    position = next.number();
                    flushed = System.nanoTime();
                }
                if (System.nanoTime() - flushed > HEARTBEAT_NANOS) {
                    out.append(":\n\n").flush();
                    flushed = System.nanoTime();
                }
            }
        }

        /** Gives the client an id at once, so that it can resume even if no event has come. */
        private long begin() throws IOException {
            Optional<String> last = exchange.headers().apply(RESUME_HEADER).filter(id -> !id.isEmpty());
            OptionalLong resumed = last.map(log::numberOf).orElseGet(() -> OptionalLong.of(log.latest()));
            out.append("retry: 1000\n");
            if (resumed.isEmpty()) {
                send(0, EventLog.Event.MISSED);
            }
            write(resumed.orElse(0), "ready", "{}");
            return resumed.orElse(0);
        }

        private boolean goesOn() {
            return !ended && exchange.stillValid().getAsBoolean();
        }

        private boolean isAllowed(EventLog.Event event) {
            return event.needed().stream()
                    .allMatch(permission -> event.about().stream()
                            .allMatch(one -> backend.permits(
                                    exchange.user(), permission, new IdentityRange(one.mni(), one.ssi(), one.ssi()))));
        }

        /** One mark stands for any number of events. */
        private void send(long number, EventLog.Event event) throws IOException {
            boolean mark = event.equals(EventLog.Event.MISSED);
            if (!mark || !justMarked || isLive(number)) {
                write(number, event.name(), event.data());
            }
            justMarked = mark;
        }

        /** The client may have read the state again since the last mark, so the end of a run of them is marked too. */
        private boolean isLive(long number) {
            return number == log.latest();
        }

        private void write(long number, String name, String data) throws IOException {
            out.append("id: " + log.idOf(number) + "\nevent: " + name + "\ndata: " + data + "\n\n")
                    .flush();
        }
    }
}
