package tetra.ss.scenarios.faults;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static tetra.ss.scenarios.faults.Writers.NUMBERS_A_ROUND;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.audit.KeyChange;
import tetra.ss.api.grant.Permission;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.rig.Rig;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** What {@link Writers} has acknowledged on one store, and the checks that all of it is there. */
final class Acknowledged {
    static final List<String> KINDS = List.of(
            "name", "watch", "grant", "revocation", "record", "definition", "removal", "import", "archiving", "key");

    private final Map<String, SortedSet<Integer>> byKind = new TreeMap<>();
    private final Map<Toggle, Boolean> toggles = new HashMap<>();

    /** This one may have been written, but not yet acknowledged. */
    private int nextToggle;

    void beginRound(int round) {
        nextToggle = round * NUMBERS_A_ROUND;
    }

    /** Takes a line of the process's output, and returns its kind. */
    String take(String line) {
        assertThat(line).as("an acknowledgement").matches("(" + String.join("|", KINDS) + ") \\d+");
        String kind = line.split(" ")[0];
        int number = Integer.parseInt(line.split(" ")[1]);
        byKind.computeIfAbsent(kind, unused -> new TreeSet<>()).add(number);
        if (kind.equals("definition") || kind.equals("removal")) {
            toggles.put(Toggle.of(number), kind.equals("definition"));
            nextToggle = number + 1;
        }
        return kind;
    }

    void check(Node node, Path folder) throws IOException {
        List<AuditEvent> trail = verifiedTrail(node.core.trail(), folder);
        checkNames(node);
        checkImports(node);
        checkToggles(node);
        checkWatches(node);
        checkGrants(node, trail);
        assertContains(targets(trail, AuditEvent.Kind.DONE, AmbienceListening.LISTEN), "record");
        assertThat(trail.stream()
                        .flatMap(event -> KeyChange.nextKey(event).stream())
                        .count())
                .isGreaterThanOrEqualTo(numbers("key").count());
        assertThat(node.core.problems())
                .as("a kill is no damage, and no step back in time")
                .isEmpty();
    }

    /** Reads the archive and the store. Each record must be sealed with the key that the records before it name. */
    private static List<AuditEvent> verifiedTrail(AuditTrail trail, Path folder) throws IOException {
        Map<String, AuditChain> keys = new HashMap<>();
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(folder, "*.{key,key." + "[0-9a-f]".repeat(16) + "}")) {
            for (Path file : files) {
                AuditChain key = new AuditChain(Files.readString(file));
                keys.put(key.fingerprint(), key);
            }
        }
        List<String> lines = new ArrayList<>();
        AuditHead last = trail.read(Rig.DISPATCHER, lines::add);
        AuditHead head = AuditHead.EMPTY;
        AuditChain key = keys.values().stream()
                .filter(each -> each.seals(AuditHead.EMPTY.seal(), lines.get(0)))
                .findAny()
                .orElseThrow();
        List<AuditEvent> events = new ArrayList<>();
        for (String line : lines) {
            assertTrue(key.seals(head.seal(), line), line);
            AuditRecord record = AuditRecord.parse(line);
            head = AuditHead.of(record);
            events.add(record.event());
            key = KeyChange.nextKey(record.event())
                    .map(next -> requireNonNull(keys.get(next), line))
                    .orElse(key);
        }
        assertThat(head).isEqualTo(last);
        return events;
    }

    private void checkImports(Node node) {
        assertThat(Writers.IMPORTED.stream().map(user -> nameOf(node, user)).distinct())
                .as("an import is written whole or not at all")
                .singleElement()
                .matches(name -> numbers("import").allMatch(number -> name >= number));
    }

    private void checkToggles(Node node) {
        toggles.put(Toggle.of(nextToggle), Toggle.of(nextToggle).isIn(node));
        assertThat(IntStream.range(0, Toggle.COUNT).mapToObj(Toggle::of))
                .allMatch(toggle -> toggle.isIn(node) == toggles.getOrDefault(toggle, false));
    }

    /** Each name is a number. Returns 0 for a user without one. */
    private static int nameOf(Node node, Tsi user) {
        Result found = Rig.await(
                        node.service(TalkingPartyIdentification.class).interrogate(Rig.DISPATCHER, List.of(user)))
                .get(0);
        return found instanceof Result.Profile profile
                ? profile.name()
                        .text()
                        .filter(text -> !text.isEmpty())
                        .map(Integer::parseInt)
                        .orElse(0)
                : 0;
    }

    /** A write that was made, but not yet acknowledged, may have replaced it. */
    private void checkNames(Node node) {
        latest("name").forEach((user, number) -> assertThat(nameOf(node, user)).isGreaterThanOrEqualTo(number));
    }

    private void checkWatches(Node node) {
        latest("watch")
                .forEach((user, number) -> assertThat(Rig.await(node.service(DiscreetListening.class)
                                        .interrogate(Rig.DISPATCHER, List.of(user)))
                                .get(0)
                                .watch()
                                .orElseThrow()
                                .delaySeconds())
                        .isGreaterThanOrEqualTo(Writers.delayOf(number)));
    }

    private void checkGrants(Node node, List<AuditEvent> trail) {
        Set<Integer> held = node.core.grants().list().stream()
                .filter(grant ->
                        grant.holder().ssi() == 9002 && grant.permission().equals(DiscreetListening.INTRUDE))
                .map(grant -> grant.over().first())
                .collect(Collectors.toSet());
        assertContains(held, "grant");
        node.core.grants().list().stream()
                .filter(grant -> held.contains(grant.over().first()))
                .forEach(grant -> assertThat(node.core.grants().referenceOf(grant.id()))
                        .isEqualTo(Writers.referenceOf(grant.over().first())));
        Set<Integer> revoked = targets(trail, AuditEvent.Kind.REVOKED, DiscreetListening.INTRUDE);
        assertContains(revoked, "revocation");

        Set<Integer> onRecord = targets(trail, AuditEvent.Kind.GRANTED, DiscreetListening.INTRUDE);
        onRecord.removeAll(revoked);
        assertThat(held).as("a grant and its record are written together").isEqualTo(onRecord);
    }

    private void assertContains(Set<Integer> found, String kind) {
        assertThat(numbers(kind).filter(number -> !found.contains(number)))
                .as("each lost " + kind)
                .isEmpty();
    }

    private Map<Tsi, Integer> latest(String kind) {
        return numbers(kind).collect(Collectors.toMap(Writers::userOf, number -> number, Math::max));
    }

    private Stream<Integer> numbers(String kind) {
        return byKind.getOrDefault(kind, new TreeSet<>()).stream();
    }

    private static Set<Integer> targets(List<AuditEvent> trail, AuditEvent.Kind kind, Permission permission) {
        return trail.stream()
                .filter(event -> event.kind() == kind
                        && event.permission().equals(permission)
                        && event.target().first() >= NUMBERS_A_ROUND)
                .map(event -> event.target().first())
                .collect(Collectors.toCollection(HashSet::new));
    }
}
