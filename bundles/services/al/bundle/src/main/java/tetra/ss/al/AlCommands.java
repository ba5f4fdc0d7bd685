package tetra.ss.al;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.identity.Tsi;

/** The {@code al:} shell commands. */
@Component(
        service = AlCommands.class,
        property = {
            "osgi.command.scope=al",
            "osgi.command.function=invoke",
            "osgi.command.function=ask",
            "osgi.command.function=add",
            "osgi.command.function=end",
            "osgi.command.function=interrogate",
            Shell.USAGE + "=al:invoke ID [SECOND]; listens to a user, with a second user or group if given",
            Shell.USAGE + "=al:ask LISTENER; asks to be listened to",
            Shell.USAGE + "=al:add ID SECOND; adds a listener to the call in which ID is heard",
            Shell.USAGE + "=al:end ID",
            Shell.USAGE + "=al:interrogate IDS"
        })
public final class AlCommands {
    private final AmbienceListening al;
    private final Shell shell;

    @Activate
    public AlCommands(@Reference AmbienceListening al, @Reference Shell shell) {
        this.al = al;
        this.shell = shell;
    }

    public String invoke(String affected) {
        return report(affected, who -> al.invoke(shell.user(), who, Optional.empty()));
    }

    public String invoke(String affected, String second) {
        return report(affected, who -> al.invoke(shell.user(), who, Optional.of(shell.identity(second))));
    }

    public String ask(String listener) {
        return report(listener, who -> al.askToBeHeard(shell.user(), who));
    }

    public String add(String affected, String second) {
        return report(affected, who -> al.addListener(shell.user(), who, shell.identity(second)));
    }

    public String end(String affected) {
        Tsi who = shell.identity(affected);
        return shell.report(
                List.of(who),
                List.of(shell.await(al.end(shell.user(), who))),
                AlCommands::isFailure,
                before -> before == InterrogationResult.INVOKED ? "ended" : shell.words(before));
    }

    public String interrogate(String users) {
        List<Tsi> asked = shell.identities(users);
        return shell.report(
                asked, shell.await(al.interrogate(shell.user(), asked)), AlCommands::isFailure, shell::words);
    }

    private String report(String party, Function<Tsi, CompletionStage<InvocationResult>> operation) {
        Tsi who = shell.identity(party);
        return shell.report(
                List.of(who),
                List.of(shell.await(operation.apply(who))),
                result -> result != InvocationResult.ACCEPTED,
                shell::words);
    }

    private static boolean isFailure(InterrogationResult result) {
        return result != InterrogationResult.INVOKED && result != InterrogationResult.NOT_INVOKED;
    }
}
