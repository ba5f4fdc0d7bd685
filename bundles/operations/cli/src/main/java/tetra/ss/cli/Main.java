package tetra.ss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.ServiceLoader;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tetra.ss.cli.audit.AuditCommand;
import tetra.ss.cli.console.ConsoleLoginCommand;
import tetra.ss.cli.licence.LicenceCommand;
import tetra.ss.cli.store.StoreCommand;

/** Exit status: 0 success, 1 a failed check or refused input, 2 wrong usage. */
@Command(
        name = "tetra-ss",
        description = "TETRA supplementary services as hot-deployable OSGi bundles.",
        subcommands = {AuditCommand.class, ConsoleLoginCommand.class, StoreCommand.class, LicenceCommand.class})
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    private Main() {}

    public static void main(String[] args) {
        // Names come in any script, whatever the locale.
        System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8));
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
        CommandLine root = new CommandLine(new Main());
        ServiceLoader.load(CommandSet.class).forEach(commands -> commands.addTo(root));
        System.exit(root.setExpandAtFiles(false)
                .setOut(new PrintWriter(System.out, true, UTF_8))
                .setErr(new PrintWriter(System.err, true, UTF_8))
                .setParameterExceptionHandler(Main::wrongUsage)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof IllegalArgumentException || failure instanceof IOException)) {
                        throw failure;
                    }
                    command.getErr()
                            .println("tetra-ss: " + (failure instanceof IOException ? failure : failure.getMessage()));
                    return 1;
                })
                .execute(args));
    }

    /** Picocli quotes an argument that it cannot place, which may be a store's URL. */
    private static int wrongUsage(CommandLine.ParameterException failure, String[] args) throws Exception {
        String message = String.valueOf(failure.getMessage());
        String safe = message.replaceAll("(?is)(password=|//[^\\s/]*:(?=[^\\s/]*@)).*", "$1***");
        return new CommandLine(new Main())
                .getParameterExceptionHandler()
                .handleParseException(
                        safe.equals(message)
                                ? failure
                                : new CommandLine.ParameterException(failure.getCommandLine(), safe),
                        args);
    }
}
