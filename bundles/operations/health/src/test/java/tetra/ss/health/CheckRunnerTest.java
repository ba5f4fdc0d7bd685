package tetra.ss.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.junit.jupiter.api.Test;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import tetra.ss.api.operations.Health;

class CheckRunnerTest {
    @Test
    void aCheckThatOnceThrewAnErrorIsRunAgain() {
        AtomicBoolean broken = new AtomicBoolean(true);
        CheckRunner runner = new CheckRunner(offering(() -> {
            if (broken.getAndSet(false)) {
                throw new StackOverflowError();
            }
            return new Result(Result.Status.OK, "mended");
        }));

        assertThat(runner.check().get(0).messages())
                .singleElement()
                .asString()
                .contains("threw java.lang.StackOverflowError");
        assertThat(runner.check()).containsExactly(new Health.Report("1", Health.Level.OK, List.of("mended")));
    }

    private static BundleContext offering(HealthCheck check) {
        ServiceReference<?> reference =
                Stubs.answering(ServiceReference.class, Map.of("getProperty", 1L, "compareTo", 0));
        return Stubs.answering(
                BundleContext.class,
                Map.of("getServiceReferences", List.of(reference), "getService", check, "ungetService", true));
    }
}
