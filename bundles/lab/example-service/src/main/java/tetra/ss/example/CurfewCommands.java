package tetra.ss.example;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.codec.identity.Tsi;

/** The {@code curfew:} shell commands. */
@Component(
        service = CurfewCommands.class,
        property = {
            "osgi.command.scope=curfew",
            "osgi.command.function=impose",
            "osgi.command.function=lift",
            Shell.USAGE + "=curfew:impose SSI; bars the user's calls, but for emergency calls",
            Shell.USAGE + "=curfew:lift SSI"
        })
public final class CurfewCommands {
    private final ServiceContext context;
    private final CurfewList list;
    private final Shell shell;

    @Activate
    public CurfewCommands(@Reference ServiceRuntime runtime, @Reference Shell shell) {
        context = runtime.contextOf(Curfew.DESCRIPTOR.name());
        list = new CurfewList(context);
        this.shell = shell;
    }

    public String impose(String user) {
        return set(shell.identity(user), true);
    }

    public String lift(String user) {
        return set(shell.identity(user), false);
    }

    private String set(Tsi user, boolean imposed) {
        Requester operator = shell.user();
        shell.await(context.perform(operator, Action.DEFINITION, () -> list.set(operator, user, imposed)));
        return shell.show(user) + (imposed ? ": under curfew" : ": free to call");
    }
}
