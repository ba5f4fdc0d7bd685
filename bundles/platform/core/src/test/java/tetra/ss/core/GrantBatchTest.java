package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.HOME;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.user;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Table;
import tetra.ss.rig.Rig;

class GrantBatchTest {
    private static final Permission TRY = new Permission("test.try");

    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void grantsRecordsAndOtherChangesShareOneCommit() {
        Grant old = rig.grant(1001, TRY, "1002");
        Table other = rig.store().table("test.rows");
        GrantBatch batch = new GrantBatch(
                "a test",
                List.of(wanted(1002, "1001..1003"), wanted(1003, "all")),
                Set.of(old.id()),
                List.of(),
                List.of(other.put(1, new byte[] {1})));
        long records = rig.core().trail().head().number();

        rig.store().fail(true);
        assertThatThrownBy(() -> apply(batch)).isInstanceOf(RefusedException.class);
        assertThat(List.of(permits(1001, "1002"), permits(1002, "1002"))).containsExactly(true, false);
        assertThat(other.get(1)).isEmpty();

        rig.store().fail(false);
        List<Grant> given = apply(batch);
        assertThat(List.of(permits(1001, "1002"), permits(1002, "1002..1003"), permits(1002, "all")))
                .containsExactly(false, true, false);
        assertThat(other.get(1)).isPresent();
        assertThat(rig.core().trail().head().number()).isEqualTo(records + 3);

        rig.restart();
        assertThat(rig.core().grants().list()).containsAll(given).doesNotContain(old);
        assertThat(rig.grant(1004, TRY, "all").id()).isGreaterThan(given.get(1).id());
    }

    @Test
    void oneGrantWhoseEndHasPassedRefusesThemAll() {
        Grant late = new Grant(0, id(1002), TRY, IdentityRange.allOf(HOME), Optional.of(Instant.EPOCH));
        assertThatThrownBy(() -> apply(giving(List.of(wanted(1001, "all"), late))))
                .hasMessageContaining("has passed");
        assertThat(permits(1001, "all")).isFalse();
    }

    @Test
    void aLargeBatchIsSealedIntoTheSameChain() {
        long records = rig.core().trail().head().number();
        apply(giving(
                IntStream.range(0, 1_000).mapToObj(at -> wanted(1001, "" + at)).toList()));
        rig.grant(1002, TRY, "all");
        assertThat(rig.core().trail().head().number()).isEqualTo(records + 1_001);
        assertThat(permits(1001, "999")).isTrue();
    }

    private static GrantBatch giving(List<Grant> grants) {
        return new GrantBatch("a test", grants, Set.of(), List.of(), List.of());
    }

    private static Grant wanted(int holder, String over) {
        return new Grant(0, id(holder), TRY, IdentityRange.parse(over, HOME), Optional.empty());
    }

    private List<Grant> apply(GrantBatch batch) {
        return await(rig.core().grants().apply(id(9001), batch));
    }

    private boolean permits(int holder, String over) {
        return await(rig.core().grants().permits(user(holder), TRY, IdentityRange.parse(over, HOME)));
    }
}
