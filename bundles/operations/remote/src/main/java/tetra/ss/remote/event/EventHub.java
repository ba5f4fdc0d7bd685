package tetra.ss.remote.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.remote.EventFeed;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.remote.json.Json;
import tetra.ss.remote.json.JsonType;

/** Takes the services' events off core's thread, and keeps them for the users who have a token. Thread-safe. */
public final class EventHub implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EventHub.class);
    private static final int MAX_WAITING = 10_000;

    private final Predicate<Tsi> hasToken;
    private final LongSupplier nanoTime;
    private final Map<Tsi, EventLog> logs = new ConcurrentHashMap<>();
    private final ThreadPoolExecutor writer = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING),
            task -> new Thread(task, "tetra-ss remote events"));

    public EventHub(Predicate<Tsi> hasToken, LongSupplier nanoTime) {
        this.hasToken = hasToken;
        this.nanoTime = nanoTime;
        // A thread that is started from a service's own code would pin its class loader.
        writer.prestartCoreThread();
    }

    /** Begins to take a feed's events. */
    public <E> void connect(EventFeed<E> feed, JsonType type) {
        boolean complete = feed.connect(entry -> {
            try {
                writer.execute(() -> keep(feed, type, entry));
            } catch (RejectedExecutionException e) {
                markMissed(entry.recipient());
            }
        });
        if (!complete) {
            logs.keySet().forEach(this::markMissed);
        }
    }

    /** Has every open stream check its token now. */
    public void checkTokens() {
        logs.values().forEach(EventLog::wake);
    }

    /** Drops old events, and those of users who no longer have a token. */
    public void expire() {
        logs.keySet().removeIf(hasToken.negate());
        logs.values().forEach(EventLog::expire);
    }

    @Override
    public void close() {
        writer.shutdownNow();
    }

    EventLog logOf(Tsi user) {
        return logs.computeIfAbsent(user, unused -> new EventLog(nanoTime));
    }

    private <E> void keep(EventFeed<E> feed, JsonType type, EventFeed.Entry<E> entry) {
        try {
            if (hasToken.test(entry.recipient())) {
                String data = new String(Json.bytes(type.write(entry.event())), UTF_8);
                logOf(entry.recipient()).add(new EventLog.Event(feed.name(), data, feed.needed(), entry.about()));
            }
        } catch (RuntimeException | LinkageError e) {
            // The message might say who is listened to.
            LOG.warn(
                    "An event {} could not be written: {}",
                    feed.name(),
                    e.getClass().getName());
            markMissed(entry.recipient());
        }
    }

    private void markMissed(Tsi user) {
        Optional.ofNullable(logs.get(user)).ifPresent(log -> log.add(EventLog.Event.MISSED));
    }
}
