package tetra.ss.scenarios.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class GuideTest {
    private static final Path ROOT = Path.of("../..");
    private static final Pattern CODE =
            Pattern.compile("(?:<!-- source: (\\S+) -->\n)?```(?:java|xml)\n(.*?)```", Pattern.DOTALL);

    @Test
    void allCodeInTheGuidesIsTheSourcesOwn() throws IOException {
        Matcher shown = CODE.matcher(Files.readString(ROOT.resolve("docs/integration.md"))
                + Files.readString(ROOT.resolve("docs/writing-a-service.md")));
        List<String> sources = new ArrayList<>();
        while (shown.find()) {
            assertThat(shown.group(1)).as("the source of%n%s", shown.group(2)).isNotNull();
            String source = Files.readString(ROOT.resolve(shown.group(1)));
            // A class is shown to its end, so that nothing can be added to it unseen.
            if (shown.group(1).endsWith(".java")) {
                assertThat(source).endsWith(shown.group(2));
            } else {
                assertThat(source).contains(shown.group(2));
            }
            sources.add(Path.of(shown.group(1)).getFileName().toString());
        }
        assertThat(sources).contains("pom.xml", "AcmeAdapter.java", "Curfew.java");
    }
}
