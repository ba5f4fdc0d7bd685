package tetra.ss.commands;

import static java.util.stream.Collectors.joining;

import java.util.StringJoiner;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.operations.Status;

/** {@code ss:status}, {@code ss:user} and {@code ss:help}. */
@Component(
        service = StatusCommands.class,
        property = {
            "osgi.command.scope=ss",
            "osgi.command.function=status",
            "osgi.command.function=user",
            "osgi.command.function=help",
            Shell.USAGE + "=ss:status; each service's state, and the counters",
            Shell.USAGE + "=ss:user [ID]; shows or sets whom commands act as",
            Shell.USAGE + "=ss:help; this list. IDS is 1001, 901-2-1101, a list 1001,1003 or a range 1001..1004"
        })
public final class StatusCommands {
    private final Status status;
    private final OperatorShell shell;
    private final BundleContext bundle;

    @Activate
    public StatusCommands(@Reference Status status, @Reference OperatorShell shell, BundleContext bundle) {
        this.status = status;
        this.shell = shell;
        this.bundle = bundle;
    }

    public String status() {
        StringJoiner lines = new StringJoiner("\n").setEmptyValue("no services");
        status.services().forEach((name, state) -> lines.add("service " + name + " " + shell.words(state)));
        status.counters().forEach((name, count) -> lines.add("counter " + name + " " + count));
        return lines.toString();
    }

    public String user() {
        return "acting as " + shell.show(shell.user().identity());
    }

    public String user(String identity) {
        shell.actAs(shell.identity(identity));
        return user();
    }

    public String help() throws InvalidSyntaxException {
        return Stream.of(bundle.getAllServiceReferences(null, "(" + Shell.USAGE + "=*)"))
                .map(service -> service.getProperty(Shell.USAGE))
                .flatMap(usage -> usage instanceof String[] lines ? Stream.of(lines) : Stream.of(usage.toString()))
                .sorted()
                .map(line -> line.replaceFirst("; ", "\n    "))
                .collect(joining("\n"));
    }
}
