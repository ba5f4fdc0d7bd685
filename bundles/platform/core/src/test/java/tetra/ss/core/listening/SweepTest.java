package tetra.ss.core.listening;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.await;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Timers;
import tetra.ss.rig.Rig;

class SweepTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void aStepThatThrowsIsRepeatedAndCostsNoOtherRowOrRound() {
        rig.clock().step(Duration.ZERO);
        CoreThread thread = new CoreThread(new Counters());
        Timers timers = new Timers(rig.clock(), thread, () -> 1_000);
        thread.start();
        try {
            List<String> visited = new CopyOnWriteArrayList<>();
            AtomicInteger faults = new AtomicInteger(2);
            ToIntFunction<String> step = row -> {
                if (row.equals("b") && faults.getAndDecrement() > 0) {
                    throw new OutOfMemoryError("injected");
                }
                visited.add(row);
                return 1;
            };
            Sweep<String> sweep = new Sweep<>(
                    thread, timers, new TreeMap<>(Map.of(1L, "a", 2L, "b", 3L, "c")), step, () -> visited.add("done"));

            thread.post(sweep::start);
            for (int second = 0; second < 3; second++) {
                await(idle(thread, timers));
                rig.clock().step(Duration.ofSeconds(1));
            }
            thread.post(sweep::start);
            await(idle(thread, timers));

            assertThat(visited).containsExactly("a", "c", "done", "b", "a", "b", "c", "done");
        } finally {
            thread.close();
        }
    }

    private static CompletableFuture<Void> idle(CoreThread thread, Timers timers) {
        CompletableFuture<Void> idle = new CompletableFuture<>();
        thread.post(() -> {
            timers.fireDue();
            thread.whenIdle(idle);
        });
        return idle;
    }
}
