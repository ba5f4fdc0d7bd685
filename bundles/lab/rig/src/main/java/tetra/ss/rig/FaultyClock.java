package tetra.ss.rig;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import tetra.ss.api.host.SwitchClock;

/** The lab's clock, with a date that can jump and a pace that can be stopped. */
public final class FaultyClock implements SwitchClock {
    private final SwitchClock lab;

    @SuppressWarnings("ThreadLocalUsage") // Each clock has its own steps.
    private final ThreadLocal<Runnable> atReading = new ThreadLocal<>();

    private volatile Duration skew = Duration.ZERO;
    private volatile OptionalLong stoppedAt = OptionalLong.empty();

    FaultyClock(SwitchClock lab) {
        this.lab = lab;
    }

    /** Moves the date, either way, while no time passes. */
    public void jump(Duration by) {
        skew = skew.plus(by);
    }

    /** Lets this much time pass, and from then on none by itself. */
    public void step(Duration by) {
        stoppedAt = OptionalLong.of(elapsedMillis() + by.toMillis());
    }

    /** Runs an action in the middle of whatever code next measures time on this thread. */
    public void atThisThreadsNextReading(Runnable action) {
        atReading.set(action);
    }

    @Override
    public Instant now() {
        return lab.now().plus(skew);
    }

    @Override
    public long elapsedMillis() {
        Optional<Runnable> action = Optional.ofNullable(atReading.get());
        atReading.remove();
        action.ifPresent(Runnable::run);
        return stoppedAt.orElseGet(lab::elapsedMillis);
    }
}
