package tetra.ss.core.monitor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.api.request.IdentityRange;

/**
 * One viewer's buffer. Confidential notes have room and a count of drops of their own, so that someone who is not
 * shown them cannot tell from what else is lost that they were there.
 */
final class OpenTrace implements Trace {
    private static final long IDLE_MILLIS = TimeUnit.MINUTES.toMillis(IDLE_MINUTES);

    private final List<IdentityRange> about;
    private final TraceViewer viewer;
    private final SwitchClock clock;
    private final Consumer<OpenTrace> closed;
    private List<TraceEntry> buffered = new ArrayList<>();
    private int confidential;
    private long dropped;
    private long confidentialDropped;
    private int readers;
    private long lastRead;
    private boolean open = true;

    OpenTrace(List<IdentityRange> about, TraceViewer viewer, SwitchClock clock, Consumer<OpenTrace> closed) {
        this.about = List.copyOf(about);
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
                shown = viewer.view(drain());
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

    synchronized void offer(TraceEntry note) {
        if (!open || !isWanted(note)) {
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

    private boolean isWanted(TraceEntry note) {
        return about.isEmpty()
                || about.stream().anyMatch(range -> note.identities().stream().anyMatch(range::contains));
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

    private synchronized List<TraceEntry> drain() {
        List<TraceEntry> taken = buffered;
        buffered = new ArrayList<>();
        confidential = 0;
        return taken;
    }
}
