package tetra.ss.cli.audit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.lab.network.TextFile;

/** {@code tetra-ss audit verify}. */
@Command(
        name = "verify",
        description = "Finds a record that was edited, removed or reordered; with --head, a cut tail too.")
public final class VerifyCommand implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec spec;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    @Parameters(
            paramLabel = "TRAIL",
            description = "An exported trail, a store file, or the folder that holds store.db.")
    Path trail = Path.of("");

    @Option(names = "--key", paramLabel = "FILE", description = "The key; by default audit.key beside the trail.")
    @Nullable
    Path key;

    @Option(names = "--head", paramLabel = "HEAD", description = "What audit:head printed earlier, or a file with it.")
    @Nullable
    String head;

    @Override
    public Integer call() throws IOException {
        CommandLine command = requireNonNull(spec).commandLine();
        Path file = Files.isDirectory(trail) ? trail.resolve("store.db") : trail;
        AuditChain chain = new AuditChain(TextFile.read(key == null ? file.resolveSibling("audit.key") : key));
        Verifier verifier = new Verifier(chain, Optional.ofNullable(head).map(VerifyCommand::readHead));
        TrailReader.read(file, verifier::accept);
        Optional<String> fault = verifier.finish();
        command.getOut()
                .println(fault.map(found -> "NOT INTACT: " + found)
                        .orElseGet(() -> "intact: " + verifier.head().number() + " records; head " + verifier.head()
                                + (head == null ? "\nGive --head to rule out a cut tail." : "")));
        return fault.isPresent() ? 1 : 0;
    }

    private static AuditHead readHead(String given) {
        return AuditHead.parse(
                given.matches("\\d+:\\w*")
                        ? given
                        : TextFile.read(Path.of(given)).strip());
    }
}
