package tetra.ss.core.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.HOME;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.user;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.Rollback;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.rig.Rig;
import tetra.ss.store.SqliteStore;

/** An old SQLite file is put back while the switch is stopped. {@code FailoverIT} has PostgreSQL's cases. */
class RollbackTest {
    private static final Permission TRY = new Permission("test.try");
    private static final String STORE = "store.db";
    private static final String CHECKPOINT = "audit.key.checkpoint";

    private interface FileWork {
        void run() throws IOException;
    }

    private FileWork whileStopped = () -> {};

    @RegisterExtension
    final Rig rig = new Rig(folder -> {
        try {
            whileStopped.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new SqliteStore(folder.resolve(STORE));
    });

    @Test
    void itIsCriticalRecordedAndRevivesNoGrantUntilAndAfterItIsAcknowledged() {
        Grant revoked = rig.grant(1001, TRY, "all");
        rig.grant(1002, TRY, "all");
        restart(() -> copy(STORE, "old.db"));
        long kept = rig.core().trail().head().number();
        rig.revoke(1001, TRY);
        Grant lost = rig.grant(1003, TRY, "all");
        AuditHead head = rig.core().trail().head();
        assertThat(rig.core().problems()).isEmpty();

        restart(() -> copy("old.db", STORE));

        assertCritical();
        assertThat(List.of(permits(1001), permits(1002), permits(1003))).containsExactly(false, true, false);
        assertThat(rig.store().table("core.grants").get(revoked.id())).isEmpty();
        List<AuditRecord> since = recordsAfter(kept);
        assertThat(since).extracting(AuditRecord::number).containsExactly(head.number() + 1, head.number() + 2);
        assertThat(Rollback.lostUpTo(since.get(0).event())).contains(head);
        assertThat(since.get(1).event().kind()).isEqualTo(AuditEvent.Kind.REVOKED);
        assertThat(since.get(1).event().detail()).startsWith("grant " + revoked.id() + ", again");
        assertThat(rig.grant(1004, TRY, "all").id()).isEqualTo(lost.id() + 1);

        restart(() -> {});
        assertCritical();
        rig.store().fail(true);
        assertThatThrownBy(() -> rig.core().trail().acknowledgeRollback(id(9002)))
                .hasMessageContaining("cannot be written");
        rig.store().fail(false);
        assertCritical();
        assertThat(rig.core().trail().acknowledgeRollback(id(9002))).isTrue();
        assertThat(rig.audit()).last().matches(event -> event.actor().equals(id(9002)));

        restart(() -> {});
        assertThat(rig.core().problems()).isEmpty();
        assertThat(rig.core().trail().acknowledgeRollback(id(9002))).isFalse();
        assertThat(permits(1001)).isFalse();
        assertThat(rig.audit().stream().flatMap(event -> Rollback.lostUpTo(event).stream()))
                .containsExactly(head);
    }

    @Test
    void aLostChangeThatHasNoRecordIsNoticedToo() {
        restart(() -> copy(STORE, "old.db"));
        await(rig.store().commit(List.of(rig.store().table("test.rows").put(1, new byte[] {1}))));

        restart(() -> copy("old.db", STORE));

        assertCritical();
        assertThat(rig.audit()).singleElement().matches(event -> event.detail().endsWith("no record of this node"));
    }

    @Test
    void aNodeThatHadNoCheckpointLearnsWhatWasRevokedBefore() {
        rig.grant(1001, TRY, "all");
        restart(() -> copy(STORE, "old.db"));
        rig.revoke(1001, TRY);
        restart(() -> Files.delete(rig.folder().resolve(CHECKPOINT)));
        assertThat(rig.core().problems()).isEmpty();

        restart(() -> copy("old.db", STORE));

        assertThat(permits(1001)).isFalse();
    }

    @Test
    void recordsThatOthersHaveTakenThePlaceOfAreNoticed() {
        restart(() -> copy(STORE, "old.db"));
        rig.grant(1001, TRY, "all");
        AuditHead head = rig.core().trail().head();
        restart(() -> {
            Files.move(rig.folder().resolve(CHECKPOINT), rig.folder().resolve("aside"));
            copy("old.db", STORE);
        });
        rig.grant(1002, TRY, "all");
        rig.grant(1003, TRY, "all");

        restart(() -> copy("aside", CHECKPOINT));

        assertCritical();
        assertThat(rig.audit()).map(Rollback::lostUpTo).singleElement().isEqualTo(Optional.of(head));
    }

    @Test
    void theRightFileAfterAWrongOneKeepsItsGrants() {
        restart(() -> copy(STORE, "old.db"));
        rig.grant(1001, TRY, "all");
        restart(() -> {
            copy(STORE, "right.db");
            copy("old.db", STORE);
        });

        restart(() -> copy("right.db", STORE));

        assertThat(permits(1001)).isTrue();
    }

    @Test
    void anEmptyStoreIsARollbackAndItsChainCanBeCarriedOn() {
        Grant last = rig.grant(1001, TRY, "all");

        restart(() -> Files.delete(rig.folder().resolve(STORE)));
        restart(() -> {});

        assertCritical();
        assertThat(rig.core().grants().list()).isNotEmpty().allMatch(grant -> grant.id() > last.id());
        assertThat(rig.grant(1001, TRY, "all")).isNotNull();
    }

    @Test
    void anotherStoresGrantsAreNotRevokedForSharingANumber() {
        Grant theirs = rig.grant(1001, TRY, "all");
        restart(() -> {
            Files.move(rig.folder().resolve(STORE), rig.folder().resolve("other.db"));
            Files.delete(rig.folder().resolve(CHECKPOINT));
        });
        assertThat(rig.grant(1002, TRY, "all").id()).isEqualTo(theirs.id());
        rig.revoke(1002, TRY);

        restart(() -> copy("other.db", STORE));

        assertCritical();
        assertThat(permits(1001)).isTrue();
    }

    @Test
    void aCheckpointThatACrashCutShortIsNoFaultAndADamagedOneIsNamed() {
        Path file = rig.folder().resolve(CHECKPOINT);
        restart(() -> Files.writeString(file, "head 99", StandardOpenOption.APPEND));
        assertThat(rig.core().problems()).isEmpty();

        restart(() -> Files.writeString(file, "head 99\n", StandardOpenOption.APPEND));
        assertThat(rig.core().problems()).singleElement().asString().contains(file + " could not be read");
        assertThat(rig.core().trail().acknowledgeRollback(id(9001))).isTrue();
        assertThat(rig.core().problems()).isEmpty();
    }

    @Test
    void aCheckpointThatCannotBeWrittenIsNamedAndStopsNothing() throws IOException {
        Path obstacle = Files.createDirectory(rig.folder().resolve(CHECKPOINT + ".new"));
        restart(() -> {});

        rig.grant(1001, TRY, "all");
        assertThat(rig.core().problems()).singleElement().asString().contains("cannot be written", "checkpointFile");

        Files.delete(obstacle);
        rig.grant(1002, TRY, "all");
        assertThat(rig.core().problems()).isEmpty();
    }

    private void restart(FileWork work) {
        rig.lab().settle();
        whileStopped = work;
        rig.restart();
        rig.lab().settle();
    }

    private void copy(String from, String to) throws IOException {
        Files.copy(rig.folder().resolve(from), rig.folder().resolve(to), StandardCopyOption.REPLACE_EXISTING);
    }

    private void assertCritical() {
        assertThat(rig.core().problems())
                .singleElement()
                .matches(problem -> problem.severity() == Problem.Severity.CRITICAL)
                .asString()
                .contains("gone back in time", "audit:acknowledge");
    }

    private List<AuditRecord> recordsAfter(long number) {
        return rig.store().journal("audit").read(number + 1, 100).values().stream()
                .map(AuditRecord::parse)
                .toList();
    }

    private boolean permits(int holder) {
        return await(rig.core().grants().permits(user(holder), TRY, IdentityRange.allOf(HOME)));
    }
}
