package tetra.ss.cli.audit;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tetra.ss.api.audit.ArchiveName;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.audit.CaseFile;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Store;
import tetra.ss.codec.text.Printable;
import tetra.ss.licence.file.SmallText;
import tetra.ss.store.postgres.PostgresUrl;

/** {@code tetra-ss audit verify}. */
@Command(
        name = "verify",
        description =
                "Finds a record that was edited, removed or reordered; with --head, a cut tail too. Or checks an exported case.")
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
            description =
                    "An exported trail or case, a store file, the folder that holds store.db, or a PostgreSQL store's URL.")
    String trail = "";

    @Option(
            names = "--key",
            paramLabel = "FILE",
            description =
                    "The key; by default audit.key beside the trail. Repeat it where nodes have keys of their own. Retired keys beside it are found.")
    List<Path> keys = new ArrayList<>();

    @Option(names = "--public-key", paramLabel = "FILE", description = "For a case: what audit:publickey wrote.")
    List<Path> publicKeys = new ArrayList<>();

    @Option(
            names = "--archive",
            paramLabel = "FOLDER",
            description = "Where the archived records are; by default audit-archive beside the key or the trail.")
    List<Path> archives = new ArrayList<>();

    @Option(
            names = "--without-archive",
            description = "Accepts that records are absent where the trail says that they were archived.")
    boolean withoutArchive;

    @Option(
            names = "--node",
            paramLabel = "NAME",
            description = "With a URL: checks that node's chain, not every node's.")
    @Nullable
    String node;

    @Option(names = "--head", paramLabel = "HEAD", description = "What audit:head printed earlier, or a file with it.")
    @Nullable
    String head;

    @Override
    public Integer call() throws IOException {
        return (PostgresUrl.resembles(trail) ? verifyShared(new PostgresUrl(trail)) : verifyFile(Path.of(trail)))
                ? 0
                : 1;
    }

    private boolean verifyFile(Path given) throws IOException {
        if (node != null) {
            throw new IllegalArgumentException("a file holds one chain, so --node goes only with a URL");
        }
        Path file = Files.isDirectory(given) ? given.resolve("store.db") : given;
        if (!publicKeys.isEmpty() || (Files.isRegularFile(file) && CaseVerifier.isCase(file))) {
            return verifyCase(file);
        }
        List<Path> keyFiles = keys.isEmpty() ? List.of(file.resolveSibling("audit.key")) : keys;
        Verifier verifier = verifier(keyFiles);
        ArchiveReader archive = new ArchiveReader();
        TrailReader.read(file, archive::survey);
        archive.read(archiveFolders(Stream.concat(keyFiles.stream(), Stream.of(file))), verifier);
        TrailReader.read(file, verifier::accept);
        return report("", verifier);
    }

    private boolean verifyCase(Path file) throws IOException {
        List<PublicKey> given = Stream.concat(publicKeys.stream(), keys.stream())
                .map(VerifyCommand::text)
                .map(CaseFile::publicKey)
                .toList();
        if (given.isEmpty() || head != null) {
            throw new IllegalArgumentException("a case needs --public-key, and takes no --head");
        }
        return CaseVerifier.verify(
                file, given, requireNonNull(spec).commandLine().getOut());
    }

    private List<Path> archiveFolders(Stream<Path> beside) {
        return archives.isEmpty()
                ? beside.map(file -> file.resolveSibling(ArchiveName.DEFAULT_FOLDER))
                        .toList()
                : archives;
    }

    private boolean verifyShared(PostgresUrl url) {
        if (keys.isEmpty() || (head != null && node == null)) {
            throw new IllegalArgumentException("a URL needs --key, and --node as well for --head");
        }
        try (Snapshot stored = url.snapshot()) {
            List<String> nodes = stored.journalNames().stream()
                    .flatMap(journal -> Store.nodeOf(AuditTrail.JOURNAL, journal).stream())
                    .toList();
            if (head == null && (node == null ? nodes.isEmpty() : !nodes.contains(node))) {
                throw new IllegalArgumentException(
                        "there is no such chain; " + url + " has " + Printable.escape(nodes.toString()));
            }
            boolean intact = true;
            for (String each : node == null ? nodes : List.of(node)) {
                Verifier verifier = verifier(keys);
                String journal = Store.nameFor(AuditTrail.JOURNAL, each);
                ArchiveReader archive = new ArchiveReader();
                stored.records(journal, (number, line) -> archive.survey(line));
                archive.read(archiveFolders(keys.stream()), verifier);
                stored.records(journal, (number, line) -> verifier.accept(line));
                intact &= report(Printable.escape(each) + ": ", verifier);
            }
            return intact;
        } catch (RefusedException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private Verifier verifier(List<Path> keyFiles) {
        return new Verifier(
                keyFiles.stream()
                        .flatMap(VerifyCommand::withRetired)
                        .map(VerifyCommand::text)
                        .map(AuditChain::new)
                        .toList(),
                Optional.ofNullable(head).map(VerifyCommand::readHead),
                withoutArchive);
    }

    private static Stream<Path> withRetired(Path key) {
        Pattern retired = Pattern.compile(Pattern.quote(String.valueOf(key.getFileName())) + "\\.[0-9a-f]{16}");
        String[] siblings = key.toAbsolutePath().resolveSibling(".").toFile().list();
        return Stream.concat(
                Stream.of(key),
                Stream.of(siblings == null ? new String[0] : siblings)
                        .filter(retired.asMatchPredicate())
                        .map(key::resolveSibling));
    }

    private boolean report(String prefix, Verifier verifier) {
        List<String> faults = verifier.finish();
        String verdict = faults.isEmpty()
                ? "intact: " + verifier.head().number() + " records; head " + verifier.head()
                        + (head == null ? "\nGive --head to rule out a cut tail." : "")
                : "NOT INTACT: " + String.join("\n  ", faults);
        requireNonNull(spec)
                .commandLine()
                .getOut()
                .println(prefix
                        + verdict
                        + verifier.passedOver().stream().map("\n  "::concat).collect(joining()));
        return faults.isEmpty();
    }

    private static AuditHead readHead(String given) {
        return AuditHead.parse(
                given.matches("\\d+:\\w*") ? given : text(Path.of(given)).strip());
    }

    private static String text(Path file) {
        return SmallText.read(file).replace("\uFEFF", "");
    }
}
