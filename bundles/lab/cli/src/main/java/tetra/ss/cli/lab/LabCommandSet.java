package tetra.ss.cli.lab;

import static java.util.Objects.requireNonNull;

import picocli.CommandLine;
import tetra.ss.cli.CommandSet;
import tetra.ss.cli.issuing.IssueCommand;
import tetra.ss.cli.issuing.KeygenCommand;
import tetra.ss.cli.pdu.DecodeCommand;
import tetra.ss.cli.pdu.EncodeCommand;

/** The commands for engineers and for the vendor, which an operator does not need. */
public final class LabCommandSet implements CommandSet {
    @Override
    public void addTo(CommandLine root) {
        root.addSubcommand(DemoCommand.class)
                .addSubcommand(LabCommand.class)
                .addSubcommand(DecodeCommand.class)
                .addSubcommand(EncodeCommand.class);
        requireNonNull(root.getSubcommands().get("licence"))
                .addSubcommand(KeygenCommand.class)
                .addSubcommand(IssueCommand.class);
    }
}
