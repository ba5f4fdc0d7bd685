package tetra.ss.cli.lab;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The cases of one script, as far as it has run. What comes before the first name is a case too. Not thread-safe. */
final class TestCases {
    private static final int MAX_OUTPUT = 100_000;

    /** How a case ended. */
    enum Outcome {
        PASSED,
        FAILED,
        /** The lab or the script could not be used. */
        ERROR,
        SKIPPED
    }

    /** A case that has ended. */
    record Case(String name, Outcome outcome, String message, String output, Duration took) {}

    private final List<Case> ended = new ArrayList<>();
    private final StringBuilder output = new StringBuilder();
    private Optional<String> name = Optional.empty();
    private long begun = System.nanoTime();
    private boolean ranAnything;

    void begin(String next) {
        if (name.isPresent()) {
            end(Outcome.PASSED, "");
        }
        name = Optional.of(next);
        output.setLength(0);
        begun = System.nanoTime();
    }

    /** Returns the name of the case that is running, if it has one. */
    Optional<String> name() {
        return name;
    }

    void ranCommand() {
        ranAnything = true;
    }

    boolean ranAnything() {
        return ranAnything;
    }

    /** Keeps the end of what a case printed. */
    void printed(String text) {
        output.append(text);
        if (output.length() > 2 * MAX_OUTPUT) {
            output.replace(0, output.length() - MAX_OUTPUT, "[earlier output is left out]\n");
        }
    }

    void end(Outcome outcome, String message) {
        ended.add(new Case(
                name.orElse("script"),
                outcome,
                message,
                output.toString(),
                Duration.ofNanos(System.nanoTime() - begun)));
    }

    void skip(String unreached) {
        ended.add(new Case(unreached, Outcome.SKIPPED, "the script ended before it", "", Duration.ZERO));
    }

    List<Case> ended() {
        return List.copyOf(ended);
    }
}
