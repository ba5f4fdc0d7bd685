package tetra.ss.al;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Words;

/** The {@code al:} shell commands that concern one call. */
final class AlCommands {
    private AlCommands() {}

    static void declare(Kit kit, AmbienceListening al) {
        kit.command(
                "invoke ID [SECOND]",
                "listens to a user, with a second user or group if given",
                words -> report(words, who -> al.invoke(words.user(), who, second(words))));
        kit.command(
                "ask LISTENER",
                "asks to be listened to",
                words -> report(words, who -> al.askToBeHeard(words.user(), who)));
        kit.command("add ID SECOND", "adds a listener to the call in which ID is heard", words -> {
            Shell shell = words.shell();
            Tsi who = words.identity();
            Tsi second = words.identity();
            InvocationResult result = shell.await(al.addListener(words.user(), who, second));
            // Whoever is heard in a call is known.
            return report(shell, result == InvocationResult.UNKNOWN_IDENTITY ? second : who, result);
        });
        kit.command("end ID", "", words -> {
            Shell shell = words.shell();
            Tsi who = words.identity();
            return shell.report(
                    List.of(who),
                    List.of(shell.await(al.end(words.user(), who))),
                    Interrogation.RESULTS::isFailure,
                    before -> before == InterrogationResult.INVOKED ? "ended" : shell.words(before));
        });
    }

    private static Optional<Tsi> second(Words words) {
        List<String> rest = words.rest();
        if (rest.size() > 1) {
            throw words.wrongUsage();
        }
        return rest.stream().findFirst().map(words.shell()::identity);
    }

    private static String report(Words words, Function<Tsi, CompletionStage<InvocationResult>> operation) {
        Shell shell = words.shell();
        Tsi who = words.identity();
        return report(shell, who, shell.await(operation.apply(who)));
    }

    private static String report(Shell shell, Tsi about, InvocationResult result) {
        return shell.report(List.of(about), List.of(result), each -> each != InvocationResult.ACCEPTED, shell::words);
    }
}
