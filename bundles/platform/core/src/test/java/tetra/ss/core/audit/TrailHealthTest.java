package tetra.ss.core.audit;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Table;
import tetra.ss.rig.Rig;

/** Each way in which the trail or the grants stop doing their job shows in health, until it is mended. */
class TrailHealthTest {
    private static final Permission TRY = new Permission("test.try");

    @RegisterExtension
    final Rig rig = new Rig();

    private final Path key = rig.folder().resolve("audit.key");

    @ParameterizedTest
    @CsvSource({"0, is missing", "3, is not 64 hex digits", "32, did not seal this node's trail"})
    void aKeyThatIsLostOrWrongAtTheStart(int bytes, String cause) throws IOException {
        String right = Files.readString(key);
        Files.delete(key);
        if (bytes > 0) {
            Files.writeString(key, "ab".repeat(bytes));
        }
        rig.restart();

        assertOnly(Problem.Severity.CRITICAL, key + " " + cause);
        assertThatThrownBy(() -> rig.grant(1001, TRY, "all")).hasMessageContaining(cause);
        readWithoutAGrant();

        Files.writeString(key, right);
        assertMendedAfter(Duration.ofSeconds(1));
        rig.grant(1001, TRY, "all");
        assertThat(rig.audit()).extracting(AuditEvent::kind).containsExactly(AuditEvent.Kind.REFUSED);
    }

    @Test
    void aKeyThatIsLostWhileCoreRuns() throws IOException {
        Path aside = Files.move(key, key.resolveSibling("aside"));
        rig.advance(Duration.ofSeconds(10));

        assertOnly(Problem.Severity.CRITICAL, "is gone or has changed");
        rig.grant(1001, TRY, "all");

        Files.move(aside, key);
        assertMendedAfter(Duration.ofSeconds(10));
    }

    @Test
    void aDamagedLastRecord() {
        await(rig.store().commit(List.of(rig.store().journal("audit").append(1_000, "junk"))));
        rig.restart();

        assertOnly(Problem.Severity.CRITICAL, "audit trail is damaged");
    }

    @Test
    void recordsThatWaitForTheStore() {
        rig.lab().settle();
        rig.store().fail(true);
        readWithoutAGrant();

        assertOnly(Problem.Severity.CRITICAL, "the audit trail cannot be written: the disk is full");

        rig.store().fail(false);
        assertMendedAfter(Duration.ofSeconds(1));
    }

    @Test
    void recordsThatFoundNoRoomAreCountedInTheTrail() {
        rig.lab().settle();
        rig.store().stall();
        ServiceContext service = rig.core().contextOf("test");
        AuditEvent event =
                new AuditEvent(AuditEvent.Kind.DONE, TRY, id(1), id(1), IdentityRange.allOf(Rig.HOME), "a note");
        await(service.perform(Rig.DISPATCHER, Action.OPERATION, () -> {
            // The first is on its way to the disk, and no longer waits.
            IntStream.range(0, 1 + AuditQueue.MAX_WAITING + 7)
                    .forEach(at -> service.listening().note(event));
            return completedFuture(true);
        }));
        assertThat(rig.core().problems()).singleElement().asString().contains("CRITICAL", "further ones are dropped");

        rig.store().resume();

        assertMendedAfter(Duration.ZERO);
        assertThat(AuditRecord.parse(rig.store().journal("audit").last().orElseThrow())
                        .event()
                        .detail())
                .startsWith("dropped 7 records");
    }

    @Test
    void aRevocationThatWasNotStored() {
        Grant grant = rig.grant(1001, TRY, "all");
        rig.store().fail(true);
        assertThatThrownBy(() -> await(rig.core().grants().revokeAll(id(9001), id(1001), TRY)))
                .hasMessageContaining("suspended");
        rig.store().fail(false);
        rig.advance(Duration.ofSeconds(1));

        assertOnly(Problem.Severity.CRITICAL, "a revocation could not be stored");

        assertThat(await(rig.core().grants().revoke(id(9001), grant.id()))).contains(grant);
        assertMendedAfter(Duration.ZERO);
    }

    @Test
    void aGrantOfALaterFormat() {
        Grant grant = rig.grant(1001, TRY, "all");
        Table grants = rig.store().table("core.grants");
        await(rig.store().commitAndAnnounce(List.of(grants.put(grant.id(), new byte[] {2}))));

        assertOnly(Problem.Severity.WARNING, "cannot be read");

        await(rig.store().commitAndAnnounce(List.of(grants.remove(grant.id()))));
        assertMendedAfter(Duration.ZERO);
    }

    private void readWithoutAGrant() {
        assertThatThrownBy(() -> rig.core().trail().read(Rig.user(1001), line -> {}))
                .hasMessageContaining("no grant");
    }

    private void assertOnly(Problem.Severity severity, String cause) {
        rig.lab().settle();
        assertThat(rig.core().problems()).singleElement().satisfies(problem -> {
            assertThat(problem.severity()).isEqualTo(severity);
            assertThat(problem.cause()).contains(cause);
        });
    }

    private void assertMendedAfter(Duration time) {
        rig.advance(time);
        assertThat(rig.core().problems()).isEmpty();
    }
}
