package tetra.ss.core.audit;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.core.audit.Trails.assertSealed;
import static tetra.ss.core.audit.Trails.details;
import static tetra.ss.core.audit.Trails.event;
import static tetra.ss.core.audit.Trails.exportCase;
import static tetra.ss.core.audit.Trails.lines;
import static tetra.ss.core.audit.Trails.query;
import static tetra.ss.core.audit.Trails.search;
import static tetra.ss.core.audit.Trails.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.ArchiveName;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.Requester;
import tetra.ss.rig.Rig;

/** Nothing leaves the store that is not safely in a file, and nothing leaves unnoticed. */
class ArchiveTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Path folder = rig.folder().resolve("audit-archive");

    @BeforeEach
    void writeARecord() {
        write(rig, event(1, "5", "old"));
    }

    @Test
    void theChainIsWholeAndGoesOnAfterARestart() {
        List<String> before = lines(rig);
        assertThat(archive()).isEqualTo(before.size());
        rig.restart();
        write(rig, event(1, "5", "new"));
        archive();

        assertThat(rig.core().problems()).isEmpty();
        assertThat(lines(rig)).startsWith(before.toArray(String[]::new));
        assertThat(details(rig, "about=5", "permission=test.try")).containsExactly("old", "new");
        assertSealed(rig);
    }

    @Test
    void nothingIsRemovedWithoutAGrantOrAFolder() throws IOException {
        assertThatThrownBy(() -> rig.core().trail().archive(Rig.user(1001), Instant.MAX))
                .hasMessageContaining("no grant audit.manage");
        Files.writeString(folder, "a file is in the way");
        assertThatThrownBy(this::archive).hasMessageContaining("cannot be archived in " + folder);

        assertThat(rig.store().journal("audit").read(1, 1)).containsKey(1L);
    }

    @Test
    void aFileOfTheSameNameIsNeitherTrustedNorOverwritten() throws IOException {
        String mark = StoredChain.markOf(lines(rig).get(0));
        ArchiveName name =
                new ArchiveName("single", mark, 1, rig.core().trail().head().number());
        Path other = Files.writeString(Files.createDirectory(folder).resolve(name.toString()), "something else");

        assertThatThrownBy(this::archive).hasMessageContaining("cannot be archived");
        assertThat(other).hasContent("something else");
        assertThat(rig.store().journal("audit").read(1, 1)).containsKey(1L);
    }

    @Test
    void aFileThatIsDamagedOrGoneIsNamedInEverySearchAndCase() throws IOException {
        long archived = archive();
        Path file = folder.resolve(requireNonNull(folder.toFile().list())[0]);
        Files.writeString(file, "damaged");
        assertThat(warnings())
                .singleElement()
                .asString()
                .startsWith("records 1 to " + archived + " of single cannot be read");

        Files.delete(file);
        assertThat(warnings()).singleElement().asString().contains("neither in the store nor in " + folder);
        assertThat(exportCase(rig, "about=5"))
                .anyMatch(line -> line.contains("NOT ALL GOOD") && line.contains(archived + " records missing"));
    }

    @Test
    void aSettingArchivesFullSegmentsOnceTheyAreOld() {
        Chains chains = new Chains(rig.store(), folder);
        for (int part = 0; part < 8; part++) {
            write(
                    rig,
                    Stream.generate(() -> event(1, "6", "x"))
                            .limit(SegmentIndex.SIZE / 8)
                            .toArray(AuditEvent[]::new));
        }
        rig.clock().jump(Duration.ofDays(31));
        rig.configure("auditArchiveAfterDays", 30);

        Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> {
            rig.advance(Duration.ofSeconds(1));
            return chains.stored("single").firstFrom(1) == SegmentIndex.SIZE + 1;
        });
        assertThat(details(rig, "about=5", "permission=test.try")).containsExactly("old");
    }

    @Test
    void anotherMachinesRecordsAreKeptOnceAndApartFromTheChain() {
        List<String> lost = lines(rig);
        assertThat(rig.core().trail().keepRestored(restorer(rig), "single", lost.iterator()))
                .isZero();
        try (Rig fresh = new Rig()) {
            Requester user = restorer(fresh);
            AuditTrail trail = fresh.core().trail();
            assertThatThrownBy(() -> trail.keepRestored(Rig.user(1001), "single", lost.iterator()))
                    .hasMessageContaining("no grant");
            assertThatThrownBy(() -> trail.keepRestored(user, "../x", lost.iterator()))
                    .hasMessageContaining("not a node's name");
            assertThat(trail.keepRestored(user, "single", lost.iterator())).isEqualTo(lost.size());
            assertThat(trail.keepRestored(user, "single", lost.iterator())).isZero();

            assertThat(search(fresh, "about=5", "permission=test.try"))
                    .singleElement()
                    .extracting(AuditMatch::chain)
                    .asString()
                    .startsWith("single/restored-");
            assertThat(lines(fresh)).doesNotContainAnyElementsOf(lost);
        }
    }

    private static Requester restorer(Rig rig) {
        rig.grant(9001, new Permission("store.restore"), "all");
        return Rig.DISPATCHER;
    }

    private long archive() {
        return rig.core().trail().archive(Rig.DISPATCHER, Instant.MAX);
    }

    private List<String> warnings() {
        return rig.core().trail().search(Rig.DISPATCHER, query("about=5"), "", 0, match -> true);
    }
}
