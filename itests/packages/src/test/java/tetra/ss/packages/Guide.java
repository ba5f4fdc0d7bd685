package tetra.ss.packages;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The steps of the shipped install guide. */
record Guide(Path home) {
    /** Returns the code blocks under a heading. */
    List<String> blocks(String heading) throws IOException {
        String[] sections = Files.readString(home.resolve("docs/install.md")).split("(?m)^## " + heading + "$", 2);
        assertThat(sections).as(heading).hasSize(2);
        return Pattern.compile("(?s)```\\w+\n(.*?)```")
                .matcher(sections[1].split("(?m)^## ", 2)[0])
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    /** Runs a block in the system's shell. */
    String run(Path folder, String block, Packages.Typist typist) throws Exception {
        String java = System.getProperty("java.home");
        return Packages.run(
                folder,
                Map.of(
                        "TETRA",
                        home.toString(),
                        "JAVA_HOME",
                        java,
                        "JDK_JAVA_OPTIONS",
                        "-XX:TieredStopAtLevel=1",
                        "PATH",
                        java + "/bin:" + System.getenv("PATH")),
                typist,
                "sh",
                "-ec",
                block);
    }

    void setUp(Path folder) throws Exception {
        run(folder, blocks("Settings and the licence").get(0), Packages.Typist.NOBODY);
    }

    String firstSteps() throws IOException {
        return blocks("A first grant and a first name").get(0);
    }
}
