package tetra.ss.tck;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RulesPageTest {
    private static final Path PAGE = Path.of("../../../docs/reference-rules.md");
    private static final String UPDATE = "mvn -Dquick -pl bundles/lab/tck -am package -Dtest=RulesPageTest"
            + " -Dsurefire.failIfNoSpecifiedTests=false -Dtetra.updateDocs=true";

    @Test
    void theManualListsExactlyTheRules() throws IOException {
        List<String> wanted = Stream.concat(
                        Files.readAllLines(PAGE).stream().filter(line -> !line.matches("\\| [A-Z]+-\\d+ .*")),
                        Rules.ALL.stream()
                                .map(rule -> "| " + rule.id() + " | " + rule.sentence() + " |"
                                        + rule.needs().stream()
                                                .map(need -> " " + need)
                                                .collect(joining(",")) + " |"))
                .toList();
        if (Boolean.getBoolean("tetra.updateDocs")) {
            Files.write(PAGE, wanted);
        }
        assertThat(Files.readAllLines(PAGE))
                .as("The page is stale. To regenerate it, run: %s", UPDATE)
                .containsExactlyElementsOf(wanted);
    }
}
