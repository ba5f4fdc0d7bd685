package tetra.ss.core.audit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import tetra.ss.api.audit.ArchiveName;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Snapshot;
import tetra.ss.api.store.Store;

/** Every chain that this node can read, in the store and in its archive folder. Thread-safe. It waits for the disk. */
final class Chains {
    /** @param mark empty for the chain that the node has in the store, with what was archived from it */
    record Chain(String node, String mark) {
        static Chain of(String node) {
            return new Chain(node, "");
        }

        String name() {
            return mark.isEmpty() ? node : node + "/" + mark;
        }
    }

    private final Store store;
    private final Map<String, StoredChain> stored = new ConcurrentHashMap<>();
    private volatile Path folder;

    Chains(Store store, Path folder) {
        this.store = store;
        this.folder = folder;
    }

    Path folder() {
        return folder;
    }

    void useFolder(Path other) {
        folder = other;
    }

    /** Returns the nodes that have a chain in the store, this one first. */
    List<String> nodes() {
        Set<String> nodes = new LinkedHashSet<>(List.of(store.node()));
        try (Snapshot now = store.snapshot()) {
            now.journalNames()
                    .forEach(
                            journal -> Store.nodeOf(AuditTrail.JOURNAL, journal).ifPresent(nodes::add));
        }
        return List.copyOf(nodes);
    }

    StoredChain stored(String node) {
        return stored.computeIfAbsent(node, unused -> new StoredChain(store, node));
    }

    /** Returns all chains, by name. */
    List<Chain> all() {
        Map<String, String> marks = new HashMap<>();
        nodes().forEach(node -> marks.put(node, stored(node).mark()));
        Stream<Chain> archived = files().filter(file -> !file.chain().equals(marks.get(file.node())))
                .map(file -> new Chain(file.node(), file.chain()));
        return Stream.concat(marks.keySet().stream().map(Chain::of), archived)
                .distinct()
                .sorted(Comparator.comparing(Chain::name))
                .toList();
    }

    /** Returns a chain's archive files, oldest first. */
    List<ArchiveName> filesOf(Chain chain) {
        String mark = chain.mark().isEmpty() ? stored(chain.node()).mark() : chain.mark();
        return files().filter(
                        file -> file.node().equals(chain.node()) && file.chain().equals(mark))
                .sorted(Comparator.comparingLong(ArchiveName::first))
                .toList();
    }

    private Stream<ArchiveName> files() {
        Path place = folder;
        if (!Files.isDirectory(place)) {
            return Stream.empty();
        }
        try (Stream<Path> files = Files.list(place)) {
            return files
                    .flatMap(file -> ArchiveName.parse(String.valueOf(file.getFileName())).stream())
                    .toList()
                    .stream();
        } catch (IOException | UncheckedIOException e) {
            throw new RefusedException(Refusal.FAILED, "cannot read the archive folder " + place + ": " + e);
        }
    }
}
