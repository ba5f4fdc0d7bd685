package tetra.ss.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.provisioning.Subscribers;
import tetra.ss.api.store.Table;
import tetra.ss.provisioning.subscriber.SubscriberService;
import tetra.ss.remote.token.Tokens;
import tetra.ss.rig.Rig;

class TokensTest extends ApiScenario {
    @Test
    void aRequestNeedsATokenAndAWrongOneIsRecorded() {
        Answer bare = send(HttpRequest.newBuilder(
                        request(token, "GET openapi.json").build().uri()))
                .join();
        bare.problem(401, "NO_TOKEN");
        assertThat(bare.header("WWW-Authenticate")).isEqualTo("Bearer");
        ask(token.substring(0, token.length() - 1) + (token.endsWith("0") ? "1" : "0"), "GET me")
                .problem(401, "INVALID_TOKEN");
        assertThat(rig.audit())
                .filteredOn(event -> event.permission().equals(AuditLog.LOGIN))
                .singleElement()
                .extracting(AuditEvent::detail)
                .asString()
                .contains("token:desk", "127.0.0.1");
        assertThat(ask("GET me").at("/identity")).isEqualTo("901-1-9001");
    }

    @Test
    void aFloodOfWrongTokensIsSlowedAndLocksNobodyOut() {
        IntStream.range(0, 21).forEach(unused -> ask("guess", "GET me").problem(401, "INVALID_TOKEN"));
        ask("guess", "GET me").problem(429, "TOO_MANY_REQUESTS");
        ask("GET me").ok();
    }

    @Test
    void theStoreAndTheTrailNameTheTokenButLackItsSecret() {
        String secret = token.substring(token.lastIndexOf('_') + 1);
        Table table = rig.store().table("remote.tokens");
        byte[] stored = table.get(table.keys().findAny().orElseThrow()).orElseThrow();
        assertThat(HexFormat.of().formatHex(stored) + new String(stored, UTF_8))
                .contains("desk")
                .doesNotContain(secret);
        assertThat(command(9001, "tokens"))
                .startsWith("desk: acts as 901-1-9001")
                .doesNotContain(secret);

        String auditor = issue("auditor", 9001);
        command(9001, "revoke-token", "desk");
        rig.lab().settle();
        ask("GET me").problem(401, "INVALID_TOKEN");
        assertThat(ask(auditor, "GET audit?permission=remote.tokens")
                        .ok()
                        .json()
                        .get("items"))
                .extracting(entry ->
                        entry.get("kind").asText() + " " + entry.get("detail").asText())
                .containsSubsequence("GRANTED token desk", "REVOKED token desk");
        issue("desk", 9001);
        ask("GET me").problem(401, "INVALID_TOKEN");
    }

    @Test
    void aTokenForAnotherUserNeedsAGrantOverThem() {
        assertThatThrownBy(() -> command(9002, "issue-token", "mine", "9001"))
                .hasMessageContaining("needs remote.tokens over 901-1-9001");
        assertThat(rig.audit())
                .anyMatch(event -> event.kind() == AuditEvent.Kind.REFUSED
                        && event.permission().equals(Tokens.ISSUE));
        assertThat(ask(command(9002, "issue-token", "mine", "9002"), "GET me").at("/identity"))
                .isEqualTo("901-1-9002");
        assertThatThrownBy(() -> issue("group", 2001)).hasMessageContaining("is not a user");
        assertThatThrownBy(() -> issue("DESK", 9001)).hasMessageContaining("already");
        assertThatThrownBy(() -> issue("a; by karaf:bob", 9001)).hasMessageContaining("letters, digits");
    }

    @Test
    void aUserWhoIsForgottenLosesTheirTokensOnRecord() {
        SubscriberService subscribers =
                new SubscriberService(rig.lab().network(), rig.core().grants(), rig.core(), rig.core());
        subscribers.addOwner(tpi);
        // As during an upgrade of this bundle.
        subscribers.addCredentials(api.credentials());
        subscribers.addCredentials(api.credentials());
        String lost = issue("tablet", 1001);
        rig.grant(1004, new Permission("tpi.manage"), "all");

        assertThat(subscribers.show(Rig.user(1004), Rig.id(1001)).settings()).isEmpty();
        assertThatThrownBy(() -> subscribers.forget(Rig.user(1004), Rig.id(1001), false))
                .hasMessageContaining("nothing was removed: that needs remote.tokens over 901-1-1001");
        Subscribers.Setting shown = new Subscribers.Setting("remote", "token", Rig.id(1001), "tablet");
        assertThat(subscribers.show(Rig.user(9001), Rig.id(1001)).settings()).containsExactly(shown);
        assertThat(subscribers.forget(Rig.user(9001), Rig.id(1001), true).settings())
                .containsExactly(shown);
        ask(lost, "GET me").ok();

        subscribers.forget(Rig.user(9001), Rig.id(1001), false);

        ask(lost, "GET me").problem(401, "INVALID_TOKEN");
        ask("GET me").ok();
        assertThat(rig.audit())
                .filteredOn(event -> event.kind() == AuditEvent.Kind.REVOKED)
                .extracting(AuditEvent::detail)
                .containsExactly("token tablet");
    }

    @Test
    void aTokenRunsOut() {
        String brief = command(9001, "issue-token", "brief", "9001", "8h");
        rig.advance(Duration.ofHours(7));
        ask(brief, "GET me").ok();
        rig.advance(Duration.ofHours(1));
        ask(brief, "GET me").problem(401, "INVALID_TOKEN");
        assertThat(command(9001, "tokens")).contains("(expired)");
    }
}
