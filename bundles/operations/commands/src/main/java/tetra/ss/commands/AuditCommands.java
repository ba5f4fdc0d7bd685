package tetra.ss.commands;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.audit.CaseFile;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Times;
import tetra.ss.codec.text.Printable;

/** The commands that search and export the audit trail. */
@Component(
        service = AuditCommands.class,
        property = {
            "osgi.command.scope=audit",
            "osgi.command.function=search",
            "osgi.command.function=export",
            "osgi.command.function=head",
            "osgi.command.function=publickey",
            "osgi.command.function=rotate",
            "osgi.command.function=archive",
            "osgi.command.function=nodes",
            "osgi.command.function=acknowledge",
            Shell.USAGE
                    + "=audit:search [about ID] [kind KIND] [permission NAME] [ref \"TEXT\"] [from TIME] [until TIME] [reads true]; the last 1,000 matches. A date after until includes that day",
            Shell.USAGE + "=audit:publickey [\"FILE\"]; the key with which an auditor verifies this node's cases",
            Shell.USAGE + "=audit:rotate; has this node seal with a new key, and keeps the old one beside it",
            Shell.USAGE
                    + "=audit:archive before TIME | AGE; moves this node's older records from the store into files. AGE is like 365d",
            Shell.USAGE
                    + "=audit:export \"FILE\" [NODE | [about ID] [ref \"TEXT\"] [from TIME] [until TIME]]; writes a node's whole chain to a new file, or one signed case with no other target in it",
            Shell.USAGE + "=audit:acknowledge; ends this node's alarm about a store that went back in time",
            Shell.USAGE + "=audit:nodes; the nodes that have a chain, this one first",
            Shell.USAGE + "=audit:head [NODE]; where a node's chain ends. Keep it elsewhere, for tetra-ss audit verify"
        })
public final class AuditCommands {
    private static final int MAX_SHOWN = 1_000;

    private static final Set<String> CONDITIONS =
            Set.of("about", "kind", "permission", "ref", "from", "until", "reads");

    private final AuditTrail trail;
    private final OperatorShell shell;
    private final SwitchClock clock;

    @Activate
    public AuditCommands(
            @Reference AuditTrail trail,
            @Reference OperatorShell shell,
            @Reference(cardinality = ReferenceCardinality.OPTIONAL) @Nullable SwitchClock clock) {
        this.trail = trail;
        this.shell = shell;
        this.clock = clock == null ? SwitchClock.SYSTEM : clock;
    }

    public String search(String... words) {
        Map<String, Deque<AuditMatch>> latest = new LinkedHashMap<>();
        AtomicLong matches = new AtomicLong();
        List<String> warnings = trail.search(shell.user(), query(words), "", 0, match -> {
            matches.incrementAndGet();
            Deque<AuditMatch> ofChain = latest.computeIfAbsent(match.chain(), unused -> new ArrayDeque<>());
            if (ofChain.size() == MAX_SHOWN) {
                ofChain.remove();
            }
            return ofChain.add(match);
        });
        List<AuditMatch> kept = new ArrayList<>();
        latest.values().forEach(kept::addAll);
        if (latest.size() > 1) {
            kept.sort(Comparator.comparing(match -> match.record().time()));
        }
        List<String> nodes = trail.nodes();
        boolean named = nodes.size() > 1 || !nodes.containsAll(latest.keySet());
        return kept.stream()
                        .skip(Math.max(0, kept.size() - MAX_SHOWN))
                        .map(match ->
                                (named ? Printable.escape(match.chain()) + ": " : "") + describe(match.record()) + "\n")
                        .collect(joining())
                + matches
                + (matches.get() > MAX_SHOWN ? " found, the last " + MAX_SHOWN + " shown" : " found")
                + warnings.stream()
                        .map(warning -> "\nwarning: " + Printable.escape(warning))
                        .collect(joining());
    }

    public String publickey() {
        return trail.publicKey().strip();
    }

    public String publickey(String name) throws IOException {
        return write(name, lines -> {
            String pem = trail.publicKey();
            pem.lines().forEach(lines);
            return "wrote public key " + CaseFile.fingerprint(CaseFile.publicKey(pem));
        });
    }

    public String rotate() {
        return "this node now seals with key " + trail.rotateKey(shell.user())
                + "\nBack up core.auditKeyFile again, and the old key beside it, which verifies the earlier records.";
    }

    public String archive(String first, String... rest) {
        String text = first.equalsIgnoreCase("before")
                ? String.join(" ", rest)
                : (first + " " + String.join(" ", rest)).strip();
        Instant before = Times.length(text).map(clock.now()::minus).orElseGet(() -> Times.moment(text));
        return "archived " + trail.archive(shell.user(), before) + " records from before "
                + before.truncatedTo(ChronoUnit.SECONDS);
    }

    public String acknowledge() {
        return trail.acknowledgeRollback(shell.user().identity())
                ? "acknowledged on this node"
                : "this node has nothing to acknowledge";
    }

    public String nodes() {
        return trail.nodes().stream().map(Printable::escape).collect(joining("\n"));
    }

    public String export(String name, String... words) throws IOException {
        if (words.length > 1
                || (words.length == 1
                        && CONDITIONS.contains(words[0])
                        && !trail.nodes().contains(words[0]))) {
            return exportCase(name, query(words));
        }
        String node = words.length == 0 ? trail.nodes().get(0) : words[0];
        requireKnown(node);
        return write(name, lines -> {
            AtomicLong count = new AtomicLong();
            AuditHead head =
                    trail.read(shell.user(), node, 1, Long.MAX_VALUE, lines.andThen(line -> count.incrementAndGet()));
            long missing = head.number() - count.get();
            return "exported " + count + " records; head " + head
                    + (missing > 0
                            ? "\nwarning: " + missing + " records are neither in the store nor in this node's archive"
                            : "");
        });
    }

    public String head() {
        return trail.head().toString();
    }

    public String head(String node) {
        requireKnown(node);
        return trail.head(node).toString();
    }

    private String exportCase(String name, AuditQuery which) throws IOException {
        return write(name, lines -> {
            StringBuilder heading = new StringBuilder();
            int records = trail.exportCase(shell.user(), which, lines.andThen(line -> {
                if (line.startsWith("# warning") || line.startsWith("# chain") || line.startsWith("# signed")) {
                    heading.append('\n').append(line.substring(2));
                }
            }));
            return "exported a case of " + records + " records" + heading;
        });
    }

    private void requireKnown(String node) {
        if (!trail.nodes().contains(node)) {
            throw new IllegalArgumentException("no node " + Printable.excerpt(node) + " has a chain; see audit:nodes");
        }
    }

    private AuditQuery query(String... words) {
        Map<String, String> values = KeywordArguments.parse(List.of(words), CONDITIONS);
        if (values.containsKey(KeywordArguments.FIRST)) {
            throw new IllegalArgumentException(
                    Printable.excerpt(words[0]) + " is not one of about, kind, permission, ref, from, until, reads");
        }
        return AuditQuery.parse(values, shell.network());
    }

    /** Makes a new file from the lines that a job gives, and returns the job's answer. */
    private static String write(String name, Function<Consumer<String>, String> job) throws IOException {
        Path file = Path.of(name).toAbsolutePath();
        Path folder = file.getParent();
        if (Files.exists(file) || folder == null || !Files.isDirectory(folder)) {
            throw new IllegalArgumentException(Printable.quote(name) + " must be a new file in a folder that exists");
        }
        // A temporary file is readable by its owner alone, and a failure leaves no half of a trail behind.
        Path draft = Files.createTempFile(folder, "audit", ".tmp");
        try {
            String answer;
            try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(draft))) {
                answer = job.apply(line -> out.append(line).append('\n'));
                if (out.checkError()) {
                    throw new IOException("cannot write " + Printable.quote(name));
                }
            }
            Files.move(draft, file);
            return answer;
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private String describe(AuditRecord record) {
        AuditEvent event = record.event();
        return "%d %s %s %s by %s for %s over %s (%s)"
                .formatted(
                        record.number(),
                        record.time(),
                        shell.words(event.kind()),
                        event.permission(),
                        shell.show(event.actor()),
                        shell.show(event.holder()),
                        event.target(),
                        event.detail());
    }
}
