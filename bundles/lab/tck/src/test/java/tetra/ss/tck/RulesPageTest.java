package tetra.ss.tck;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class RulesPageTest {
    @Test
    void theManualListsExactlyTheRules() throws IOException {
        List<String> rows = Files.readAllLines(Path.of("../../../docs/tck.md")).stream()
                .filter(line -> line.matches("\\| [A-Z]+-\\d+ .*"))
                .toList();
        assertThat(rows)
                .containsExactlyElementsOf(Rules.ALL.stream()
                        .map(rule -> "| " + rule.id() + " | " + rule.sentence() + " |"
                                + rule.needs().stream().map(need -> " " + need).collect(joining(",")) + " |")
                        .toList());
    }
}
