package tetra.ss.console.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Trace;

class TraceViewTest {
    @Test
    void everyBatchHasTheFieldsOfTheFirstRelease() throws InterruptedException {
        Map<String, Object> answers = Map.of("take", List.of(), "isOpen", true, "dropped", 3L);
        Trace trace = Requests.fake(Trace.class, (proxy, method, with) -> answers.get(method.getName()));
        PageRequest request =
                Requests.of(Map.of("about", "901-1-1001,901-2-1101"), Monitor.class, (proxy, method, with) -> trace);

        try (TraceView view = new TraceView(request)) {
            assertThat(view.next(Duration.ZERO).orElseThrow().missed()).isEqualTo(3);
            TraceView.Batch second = view.next(Duration.ZERO).orElseThrow();
            assertThat(second.missed()).isZero();
            assertThat(second.about()).containsExactly("1001", "901-2-1101");
        }
    }
}
