package tetra.ss.remote.event;

import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import tetra.ss.api.grant.Permission;
import tetra.ss.codec.identity.Tsi;

/**
 * One user's latest events. Each user's are numbered apart, so that the numbers tell nothing of anybody else's.
 * Thread-safe.
 */
final class EventLog {
    static final int MAX_EVENTS = 1_000;

    private static final long KEEP_NANOS = TimeUnit.MINUTES.toNanos(15);

    /**
     * An event as it is sent.
     *
     * @param needed what the user must hold over each of {@code about} when it is sent
     */
    record Event(String name, String data, Optional<Permission> needed, List<Tsi> about) {
        /** Stands where events were lost. */
        static final Event MISSED = new Event("missed", "{}", Optional.empty(), List.of());
    }

    /** An event in its place. */
    record Numbered(long number, long nanoTime, Event event) {}

    /** Tells this log's numbers from those of an earlier run, or of another node. */
    private final String epoch = Long.toHexString(new SecureRandom().nextLong() >>> 16);

    private final LongSupplier nanoTime;
    private final Deque<Numbered> kept = new ArrayDeque<>();
    private long latest;

    EventLog(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    synchronized void add(Event event) {
        kept.add(new Numbered(++latest, nanoTime.getAsLong(), event));
        expire();
        notifyAll();
    }

    synchronized long latest() {
        return latest;
    }

    String idOf(long number) {
        return epoch + "-" + number;
    }

    /** Returns the number in an id that this log gave. */
    OptionalLong numberOf(String id) {
        return id.matches(epoch + "-\\d{1,18}")
                ? OptionalLong.of(Long.parseLong(id.substring(epoch.length() + 1))).stream()
                        .filter(number -> number <= latest())
                        .findAny()
                : OptionalLong.empty();
    }

    /** Returns the events after a number, with a mark for any that are no longer kept. It waits a while for the first. */
    synchronized List<Numbered> after(long number, long waitMillis) throws InterruptedException {
        if (latest <= number) {
            TimeUnit.MILLISECONDS.timedWait(this, waitMillis);
        }
        expire();
        long lastLost = latest - kept.size();
        Stream<Numbered> gap = number < lastLost ? Stream.of(new Numbered(lastLost, 0, Event.MISSED)) : Stream.empty();
        return Stream.concat(gap, kept.stream().skip(Math.max(0, number - lastLost)))
                .toList();
    }

    /** Has the waiting streams look at their tokens. */
    synchronized void wake() {
        notifyAll();
    }

    synchronized void expire() {
        long now = nanoTime.getAsLong();
        while (kept.size() > MAX_EVENTS || (!kept.isEmpty() && now - kept.getFirst().nanoTime > KEEP_NANOS)) {
            kept.remove();
        }
    }
}
