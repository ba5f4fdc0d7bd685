package tetra.ss.core.listening;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.await;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Settings;
import tetra.ss.rig.Rig;

class SweepTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void aStepThatThrowsIsRepeatedAndCostsNoOtherRowOrRound() {
        rig.clock().step(Duration.ZERO);
        Engine engine =
                new Engine(rig.clock(), new Settings(0, 60_000, 60_000, 60_000, 100, 1, 0, false, false, false));
        engine.start();
        try (engine) {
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
                    engine.thread(),
                    engine.timers(),
                    new TreeMap<>(Map.of(1L, "a", 2L, "b", 3L, "c")),
                    step,
                    () -> visited.add("done"));

            engine.thread().post(sweep::start);
            for (int second = 0; second < 3; second++) {
                await(engine.idle());
                rig.clock().step(Duration.ofSeconds(1));
            }
            engine.thread().post(sweep::start);
            await(engine.idle());

            assertThat(visited).containsExactly("a", "c", "done", "b", "a", "b", "c", "done");
        }
    }
}
