package tetra.ss.core.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CoreThreadTest {
    @Test
    void aFailureHandlerThatRunsOutOfMemoryIsTriedAgainBeforeTheNextTask() {
        CoreThread thread = new CoreThread(new Counters());
        List<String> steps = new ArrayList<>();
        CompletableFuture<List<String>> next = new CompletableFuture<>();
        thread.post(() -> thread.onFailure(fault -> steps.add("of a task that went well")));
        thread.post(() -> {
            thread.onFailure(fault -> steps.add("outer"));
            thread.onFailure(fault -> {
                steps.add("faulty");
                throw new IllegalStateException();
            });
            thread.onFailure(fault -> {
                steps.add("inner");
                if (steps.size() < 3) {
                    throw new OutOfMemoryError();
                }
            });
            throw new OutOfMemoryError();
        });
        thread.post(() -> next.complete(steps));

        thread.start();
        thread.close();

        assertThat(next)
                .succeedsWithin(Duration.ofSeconds(30))
                .isEqualTo(List.of("inner", "inner", "inner", "faulty", "outer"));
    }
}
