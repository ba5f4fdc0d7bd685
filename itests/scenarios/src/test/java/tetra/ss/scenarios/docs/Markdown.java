package tetra.ss.scenarios.docs;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;

/** The markup of the generated references. */
final class Markdown {
    private Markdown() {}

    static String code(String text) {
        return "`" + text + "`";
    }

    static String row(String... cells) {
        return Stream.of(cells).map(cell -> cell.replace("|", "\\|")).collect(joining(" | ", "| ", " |\n"));
    }
}
