package tetra.ss.cli.audit;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code tetra-ss audit}. */
@Command(name = "audit", description = "Works with the audit trail.", subcommands = VerifyCommand.class)
public final class AuditCommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;
}
