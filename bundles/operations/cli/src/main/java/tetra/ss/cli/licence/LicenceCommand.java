package tetra.ss.cli.licence;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** {@code tetra-ss licence}. */
@Command(name = "licence", description = "Works with licence files.", subcommands = ShowCommand.class)
public final class LicenceCommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;
}
