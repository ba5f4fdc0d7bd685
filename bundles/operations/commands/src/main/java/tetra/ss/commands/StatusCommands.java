package tetra.ss.commands;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.ServiceInfo;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.operations.Status;
import tetra.ss.codec.text.Printable;

/** {@code ss:status}, {@code ss:user} and {@code ss:help}. */
@Component(
        service = StatusCommands.class,
        property = {
            "osgi.command.scope=ss",
            "osgi.command.function=status",
            "osgi.command.function=user",
            "osgi.command.function=help",
            Shell.USAGE + "=ss:status; each service's state, version and days of licence left, and the counters",
            Shell.USAGE + "=ss:user [ID]; shows or sets whom commands act as",
            Shell.USAGE
                    + "=ss:help [COMMAND]; this list, or the part about one command or scope. IDS is 1001, 901-2-1101, a list 1001,1003 or a range 1001..1004"
        })
public final class StatusCommands {
    private final Status status;
    private final Monitor monitor;
    private final OperatorShell shell;
    private final BundleContext bundle;

    @Activate
    public StatusCommands(
            @Reference Status status,
            @Reference Monitor monitor,
            @Reference OperatorShell shell,
            BundleContext bundle) {
        this.status = status;
        this.monitor = monitor;
        this.shell = shell;
        this.bundle = bundle;
    }

    public String status() {
        StringJoiner lines = new StringJoiner("\n").setEmptyValue("no services");
        monitor.services().forEach(service -> lines.add(describe(service)));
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
        return usage(line -> true);
    }

    public String help(String command) throws InvalidSyntaxException {
        String found = usage(line -> {
            String name = line.split("[ ;]", 2)[0];
            return name.equals(command) || List.of(name.split(":", -1)).contains(command);
        });
        if (found.isEmpty()) {
            throw new IllegalArgumentException(
                    "there is no command " + Printable.excerpt(command) + "; ss:help lists them");
        }
        return found;
    }

    private String describe(ServiceInfo service) {
        OptionalLong days = service.licenceDaysLeft();
        return "service " + service.name() + " " + shell.words(service.state())
                + service.version().map(version -> ", version " + version).orElse("")
                + (days.isPresent() ? ", days of licence left " + days.getAsLong() : "");
    }

    private String usage(Predicate<String> wanted) throws InvalidSyntaxException {
        return Stream.of(bundle.getAllServiceReferences(null, "(" + Shell.USAGE + "=*)"))
                .map(service -> service.getProperty(Shell.USAGE))
                .flatMap(usage -> usage instanceof String[] lines ? Stream.of(lines) : Stream.of(usage.toString()))
                .filter(wanted)
                .sorted()
                .map(line -> line.replaceFirst("; ", "\n    "))
                .collect(joining("\n"));
    }
}
