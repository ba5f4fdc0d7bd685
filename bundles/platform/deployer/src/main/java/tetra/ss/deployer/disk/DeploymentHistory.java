package tetra.ss.deployer.disk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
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
    private static final String FILE = "history.tsv";
    private static final int MAX_LINES = 1_000;
    private static final int KEPT_CHANGES_PER_BUNDLE = 10;

    private Path folder;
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
        note(List.of(event));
    }

    /** Records all or none. */
    public void note(List<Transition> events) throws IOException {
        List<Transition> longer = new ArrayList<>(history);
        longer.addAll(events);
        // Refusals and the like must not push out what a rollback needs.
        Set<Transition> needed = recentCommits(longer);
        longer.stream()
                .filter(old -> !needed.contains(old))
                .limit(Math.max(0, longer.size() - MAX_LINES))
                .toList()
                .forEach(longer::remove);
        AtomicFiles.write(
                historyFile(), longer.stream().map(one -> one.format() + "\n").collect(joining()));
        history.clear();
        history.addAll(longer);
    }

    /** Moves to another folder, after any history that is there. */
    void moveTo(Path next) throws IOException {
        DeploymentHistory there = new DeploymentHistory(next);
        List<Transition> open = Files.exists(folder) ? unfinished() : List.of();
        for (Transition ending : open) {
            there.intend(ending);
        }
        // A move that a crash cut short has copied it already.
        if (Collections.indexOfSubList(there.history, history) < 0) {
            there.note(history);
        }
        Path old = folder;
        folder = next;
        history.clear();
        history.addAll(there.history);
        for (Transition ending : open) {
            Files.delete(old.resolve(ending.name() + UNFINISHED));
        }
        Files.deleteIfExists(old.resolve(FILE));
    }

    public int nextStep() {
        return history.stream().mapToInt(Transition::step).max().orElse(0) + 1;
    }

    /** Returns a step's changes with that outcome. */
    public List<Transition> step(int number, Transition.Outcome outcome) {
        return history.stream()
                .filter(past -> past.step() == number && past.outcome() == outcome)
                .toList();
    }

    /** Returns, by name, the release that each bundle's last change has left, or has on probation. */
    public Map<String, Release> survivors() {
        Map<String, Release> survivors = new HashMap<>();
        for (Transition past : history) {
            if (past.outcome() != Transition.Outcome.REFUSED) {
                survivors.put(past.name(), past.outcome() == Transition.Outcome.ROLLED_BACK ? past.from() : past.to());
            }
        }
        return survivors;
    }

    /** Returns the events, oldest first. */
    public List<Transition> history() {
        return List.copyOf(history);
    }

    /** Returns the change that brought a release in. A rollback strikes out the change that it undid, so each goes further back. */
    public Optional<Transition> origin(String name, Release current) {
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
        return latestTo(current, standing);
    }

    private static Optional<Transition> latestTo(Release release, Deque<Transition> newestFirst) {
        return newestFirst.stream()
                .filter(change -> change.to().equals(release))
                .findFirst();
    }

    /** Returns the releases whose jars are worth keeping. */
    public Set<Release> needed(List<Transition> openStep) throws IOException {
        return Stream.of(recentCommits(history), unfinished(), openStep)
                .flatMap(Collection::stream)
                .flatMap(change -> Stream.of(change.from(), change.to()))
                .collect(Collectors.toSet());
    }

    private static Set<Transition> recentCommits(List<Transition> history) {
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
        return folder.resolve(FILE);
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
