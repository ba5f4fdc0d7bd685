package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static tetra.ss.rig.Rig.HOME;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.rig.Rig;

class GrantsTest {
    private static final Permission TRY = new Permission("test.try");

    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void aGrantCoversItsHolderPermissionAndRangeOnly() {
        assertThat(permits(1001, TRY, id(1002))).isFalse();
        rig.grant(1001, TRY, "1002..1003");
        assertThat(IntStream.rangeClosed(1001, 1004).filter(ssi -> permits(1001, TRY, id(ssi))))
                .containsExactly(1002, 1003);
        assertThat(permits(1001, TRY, new Mni(901, 2).tsi(1002))).isFalse();
        assertThat(permits(1002, TRY, id(1002))).isFalse();
        assertThat(permits(1001, new Permission("test.other"), id(1002))).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "1001..1004, true",
        "1003..2000 1..1002, true",
        "1001..1003 1002 1004, true",
        "1001 1004, false",
        "1001..1003, false",
        "1002..1004, false",
        "901-2-all, false"
    })
    void grantsAddUpToARangeOnlyWithoutAGap(String held, boolean covers) {
        Stream.of(held.split(" ")).forEach(over -> rig.grant(1001, TRY, over));
        rig.grant(1001, new Permission("test.other"), "all");
        ServiceContext context = rig.core().contextOf("test");
        assertThat(await(context.perform(
                        Rig.user(1001),
                        Action.OPERATION,
                        () -> completedFuture(
                                context.permitsAll(Rig.user(1001), TRY, new IdentityRange(HOME, 1001, 1004))))))
                .isEqualTo(covers);
    }

    @Test
    void aGrantRunsOut() {
        Instant end = rig.lab().clock().now().plus(Duration.ofHours(1));
        await(rig.core().grants().grant(id(9001), id(1001), TRY, IdentityRange.allOf(HOME), Optional.of(end)));
        rig.restart();
        assertThat(permits(1001, TRY, id(1002))).isTrue();
        rig.advance(Duration.ofHours(1));
        assertThat(permits(1001, TRY, id(1002))).isFalse();
        assertThatThrownBy(() -> await(rig.core()
                        .grants()
                        .grant(id(9001), id(1001), TRY, IdentityRange.allOf(HOME), Optional.of(end))))
                .hasMessageContaining("has passed");
    }

    @Test
    void aRevocationIsDurableAndRecordedAndItsNumberIsNotUsedAgain() {
        Grant first = rig.grant(1001, TRY, "all");
        rig.revoke(1001, TRY);
        rig.restart();
        assertThat(permits(1001, TRY, id(1002))).isFalse();
        assertThat(rig.audit())
                .containsExactly(new AuditEvent(
                        AuditEvent.Kind.REVOKED, TRY, id(9001), id(1001), first.over(), "grant " + first.id()));
        assertThat(rig.grant(1001, TRY, "all").id()).isGreaterThan(first.id());
    }

    @Test
    void withoutTheStoreNothingIsGrantedButRevokingStillTakesEffect() {
        Grant grant = rig.grant(1001, TRY, "all");
        rig.store().fail(true);
        assertThatThrownBy(() -> rig.grant(1002, TRY, "all")).hasMessageContaining("audit trail cannot be written");
        assertThatThrownBy(() -> await(rig.core().grants().revoke(id(9001), grant.id())))
                .hasMessageContaining("suspended");
        assertThat(permits(1001, TRY, id(1003))).isFalse();
        assertThat(permits(1002, TRY, id(1003))).isFalse();
        rig.store().fail(false);
        assertThat(await(rig.core().grants().revoke(id(9001), grant.id()))).contains(grant);
    }

    @Test
    void aLostKeyIsNotReplaced() throws IOException {
        Files.delete(rig.folder().resolve("audit.key"));
        rig.restart();
        assertThatThrownBy(() -> rig.grant(1002, TRY, "all")).hasMessageContaining("audit trail cannot be written");
        assertThat(rig.folder().resolve("audit.key")).doesNotExist();
    }

    @Test
    void anotherKeySealsNothing() throws IOException {
        Files.writeString(rig.folder().resolve("audit.key"), "ab".repeat(32));
        rig.restart();
        assertThatThrownBy(() -> rig.grant(1002, TRY, "all")).hasMessageContaining("audit trail cannot be written");
    }

    @Test
    void onlyAGrantOpensTheTrailAndEveryLookIsRecorded() {
        List<String> lines = new ArrayList<>();
        assertThatThrownBy(() -> rig.core().trail().read(Rig.user(9002), lines::add))
                .hasFieldOrPropertyWithValue("reason", Refusal.NOT_AUTHORIZED);
        assertThat(lines).isEmpty();
        AuditHead head = rig.core().trail().read(Rig.DISPATCHER, lines::add);
        assertThat(lines).hasSize((int) head.number());
        assertThat(rig.audit())
                .extracting(AuditEvent::kind, AuditEvent::actor)
                .containsExactly(tuple(AuditEvent.Kind.REFUSED, id(9002)), tuple(AuditEvent.Kind.DONE, id(9001)));
    }

    private boolean permits(int user, Permission permission, Tsi target) {
        ServiceContext context = rig.core().contextOf("test");
        return await(context.perform(
                Rig.user(user),
                Action.OPERATION,
                () -> completedFuture(context.permits(Rig.user(user), permission, target))));
    }
}
