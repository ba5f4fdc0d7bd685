package tetra.ss.sip;

import io.netty.channel.EventLoop;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A timer on the link's thread. Starting it again replaces what it was to do. */
final class Timer {
    /** RFC 3261, 17.1.1.1: the estimate of a round trip. */
    static final long T1_MILLIS = 500;

    /** The longest pause between two copies of a response. */
    static final long T2_MILLIS = 4_000;

    /** How long a 200 to an INVITE is repeated. */
    static final long INVITE_MILLIS = 64 * T1_MILLIS;

    private final EventLoop loop;
    private @Nullable ScheduledFuture<?> task;

    Timer(EventLoop loop) {
        this.loop = loop;
    }

    void start(long millis, Runnable action) {
        stop();
        task = loop.schedule(
                () -> {
                    task = null;
                    action.run();
                },
                millis,
                TimeUnit.MILLISECONDS);
    }

    void stop() {
        if (task != null) {
            task.cancel(false);
            task = null;
        }
    }

    long millisLeft() {
        return task == null ? 0 : task.getDelay(TimeUnit.MILLISECONDS);
    }

    boolean isRunning() {
        return task != null;
    }
}
