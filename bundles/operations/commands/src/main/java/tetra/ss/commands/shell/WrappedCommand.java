package tetra.ss.commands.shell;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.felix.service.command.CommandSession;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.Person;

/** Runs one command of any bundle: reads its words by its usage line, and says who is at work. */
final class WrappedCommand {
    private static final int MAX_WHAT = 80;

    /** What a command gave, or how it failed. */
    private record Outcome(
            @Nullable Object result, @Nullable Exception failure) {}

    private static final Outcome NOTHING = new Outcome(null, null);

    private final String name;
    private final Usage usage;
    private final Object target;
    private final CommandRecords records;

    /** @param name with its scope */
    WrappedCommand(String name, Usage usage, Object target, CommandRecords records) {
        this.name = name;
        this.usage = usage;
        this.target = target;
        this.records = records;
    }

    @Nullable
    Object run(CommandSession session, Person person, List<@Nullable Object> given) throws Exception {
        Output output = new Output(session, person.way().equals(Person.KARAF));
        List<@Nullable Object> arguments = spread(given);
        List<String> words = arguments.stream().map(Objects::toString).toList();
        if (Usage.asksForHelp(words)) {
            return output.show(usage.help());
        }
        Outcome outcome = new Acting(person, name.substring(0, Math.min(name.length(), MAX_WHAT))).call(() -> {
            try {
                Object result = call(session, arguments, words);
                return result == null ? NOTHING : new Outcome(result, null);
            } catch (Exception e) {
                return new Outcome(null, e);
            }
        });
        return outcome.failure == null ? output.show(outcome.result) : output.fail(outcome.failure);
    }

    private @Nullable Object call(CommandSession session, List<@Nullable Object> arguments, List<String> typed)
            throws Exception {
        List<String> words = usage.normal(typed);
        for (int at = 0; at < words.size(); at++) {
            if (arguments.get(at) instanceof CharSequence) {
                arguments.set(at, words.get(at));
            }
        }
        Callable<@Nullable Object> call = CommandMethods.find(
                        session, target, name.substring(name.indexOf(':') + 1), arguments)
                .orElseThrow(() -> new IllegalArgumentException(usage.after("wrong arguments for " + name)));
        boolean fits = usage.fits(words);
        try {
            return records.recording(name, words, call);
        } catch (IllegalArgumentException e) {
            throw fits || e instanceof ResultsException
                    ? e
                    : new IllegalArgumentException(usage.after(String.valueOf(e.getMessage())));
        }
    }

    /** A list in square brackets stands for its items where it comes last, as it does in Gogo. */
    private static List<@Nullable Object> spread(List<@Nullable Object> given) {
        List<@Nullable Object> all = new ArrayList<>(given);
        Object last = all.isEmpty() ? null : all.get(all.size() - 1);
        if (last instanceof Collection<?> items) {
            all.remove(all.size() - 1);
            all.addAll(items);
        } else if (last instanceof Object[] items) {
            all.remove(all.size() - 1);
            Collections.addAll(all, items);
        }
        return all;
    }
}
