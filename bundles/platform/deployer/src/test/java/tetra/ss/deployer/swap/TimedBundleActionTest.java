package tetra.ss.deployer.swap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;

class TimedBundleActionTest {
    private static final long PATIENCE = 10;
    private static final long NEVER = Long.MAX_VALUE;

    private long now;

    @Test
    void anActionWithoutProgressGetsOneWait() {
        assertThatThrownBy(() -> await(NEVER, time -> 0)).isInstanceOf(TimeoutException.class);
        assertThat(now).isEqualTo(PATIENCE);
    }

    @Test
    void progressRenewsTheWait() throws Exception {
        await(45, time -> time - time % 8);
        assertThat(now).isEqualTo(45);
    }

    @Test
    void theWaitCountsFromTheLatestProgress() {
        assertThatThrownBy(() -> await(NEVER, time -> Math.min(time, 7))).isInstanceOf(TimeoutException.class);
        assertThat(now).isEqualTo(7 + PATIENCE);
    }

    @Test
    void endlessProgressRenewsItSixTimes() {
        assertThatThrownBy(() -> await(1_000, time -> time)).isInstanceOf(TimeoutException.class);
        assertThat(now).isEqualTo(7 * PATIENCE);
    }

    private void await(long doneAt, LongUnaryOperator latestProgress) throws Exception {
        TimedBundleAction.await(
                (time, unit) -> {
                    now = Math.min(doneAt, now + unit.toNanos(time));
                    if (now < doneAt) {
                        throw new TimeoutException();
                    }
                },
                Duration.ofNanos(PATIENCE),
                0,
                () -> latestProgress.applyAsLong(now),
                () -> now);
    }
}
