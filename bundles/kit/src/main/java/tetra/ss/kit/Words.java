package tetra.ss.kit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.operations.Command;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** The words after a shell command's name, taken from the left. A wrong one is an {@link IllegalArgumentException}. */
public final class Words {
    private final Shell shell;
    private final String usage;
    private final Deque<String> left;

    Words(Shell shell, String usage, List<String> words) {
        this.shell = shell;
        this.usage = usage;
        left = new ArrayDeque<>(words);
    }

    public Shell shell() {
        return shell;
    }

    /** Returns the user that the command acts as. */
    public Requester user() {
        return shell.user();
    }

    public String next() {
        if (left.isEmpty()) {
            throw wrongUsage();
        }
        return left.remove();
    }

    public Tsi identity() {
        return shell.identity(next());
    }

    /** Takes an identity, a list or a range. */
    public List<Tsi> identities() {
        return shell.identities(next());
    }

    /** Takes the word {@code name=VALUE} from wherever it stands. */
    public Optional<String> value(String name) {
        Optional<String> word =
                left.stream().filter(each -> each.startsWith(name + "=")).findFirst();
        word.ifPresent(left::remove);
        return word.map(found -> found.substring(name.length() + 1));
    }

    /** Likewise for a whole number. */
    public Optional<Integer> number(String name) {
        return value(name).map(digits -> {
            if (!digits.matches("\\d{1,9}")) {
                throw new IllegalArgumentException(name + " must be a whole number, not " + Printable.excerpt(digits));
            }
            return Integer.parseInt(digits);
        });
    }

    /** Takes all that is left, refusing a word that is not one of these. */
    public Set<String> options(String... allowed) {
        return shell.options(rest().toArray(String[]::new), allowed);
    }

    /** Takes all that is left. */
    public List<String> rest() {
        List<String> rest = List.copyOf(left);
        left.clear();
        return rest;
    }

    /** Returns the error that gives the usage line. */
    public IllegalArgumentException wrongUsage() {
        return Command.wrongUsage(usage);
    }
}
