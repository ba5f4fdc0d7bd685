package tetra.ss.core.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.core.audit.Trails.assertSealed;
import static tetra.ss.core.audit.Trails.details;
import static tetra.ss.core.audit.Trails.event;
import static tetra.ss.core.audit.Trails.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.audit.KeyChange;
import tetra.ss.rig.Rig;

/** The key changes, and moves, while core runs. */
class KeyRotationTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Path key = rig.folder().resolve("audit.key");

    @Test
    void theNewKeyAloneSealsFromTheRecordOfTheChangeOn() throws IOException {
        AuditChain old = new AuditChain(Files.readString(key));
        String fingerprint = rig.core().trail().rotateKey(Rig.DISPATCHER);
        AuditHead change = rig.core().trail().head();
        assertThat(KeyChange.nextKey(AuditRecord.parse(last()).event())).contains(fingerprint);
        rig.restart();
        write(rig, event(1, "5", "later"));

        assertThat(new AuditChain(Files.readString(key)).seals(change.seal(), last()))
                .isTrue();
        assertThat(old.seals(change.seal(), last())).isFalse();
        assertSealed(rig);

        Files.delete(key.resolveSibling("audit.key." + old.fingerprint()));
        rig.restart();
        assertThat(rig.core().problems()).isEmpty();
    }

    @Test
    void aRetiredKeyIsNotTakenBack() throws IOException {
        String old = Files.readString(key);
        rig.core().trail().rotateKey(Rig.DISPATCHER);
        write(rig, event(1, "5", "later"));
        Files.writeString(key, old);
        rig.restart();

        assertThat(rig.core().problems()).singleElement().asString().contains("was retired");
    }

    @Test
    void aRotationThatACrashCutShortIsFinishedAtTheStart() throws IOException {
        Files.copy(key, key.resolveSibling("audit.key." + new AuditChain(Files.readString(key)).fingerprint()));
        Files.writeString(key, "cd".repeat(32));
        rig.restart();
        rig.lab().settle();

        assertThat(KeyChange.nextKey(AuditRecord.parse(last()).event()))
                .contains(new AuditChain("cd".repeat(32)).fingerprint());
        assertSealed(rig);
    }

    @Test
    void aChangeThatTheStoreRefusedIsRecordedOnceWhenItWorksAgain() throws IOException {
        rig.lab().settle();
        rig.store().fail(true);
        rig.configure(
                "auditKeyFile",
                Files.writeString(key.resolveSibling("next.key"), "cd".repeat(32))
                        .toString());
        rig.advance(Duration.ofSeconds(3));
        rig.store().fail(false);
        rig.advance(Duration.ofSeconds(2));

        assertThat(details(rig, "permission=audit.manage", "kind=done"))
                .singleElement()
                .asString()
                .contains("is replaced by");
        assertSealed(rig);
    }

    @Test
    void onlyAManagerRotates() {
        rig.grant(1001, AuditTrail.READ, "all");
        assertThatThrownBy(() -> rig.core().trail().rotateKey(Rig.user(1001)))
                .hasMessageContaining("no grant audit.manage");
    }

    @Test
    void theKeysAndTheCheckpointFollowTheSetting() throws IOException {
        rig.core().trail().rotateKey(Rig.DISPATCHER);
        String publicKey = rig.core().trail().publicKey();
        Path moved = rig.folder().resolve("keys/moved.key");
        rig.configure("auditKeyFile", moved.toString());
        rig.lab().settle();

        assertThat(moved).hasContent(Files.readString(key));
        assertThat(moved.resolveSibling("moved.key.checkpoint")).exists();
        Files.delete(key);
        rig.advance(Duration.ofSeconds(10));
        assertThat(rig.core().problems()).isEmpty();
        rig.restart();
        assertThat(rig.core().trail().publicKey()).isEqualTo(publicKey);
        assertSealed(rig);
    }

    @Test
    void aSettingThatNamesNoKeyLeavesTheOldOneInUse() throws IOException {
        rig.configure(
                "auditKeyFile",
                Files.writeString(key.resolveSibling("notes.txt"), "no key").toString());
        rig.lab().settle();

        assertThat(rig.core().problems()).singleElement().asString().contains("cannot move to", "is still in use");
        assertSealed(rig);
    }

    @Test
    void aWrongSettingAtTheStartIsMendedWithoutARestart() throws IOException {
        Path aside = Files.move(key, key.resolveSibling("aside.key"));
        rig.restart();
        assertThat(rig.core().problems()).singleElement().asString().contains("is missing");
        rig.configure("auditKeyFile", aside.toString());
        rig.lab().settle();

        assertThat(rig.core().problems()).isEmpty();
        assertSealed(rig);
    }

    private String last() {
        return rig.store().journal("audit").last().orElseThrow();
    }
}
