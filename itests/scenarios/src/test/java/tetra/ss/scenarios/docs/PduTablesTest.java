package tetra.ss.scenarios.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;

/** Each service's README lists its PDUs as its layouts declare them. */
class PduTablesTest {
    private static final Path SERVICES = Path.of("../../bundles/services");

    @Test
    void everyPduHasItsRowWithItsTypeAndSource() throws IOException {
        int checked = 0;
        for (PduLayouts service : ServiceLoader.load(PduLayouts.class)) {
            Path readme = SERVICES.resolve(service.getClass().getName().split("\\.")[2])
                    .resolve("README.md");
            if (Files.exists(readme)) {
                String text = Files.readString(readme);
                assertThat(service.layouts().stream().map(PduTablesTest::rowOf).filter(row -> !text.contains(row)))
                        .as("the rows that %s lacks", readme)
                        .isEmpty();
                checked++;
            }
        }
        assertThat(checked).isPositive();
    }

    private static String rowOf(SsLayout layout) {
        return "| %d | %s | %s |".formatted(layout.pduType(), layout.name(), layout.source());
    }
}
