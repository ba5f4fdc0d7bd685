package tetra.ss.api.operations;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A shell command. Immutable. A usage line that does not begin with {@code scope:name} is an {@link
 * IllegalArgumentException}.
 *
 * @param usage as in {@code tpi:define IDS "NAME"}
 * @param help what {@code ss:help} adds to that; may be empty
 */
public record Command(String usage, String help, Handler handler) {
    /** Runs on the shell's thread, and fails as {@link Shell} describes. */
    @ConsumerType
    @FunctionalInterface
    public interface Handler {
        /** Is given the words after the command's name, and returns what to print. */
        String run(Shell shell, List<String> words);
    }

    private static final Pattern USAGE = Pattern.compile("[a-z][a-z0-9-]*:[a-z][a-z0-9-]*( .*)?");

    public Command {
        requireNonNull(help, "help");
        requireNonNull(handler, "handler");
        if (!USAGE.matcher(usage).matches()) {
            throw new IllegalArgumentException("a usage line begins with scope:name, unlike " + usage);
        }
    }

    /**
     * Returns a command that counts its words by the usage line. It refuses too few, and also too many unless the line has
     * brackets or dots.
     */
    public static Command counting(String usage, String help, Handler handler) {
        long required = Stream.of(usage.split(" "))
                .skip(1)
                .takeWhile(word -> !word.startsWith("["))
                .count();
        boolean open = usage.contains("[") || usage.contains("...");
        return new Command(usage, help, (shell, words) -> {
            if (words.size() < required || (!open && words.size() > required)) {
                throw wrongUsage(usage);
            }
            return handler.run(shell, words);
        });
    }

    /** Returns the error that gives a usage line. */
    public static IllegalArgumentException wrongUsage(String usage) {
        return new IllegalArgumentException("write " + usage);
    }

    public String scope() {
        return usage.substring(0, usage.indexOf(':'));
    }

    public String name() {
        return usage.substring(usage.indexOf(':') + 1).split(" ", 2)[0];
    }
}
