package tetra.ss.deployer.disk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.codec.text.Printable;

/**
 * The history, and the changes under way. Before a change touches the framework, this is told how it must end if
 * the process dies. Not thread-safe.
 */
public final class DeploymentHistory {
    private static final Logger LOG = LoggerFactory.getLogger(DeploymentHistory.class);
    private static final String UNFINISHED = ".unfinished";
    private static final int MAX_LINES = 1_000;
    private static final int KEPT_CHANGES_PER_BUNDLE = 10;

    private final Path folder;
    private final List<Transition> history = new ArrayList<>();

    public DeploymentHistory(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
        if (Files.exists(historyFile())) {
            history.addAll(read(historyFile()));
        }
    }

    /** Sets how a change ends if nothing more is heard of it. */
    public void intend(Transition ending) throws IOException {
        AtomicFiles.write(folder.resolve(ending.name() + UNFINISHED), ending.format());
    }

    public List<Transition> unfinished() throws IOException {
        List<Transition> found = new ArrayList<>();
        for (Path file : AtomicFiles.list(folder)) {
            if (file.toString().endsWith(UNFINISHED)) {
                found.addAll(read(file));
            }
        }
        return found;
    }

    /** Records how a change ended, and forgets the intention. */
    public void finish(Transition ending) throws IOException {
        // A crash between these two steps makes the recovery finish it again.
        if (!history.contains(ending)) {
            note(ending);
        }
        Files.deleteIfExists(folder.resolve(ending.name() + UNFINISHED));
    }

    public void note(Transition event) throws IOException {
        history.add(event);
        if (history.size() > MAX_LINES) {
            // Refusals and the like must not push out what a rollback needs.
            Set<Transition> needed = recentCommits();
            history.stream().filter(old -> !needed.contains(old)).findFirst().ifPresent(history::remove);
        }
        AtomicFiles.write(
                historyFile(), history.stream().map(one -> one.format() + "\n").collect(joining()));
    }

    /** Returns the events, oldest first. */
    public List<Transition> history() {
        return List.copyOf(history);
    }

    /** Returns what a release last replaced. A rollback strikes out the change that it undid, so each goes further back. */
    public Optional<Release> predecessor(String name, Release current) {
        Deque<Transition> standing = new ArrayDeque<>();
        for (Transition past : history) {
            if (!past.name().equals(name) || past.outcome() != Transition.Outcome.COMMITTED) {
                continue;
            }
            if (past.kind() == Transition.Kind.ROLLBACK) {
                latestTo(past.from(), standing).ifPresent(standing::remove);
            } else {
                standing.push(past);
            }
        }
        return latestTo(current, standing).map(Transition::from).filter(Release::exists);
    }

    private static Optional<Transition> latestTo(Release release, Deque<Transition> newestFirst) {
        return newestFirst.stream()
                .filter(change -> change.to().equals(release))
                .findFirst();
    }

    /** Returns the releases whose jars are worth keeping. */
    public Set<Release> needed() throws IOException {
        return Stream.concat(recentCommits().stream(), unfinished().stream())
                .flatMap(change -> Stream.of(change.from(), change.to()))
                .collect(Collectors.toSet());
    }

    private Set<Transition> recentCommits() {
        Set<Transition> recent = new HashSet<>();
        Map<String, Integer> counts = new HashMap<>();
        for (int at = history.size() - 1; at >= 0; at--) {
            Transition past = history.get(at);
            if (past.outcome() == Transition.Outcome.COMMITTED
                    && counts.merge(past.name(), 1, Integer::sum) <= KEPT_CHANGES_PER_BUNDLE) {
                recent.add(past);
            }
        }
        return recent;
    }

    private Path historyFile() {
        return folder.resolve("history.tsv");
    }

    private static List<Transition> read(Path file) throws IOException {
        List<Transition> found = new ArrayList<>();
        for (String line : new String(Files.readAllBytes(file), UTF_8).lines().toList()) {
            Transition.parse(line)
                    .ifPresentOrElse(
                            found::add, () -> LOG.warn("{} has a damaged line: {}", file, Printable.excerpt(line)));
        }
        return found;
    }
}
