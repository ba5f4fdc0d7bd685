package tetra.ss.core.monitor;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.codec.identity.Tsi;

/**
 * One viewer's buffer. Confidential notes have room and a count of drops of their own, so that someone who is not
 * shown them cannot tell from what else is lost that they were there.
 */
final class OpenTrace implements Trace {
    private static final long IDLE_MILLIS = TimeUnit.MINUTES.toMillis(IDLE_MINUTES);

    private final TraceFilter filter;
    private final TraceViewer viewer;
    private final SwitchClock clock;
    private final Consumer<OpenTrace> closed;
    private List<TraceViewer.Kept> buffered = new ArrayList<>();
    private int confidential;
    private long dropped;
    private long confidentialDropped;
    private int readers;
    private long lastRead;
    private boolean open = true;

    OpenTrace(TraceFilter filter, TraceViewer viewer, SwitchClock clock, Consumer<OpenTrace> closed) {
        this.filter = filter;
        this.viewer = viewer;
        this.clock = clock;
        this.closed = closed;
        lastRead = clock.elapsedMillis();
    }

    @Override
    public List<TraceMessage> take(Duration wait) throws InterruptedException {
        long patience = TimeUnit.NANOSECONDS.convert(wait);
        long begun = System.nanoTime();
        while (true) {
            await(patience - (System.nanoTime() - begun));
            List<TraceMessage> shown;
            synchronized (viewer) {
                shown = viewer.view(drain(), this::lost);
            }
            // Coming back early with nothing would tell that something was withheld.
            if (!shown.isEmpty() || isSpent() || System.nanoTime() - begun >= patience) {
                return shown;
            }
        }
    }

    @Override
    public long dropped() {
        boolean seesEverything = viewer.seesEverything();
        synchronized (this) {
            return dropped + (seesEverything ? confidentialDropped : 0);
        }
    }

    @Override
    public boolean keeps(Tsi identity) {
        return filter.keeps(identity);
    }

    @Override
    public boolean isOpen() {
        closeIfForsaken();
        synchronized (this) {
            return open;
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            open = false;
            notifyAll();
        }
        closed.accept(this);
    }

    void closeIfForsaken() {
        boolean forsaken;
        synchronized (this) {
            forsaken = open && readers == 0 && clock.elapsedMillis() - lastRead > IDLE_MILLIS;
        }
        if (forsaken) {
            close();
        }
    }

    /** The filter asks the switch's Directory, so it runs outside this trace's lock. */
    void offer(Instant time, TraceEntry note) {
        if (filter.wants(note)) {
            keep(new TraceViewer.Kept(time, note, List.of()));
            return;
        }
        List<RequiredGrant> sessions = filter.listeningTo(note);
        if (!sessions.isEmpty()) {
            keep(new TraceViewer.Kept(time, note, sessions));
        }
    }

    TraceFilter filter() {
        return filter;
    }

    private synchronized void keep(TraceViewer.Kept note) {
        if (!open) {
            return;
        }
        boolean secret = note.isConfidential();
        if ((secret ? confidential : buffered.size() - confidential) < CAPACITY) {
            confidential += secret ? 1 : 0;
            buffered.add(note);
            notifyAll();
        } else if (secret) {
            confidentialDropped++;
        } else {
            dropped++;
        }
    }

    /** Counts a message that was lost before it was known whether it is confidential. */
    synchronized void lost() {
        confidentialDropped++;
    }

    /** Counts a fault in recording. It tells nothing of what was to be recorded. */
    synchronized void failed() {
        dropped++;
    }

    private synchronized boolean isSpent() {
        return !open && buffered.isEmpty();
    }

    private void await(long nanos) throws InterruptedException {
        closeIfForsaken();
        synchronized (this) {
            readers++;
            try {
                long begun = System.nanoTime();
                for (long left = nanos;
                        open && buffered.isEmpty() && left > 0;
                        left = nanos - (System.nanoTime() - begun)) {
                    TimeUnit.NANOSECONDS.timedWait(this, left);
                }
            } finally {
                readers--;
                lastRead = clock.elapsedMillis();
            }
        }
    }

    private synchronized List<TraceViewer.Kept> drain() {
        List<TraceViewer.Kept> taken = buffered;
        buffered = new ArrayList<>();
        confidential = 0;
        return taken;
    }
}
