package tetra.ss.commands.shell;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.codec.text.Printable;

/** One command's usage lines, and what they say about the words that it is given. Immutable. */
final class Usage {
    /** What people add to any command in the hope that it then does nothing. */
    private static final Set<String> COMMON_OPTIONS = Set.of("dry-run", "dryrun", "dry_run", "one-way", "help");

    /** More words than this are passed on as they are, since reading them could take long. */
    private static final int MAX_WORDS = 512;

    private record Line(String form, String help) {}

    private final String name;
    private final List<Line> lines;
    private final Set<String> keywords;

    /** @param declared a service's usage lines, which may be about other commands too */
    Usage(String name, List<String> declared) {
        this.name = name;
        lines = declared.stream()
                .filter(line -> line.split("[ ;]", 2)[0].equals(name))
                .map(line -> line.split("; ", 2))
                .map(parts -> new Line(parts[0], parts.length > 1 ? parts[1] : ""))
                .toList();
        keywords = lines.stream()
                .flatMap(line -> Stream.of(line.form.split("[ \\[\\]|]+")).skip(1))
                .filter(word -> word.matches("[a-z][a-z0-9-]*"))
                .collect(toSet());
    }

    static boolean asksForHelp(List<String> words) {
        return words.stream().anyMatch("--help"::equalsIgnoreCase) || words.equals(List.of("-h"));
    }

    /** Returns the lines with their help, as {@code ss:help} prints them. */
    String help() {
        return lines.isEmpty()
                ? name
                : lines.stream()
                        .map(line -> line.form + (line.help.isEmpty() ? "" : "\n    " + line.help))
                        .collect(joining("\n"));
    }

    /** Returns a cause followed by the lines, unless it has them already. */
    String after(String cause) {
        return lines.stream().allMatch(line -> cause.contains(line.form))
                ? cause
                : lines.stream().map(Line::form).collect(joining("\n       ", cause + "\nusage: ", ""));
    }

    boolean fits(List<String> words) {
        return read(words).isPresent();
    }

    /**
     * Returns the words with each keyword in lower case. Names and other texts stay as they are.
     *
     * @throws IllegalArgumentException if an option stands where a file or a name belongs
     */
    List<String> normal(List<String> words) {
        Optional<List<Grammar.Word>> read = read(words);
        if (read.isEmpty()) {
            return words.stream()
                    .map(word -> keywords.contains(Grammar.lower(word)) ? Grammar.lower(word) : word)
                    .toList();
        }
        for (Grammar.Word word : read.get()) {
            if (word.noOption() && isOption(Grammar.lower(word.text()))) {
                throw new IllegalArgumentException(
                        after(
                                Printable.excerpt(word.text())
                                        + " is not an option in this place, so nothing was done. For a file of that name, begin it with ./"));
            }
        }
        return read.get().stream().map(Grammar.Word::text).toList();
    }

    private boolean isOption(String word) {
        return word.startsWith("-") || COMMON_OPTIONS.contains(word) || keywords.contains(word);
    }

    private Optional<List<Grammar.Word>> read(List<String> words) {
        return lines.stream()
                .filter(line -> words.size() <= MAX_WORDS)
                .flatMap(line -> new Grammar(line.form.substring(name.length()), line.help).read(words).stream())
                .max(Comparator.comparingLong(read -> IntStream.range(0, read.size())
                        .filter(at -> keywords.contains(read.get(at).text()))
                        .count()));
    }
}
