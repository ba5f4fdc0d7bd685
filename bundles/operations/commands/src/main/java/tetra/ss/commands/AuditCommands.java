package tetra.ss.commands;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** The commands that search and export the audit trail. */
@Component(
        service = AuditCommands.class,
        property = {
            "osgi.command.scope=audit",
            "osgi.command.function=search",
            "osgi.command.function=export",
            "osgi.command.function=head",
            "osgi.command.function=nodes",
            "osgi.command.function=acknowledge",
            Shell.USAGE
                    + "=audit:search [about ID] [kind KIND] [permission NAME] [from TIME] [until TIME]; the last 1,000 matches",
            Shell.USAGE + "=audit:export \"FILE\" [NODE]; writes a node's whole chain to a new file",
            Shell.USAGE + "=audit:acknowledge; ends this node's alarm about a store that went back in time",
            Shell.USAGE + "=audit:nodes; the nodes that have a chain, this one first",
            Shell.USAGE + "=audit:head [NODE]; where a node's chain ends. Keep it elsewhere, for tetra-ss audit verify"
        })
public final class AuditCommands {
    private static final int MAX_SHOWN = 1_000;

    private record Match(String node, AuditRecord record) {}

    private final AuditTrail trail;
    private final Shell shell;

    @Activate
    public AuditCommands(@Reference AuditTrail trail, @Reference Shell shell) {
        this.trail = trail;
        this.shell = shell;
    }

    public String search(String... words) {
        if (words.length % 2 != 0) {
            throw new IllegalArgumentException(Printable.excerpt(words[words.length - 1]) + " needs a value");
        }
        Predicate<AuditRecord> wanted = IntStream.range(0, words.length / 2)
                .mapToObj(pair -> condition(words[2 * pair], words[2 * pair + 1]))
                .reduce(record -> true, Predicate::and);
        List<String> nodes = trail.nodes();
        List<Match> kept = new ArrayList<>();
        AtomicLong matches = new AtomicLong();
        for (String node : nodes) {
            Deque<Match> latest = new ArrayDeque<>();
            trail.read(shell.user(), node, 1, Long.MAX_VALUE, line -> {
                AuditRecord record = AuditRecord.parse(line);
                if (wanted.test(record)) {
                    matches.incrementAndGet();
                    latest.add(new Match(node, record));
                    if (latest.size() > MAX_SHOWN) {
                        latest.remove();
                    }
                }
            });
            kept.addAll(latest);
        }
        if (nodes.size() > 1) {
            kept.sort(Comparator.comparing(match -> match.record().time()));
        }
        return kept.stream()
                        .skip(Math.max(0, kept.size() - MAX_SHOWN))
                        .map(match -> (nodes.size() > 1 ? Printable.escape(match.node()) + ": " : "")
                                + describe(match.record()) + "\n")
                        .collect(joining())
                + matches
                + (matches.get() > MAX_SHOWN ? " found, the last " + MAX_SHOWN + " shown" : " found");
    }

    public String acknowledge() {
        return trail.acknowledgeRollback(shell.user().identity())
                ? "acknowledged on this node"
                : "this node has nothing to acknowledge";
    }

    public String nodes() {
        return trail.nodes().stream().map(Printable::escape).collect(joining("\n"));
    }

    public String export(String name) throws IOException {
        return export(name, trail.nodes().get(0));
    }

    public String export(String name, String node) throws IOException {
        requireKnown(node);
        Path file = Path.of(name).toAbsolutePath();
        Path folder = file.getParent();
        if (Files.exists(file) || folder == null || !Files.isDirectory(folder)) {
            throw new IllegalArgumentException(Printable.quote(name) + " must be a new file in a folder that exists");
        }
        // A temporary file is readable by its owner alone, and a failure leaves no half of a trail behind.
        Path draft = Files.createTempFile(folder, "audit", ".tmp");
        try {
            AuditHead head;
            try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(draft))) {
                head = trail.read(
                        shell.user(),
                        node,
                        1,
                        Long.MAX_VALUE,
                        line -> out.append(line).append('\n'));
                if (out.checkError()) {
                    throw new IOException("cannot write " + Printable.quote(name));
                }
            }
            Files.move(draft, file);
            return "exported " + head.number() + " records; head " + head;
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    public String head() {
        return trail.head().toString();
    }

    public String head(String node) {
        requireKnown(node);
        return trail.head(node).toString();
    }

    private void requireKnown(String node) {
        if (!trail.nodes().contains(node)) {
            throw new IllegalArgumentException("no node " + Printable.excerpt(node) + " has a chain; see audit:nodes");
        }
    }

    private Predicate<AuditRecord> condition(String key, String value) {
        return switch (key) {
            case "about" -> about(shell.identity(value));
            case "kind" -> ofKind(value);
            case "permission" -> {
                Permission permission = new Permission(value);
                yield record -> record.event().permission().equals(permission);
            }
            case "from" -> before(TimeArguments.parse(value)).negate();
            case "until" -> before(TimeArguments.parse(value));
            default ->
                throw new IllegalArgumentException(
                        Printable.excerpt(key) + " is not one of about, kind, permission, from, until");
        };
    }

    private Predicate<AuditRecord> ofKind(String kind) {
        shell.options(
                new String[] {kind},
                Stream.of(AuditEvent.Kind.values()).map(shell::words).toArray(String[]::new));
        return record -> shell.words(record.event().kind()).equals(kind);
    }

    private static Predicate<AuditRecord> about(Tsi who) {
        return record -> record.event().actor().equals(who)
                || record.event().holder().equals(who)
                || record.event().target().contains(who);
    }

    private static Predicate<AuditRecord> before(Instant moment) {
        return record -> record.time().isBefore(moment);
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
