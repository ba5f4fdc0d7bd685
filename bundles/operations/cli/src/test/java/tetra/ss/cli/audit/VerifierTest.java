package tetra.ss.cli.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.audit.Archived;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.KeyChange;
import tetra.ss.api.audit.Rollback;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;

class VerifierTest {
    private static final Mni HOME = new Mni(901, 1);
    private static final AuditChain KEY = new AuditChain("12".repeat(32));
    private static final AuditEvent PLAIN = new AuditEvent(
            AuditEvent.Kind.DONE,
            new Permission("test.try"),
            HOME.tsi(1),
            HOME.tsi(1),
            IdentityRange.allOf(HOME),
            "plain");

    private final List<String> lines = new ArrayList<>();
    private AuditHead head = AuditHead.EMPTY;

    @Test
    void itChecksOnPastAGapAndPastAnEdit() {
        write(10);
        lines.set(8, "junk");
        lines.set(6, lines.get(6).replace("plain", "other"));
        lines.subList(2, 4).clear();

        assertThat(verify(KEY))
                .containsExactly(
                        "record 3 was removed or reordered: record 5 is in its place",
                        "record 7 was edited",
                        "record 9 was edited: it cannot be read",
                        "good records: 4; not checked, for want of the record before: 2; head " + head);
    }

    @Test
    void aGapThatTheNodeRecordedIsExplainedAndEveryRecordIsChecked() {
        write(5);
        lines.subList(2, 5).clear();
        write(Rollback.event(HOME, Optional.of(head)));
        write(2);

        assertThat(verify(KEY))
                .containsExactly(
                        "records 3 to 5 were lost when the store went back in time, as record 6 says",
                        "good records: 5; head " + head);
    }

    @Test
    void anExplanationWithoutTheKeyCoversNothingUp() {
        write(5);
        lines.subList(2, 5).clear();
        lines.add(new AuditChain("34".repeat(32))
                .next(head, Instant.EPOCH, Rollback.event(HOME, Optional.of(head)))
                .line());

        assertThat(verify(KEY))
                .startsWith("record 3 was removed or reordered: record 6 is in its place", "record 6 was edited");
    }

    @Test
    void aForkIsNotIntactThoughEverySealFits() {
        write(3);
        write(Rollback.event(HOME, Optional.of(new AuditHead(2, "f".repeat(64)))));

        assertThat(verify(KEY)).first().asString().startsWith("the chain has forked: record 4");
    }

    @Test
    void aRollbackThatCostNoRecordLeavesTheChainIntact() {
        write(3);
        write(Rollback.event(HOME, Optional.empty()));

        assertThat(verify(KEY)).isEmpty();
    }

    @Test
    void aWrongKeyIsOneFault() {
        write(200);

        assertThat(verify(new AuditChain("34".repeat(32))))
                .containsExactly("record 1 was edited, or this is not the trail's key");
    }

    private void write(int count) {
        IntStream.range(0, count).forEach(at -> write(PLAIN));
    }

    private void write(AuditEvent event) {
        AuditRecord record = KEY.next(head, Instant.EPOCH, event);
        lines.add(record.line());
        head = AuditHead.of(record);
    }

    @Test
    void afterAChangeOfKeyOnlyTheNewOneCounts() {
        AuditChain next = new AuditChain("34".repeat(32));
        write(2);
        write(KeyChange.event(HOME, KEY, next));
        AuditHead change = head;
        lines.add(next.next(change, Instant.EPOCH, PLAIN).line());
        assertThat(verify(false, KEY, next)).isEmpty();
        assertThat(verify(KEY))
                .first()
                .asString()
                .contains("sealed with key " + next.fingerprint() + ", which was not given");

        lines.set(3, KEY.next(change, Instant.EPOCH, PLAIN).line());
        assertThat(verify(false, KEY, next)).first().isEqualTo("record 4 was edited");
    }

    @Test
    void onlyASealedRecordExplainsWhatIsGoneAndOnlyWhenAsked() {
        write(2);
        AuditHead second = head;
        write(2);
        AuditHead fourth = head;
        write(2);
        write(new Archived("0123abcd", 1, second).event(HOME));
        write(new Archived("0123abcd", 3, fourth).event(HOME));
        lines.subList(0, 4).clear();
        assertThat(verify(true, KEY)).isEmpty();
        assertThat(verify(KEY))
                .first()
                .asString()
                .startsWith("records 1 to 4 were archived, and the files are not there");

        String fifth = lines.set(0, lines.get(0).replace("plain", "other"));
        assertThat(verify(true, KEY)).first().isEqualTo("record 5 was edited");
        lines.remove(0);
        assertThat(verify(true, KEY)).first().asString().startsWith("record 1 was removed");
        lines.add(0, fifth);
        lines.set(2, lines.get(2).replace("0123abcd", "0123abce"));
        assertThat(verify(true, KEY)).first().asString().startsWith("record 1 was removed");
    }

    private List<String> verify(AuditChain key) {
        return verify(false, key);
    }

    private List<String> verify(boolean withoutArchive, AuditChain... keys) {
        Verifier verifier = new Verifier(List.of(keys), Optional.empty(), withoutArchive);
        lines.forEach(verifier::accept);
        return verifier.finish();
    }
}
