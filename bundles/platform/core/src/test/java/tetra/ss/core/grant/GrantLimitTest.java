package tetra.ss.core.grant;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.core.grant.GrantLimit.MAX_GRANTS;
import static tetra.ss.rig.Rig.HOME;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.user;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.rig.Rig;

/** Work on core's thread is counted in allocated bytes, which a busy machine does not change. CPU time is only shown. */
class GrantLimitTest {
    private static final Permission TRY = new Permission("test.try");
    private static final int BATCH = 10_000;
    /** Less than one pass over a batch's grants takes, or over all of one holder's. */
    private static final long MAX_BYTES_PER_TURN = 512 << 10;
    /** Expiry works for a millisecond at a time. All at once would take some 100 MiB. */
    private static final long MAX_BYTES_PER_SLICE = 16 << 20;

    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void oneHolderWithAllGrantsDelaysNoCall() {
        int count = fill(target -> grant(1001, target, Optional.empty()));
        assertThatThrownBy(() -> rig.grant(1002, TRY, "all")).hasMessageContaining("room for 100000 grants");
        assertThat(rig.core().problems()).singleElement().asString().contains("WARNING", "new ones are refused");

        rig.restartCore();
        brief("checks", () -> {
            assertThat(ask(core -> core.permits(user(1001), TRY, id(count)))).isTrue();
            assertThat(ask(core -> core.permits(user(1001), TRY, id(count + 1))))
                    .isFalse();
            assertThat(ask(core -> core.permitsAll(user(1001), TRY, new IdentityRange(HOME, 1, count))))
                    .isTrue();
            assertThat(ask(core -> core.permitsAny(user(1001), TRY))).isTrue();
            assertThat(grants().list()).hasSize(MAX_GRANTS);
        });
        Grant middle = grants().list().get(MAX_GRANTS / 2);
        brief("revoke", () -> await(grants().revoke(id(9001), middle.id())));
        assertThat(ask(core -> core.permitsAll(user(1001), TRY, new IdentityRange(HOME, 1, count))))
                .isFalse();

        long records = rig.core().trail().head().number();
        brief(
                "revoke all",
                () -> assertThat(await(grants().revokeAll(id(9001), id(1001), TRY)))
                        .hasSize(count - 1));
        assertThat(ask(core -> core.permitsAny(user(1001), TRY))).isFalse();
        assertThat(rig.core().trail().head().number()).isEqualTo(records + count - 1);
    }

    @Test
    void grantsOfManyHoldersRunOutTogetherAndMakeRoomWhenItIsNeeded() {
        Instant end = rig.lab().clock().now().plus(Duration.ofHours(1));
        fill(holder -> grant(holder, 1, Optional.of(end)));
        Grant oldest = grants().list().stream()
                .filter(grant -> grant.until().isPresent())
                .findFirst()
                .orElseThrow();

        within(MAX_BYTES_PER_SLICE, "expiry", () -> {
            rig.lab().clock().advance(Duration.ofHours(1));
            rig.core().idle();
            assertThat(ask(core -> core.permits(user(BATCH), TRY, id(1)))).isFalse();
            IntStream.range(0, 500).forEach(turn -> ask(core -> true));
        });
        rig.lab().settle();
        assertThat(grants().list()).hasSize(MAX_GRANTS).contains(oldest);

        long records = rig.core().trail().head().number();
        Grant fresh = rig.grant(1002, TRY, "all");
        assertThat(rig.store().journal("audit").read(records + 1, 10).values())
                .map(line -> AuditRecord.parse(line).event())
                .map(event -> event.kind() + " " + event.detail())
                .containsExactly(
                        AuditEvent.Kind.DONE + " grant " + oldest.id() + " until "
                                + oldest.until().orElseThrow() + " had run out, and is removed to make room",
                        AuditEvent.Kind.GRANTED + " grant " + fresh.id());

        brief("a batch that makes room", () -> give(1, BATCH, holder -> grant(holder, 2, Optional.empty())));
        assertThat(grants().list()).hasSize(MAX_GRANTS).doesNotContain(oldest);
        Set<Long> some = grants().list().stream().limit(BATCH).map(Grant::id).collect(toSet());
        brief(
                "a batch that revokes",
                () -> await(grants().apply(id(9001), new GrantBatch("a test", List.of(), some, List.of(), List.of()))));
        assertThat(grants().list()).hasSize(MAX_GRANTS - BATCH);
    }

    /** Gives grants 1 to the returned number, which reaches the limit. */
    private int fill(IntFunction<Grant> grant) {
        int count = MAX_GRANTS - grants().list().size();
        brief("batches", () -> {
            for (int first = 1; first <= count; first += BATCH) {
                give(first, Math.min(count, first + BATCH - 1), grant);
            }
        });
        return count;
    }

    private void give(int first, int last, IntFunction<Grant> grant) {
        List<Grant> wanted = IntStream.rangeClosed(first, last).mapToObj(grant).toList();
        await(grants().apply(id(9001), new GrantBatch("a test", wanted, Set.of(), List.of(), List.of())));
    }

    private void brief(String what, Runnable action) {
        within(MAX_BYTES_PER_TURN, what, action);
    }

    private void within(long maxBytes, String what, Runnable action) {
        Turns.Longest longest = Turns.during(rig, action);
        System.out.printf(
                "%s: longest turn %.2f ms of CPU, %d KiB%n",
                what, longest.cpuNanos() / 1e6, longest.allocatedBytes() >> 10);
        assertThat(longest.allocatedBytes()).as(what).isLessThan(maxBytes);
    }

    private boolean ask(Predicate<ServiceContext> question) {
        ServiceContext context = rig.core().contextOf("test");
        return await(context.perform(Rig.DISPATCHER, Action.OPERATION, () -> completedFuture(question.test(context))));
    }

    private Grants grants() {
        return rig.core().grants();
    }

    private static Grant grant(int holder, int target, Optional<Instant> until) {
        return new Grant(0, id(holder), TRY, new IdentityRange(HOME, target, target), until);
    }
}
