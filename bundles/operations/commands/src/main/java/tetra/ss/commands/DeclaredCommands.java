package tetra.ss.commands;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import tetra.ss.api.operations.Command;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.commands.shell.CommandWrappers;

/** Offers the commands of every {@link CommandSource} to Gogo and Karaf. */
@Component(immediate = true, reference = @Reference(name = "wrappers", service = CommandWrappers.class))
public final class DeclaredCommands {
    /** What Gogo calls for one command. */
    public static final class GogoCommand {
        private final Command command;
        private final Shell shell;

        GogoCommand(Command command, Shell shell) {
            this.command = command;
            this.shell = shell;
        }

        /** Gogo falls back on a method of this name, and passes the command's name as the first word. */
        public String _main(String... words) {
            return command.handler().run(shell, List.of(words).subList(1, words.length));
        }
    }

    private final Map<CommandSource, List<ServiceRegistration<?>>> offered = new ConcurrentHashMap<>();
    private final BundleContext bundle;
    private final Shell shell;

    @Activate
    public DeclaredCommands(BundleContext bundle, @Reference Shell shell) {
        this.bundle = bundle;
        this.shell = shell;
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addSource(CommandSource source) {
        offered.put(
                source,
                source.commands().stream()
                        .<ServiceRegistration<?>>map(command -> offer(command, source instanceof SupplementaryService))
                        .toList());
    }

    void removeSource(CommandSource source) {
        offered.getOrDefault(source, List.of()).forEach(ServiceRegistration::unregister);
        offered.remove(source);
    }

    private ServiceRegistration<?> offer(Command command, boolean ofService) {
        Map<String, Object> properties = Map.of(
                "osgi.command.scope",
                command.scope(),
                "osgi.command.function",
                new String[] {command.name()},
                CommandWrappers.OF_SERVICE,
                ofService,
                Shell.USAGE,
                command.usage() + (command.help().isEmpty() ? "" : "; " + command.help()));
        return bundle.registerService(
                GogoCommand.class, new GogoCommand(command, shell), FrameworkUtil.asDictionary(properties));
    }
}
