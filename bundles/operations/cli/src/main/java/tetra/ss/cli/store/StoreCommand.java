package tetra.ss.cli.store;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code tetra-ss store}. */
@Command(name = "store", description = "Works on a store that no switch has open.", subcommands = MoveCommand.class)
public final class StoreCommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;
}
