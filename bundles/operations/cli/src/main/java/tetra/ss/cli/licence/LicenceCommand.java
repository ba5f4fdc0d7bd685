package tetra.ss.cli.licence;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** {@code tetra-ss licence}. */
@Command(
        name = "licence",
        description = "Makes keys, and issues and shows licences.",
        subcommands = {KeygenCommand.class, IssueCommand.class, ShowCommand.class})
public final class LicenceCommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;
}
