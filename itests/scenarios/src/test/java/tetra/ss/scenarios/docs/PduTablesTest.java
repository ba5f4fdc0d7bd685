package tetra.ss.scenarios.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;

/** A service's README links to the generated list of its PDUs. A table of its own agrees with the layouts. */
class PduTablesTest {
    private static final Path SERVICES = Path.of("../../bundles/services");

    @Test
    void everyReadmeLeadsToItsPdusAndShowsNoOthers() throws IOException {
        int checked = 0;
        for (String service : LayoutTest.services()) {
            String readme = Files.readString(SERVICES.resolve(service).resolve("README.md"));
            List<String> declared = rowsOf(service);
            List<String> shown = readme.lines()
                    .filter(line -> line.matches("\\| \\d+ \\| " + service.toUpperCase(Locale.ROOT) + " .*"))
                    .toList();
            assertThat(readme).as(service).contains("/reference-pdus.md#" + service + ")");
            assertThat(shown).as(service).allMatch(row -> declared.stream().anyMatch(row::startsWith));
            checked += shown.size();
        }
        assertThat(checked).isPositive();
    }

    private static List<String> rowsOf(String service) {
        return ServiceLoader.load(PduLayouts.class).stream()
                .filter(provider -> provider.type().getName().startsWith("tetra.ss." + service + "."))
                .flatMap(provider -> provider.get().layouts().stream())
                .map(PduTablesTest::rowOf)
                .toList();
    }

    private static String rowOf(SsLayout layout) {
        return "| %d | %s |".formatted(layout.pduType(), layout.name());
    }
}
