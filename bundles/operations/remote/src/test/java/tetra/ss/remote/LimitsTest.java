package tetra.ss.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.Problem;
import tetra.ss.tpi.Tpi;

class LimitsTest extends ApiScenario {
    private static final String GRANT = "POST grants {'holder':'9002','permission':'tpi.manage','over':'1001'}";

    @Test
    void aBodyPastTheLimitIsRefusedWithOrWithoutItsLength() {
        configure(Map.of("maxBodyBytes", 1_024));
        String body = "{\"name\":\"Anna\"}";
        ask("PUT tpi/names/1001 " + body + " ".repeat(1_024 - body.length())).ok();
        assertThat(ask("PUT tpi/names/1001 " + body + " ".repeat(1_025 - body.length()))
                        .problem(413, "TOO_LARGE"))
                .contains("1024");
        send(request(token, "PUT tpi/names/1001")
                        .PUT(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(new byte[2_000]))))
                .join()
                .problem(413, "TOO_LARGE");
    }

    @Test
    void eachTokenHasItsOwnRate() {
        configure(Map.of("requestsPerSecond", 2));
        IntStream.range(0, 4).forEach(unused -> ask("GET me").ok());
        Answer refused = ask("GET me");
        refused.problem(429, "TOO_MANY_REQUESTS");
        assertThat(refused.header("Retry-After")).isEqualTo("1");
        ask(issue("other", 9001), "GET me").ok();
        nanoTime.addAndGet(500_000_000);
        ask("GET me").ok();
    }

    @Test
    void aTokenCannotTakeEveryThread() {
        withdraw(tpi);
        List<CompletableFuture<Answer>> held = Stream.generate(() -> send(request(token, "GET tpi/profiles/1001")))
                .limit(64)
                .toList();
        awaitHeld(64);
        ask("GET me").problem(429, "TOO_MANY_REQUESTS");
        ask(issue("other", 9001), "GET me").ok();
        install(new Tpi(rig.core()));
        held.forEach(each -> each.join().ok());
    }

    @Test
    void aRepeatedChangeIsMadeOnce() {
        rig.grant(9001, new Permission("grant.manage"), "all");
        List<CompletableFuture<Answer>> attempts = Stream.generate(
                        () -> send(request(token, GRANT).header("Idempotency-Key", "k1")))
                .limit(5)
                .toList();
        List<Answer> answers = attempts.stream().map(CompletableFuture::join).toList();
        assertThat(answers)
                .extracting(answer -> answer.ok().text())
                .containsOnly(answers.get(0).text());
        assertThat(answers)
                .filteredOn(answer -> answer.header("Idempotent-Replayed").isEmpty())
                .hasSize(1);
        assertThat(ask("GET grants?holder=9002").json().findValuesAsText("permission"))
                .containsOnlyOnce("tpi.manage");

        send(request(token, GRANT.replace("1001", "1002")).header("Idempotency-Key", "k1"))
                .join()
                .problem(422, "KEY_REUSED");
        send(request(issue("other", 9002), GRANT).header("Idempotency-Key", "k1"))
                .join()
                .problem(403, "NOT_AUTHORIZED");
        nanoTime.addAndGet(TimeUnit.HOURS.toNanos(1));
        send(request(token, GRANT.replace("1001", "1002")).header("Idempotency-Key", "k1"))
                .join()
                .ok();
    }

    @Test
    void onlyLoopbackIsServedWithoutTls() {
        configure(Map.of("address", "192.0.2.1"));
        assertThat(api.problems())
                .singleElement()
                .extracting(Problem::cause)
                .asString()
                .contains("needs TLS");
        assertThatThrownBy(() -> ask("GET me")).hasCauseInstanceOf(IOException.class);
        configure(Map.of("address", "127.0.0.1", "keyStore", "missing.p12"));
        assertThat(api.problems())
                .singleElement()
                .extracting(Problem::cause)
                .asString()
                .contains("cannot read missing.p12");
        configure(Map.of("keyStore", ""));
        assertThat(api.problems()).isEmpty();
        ask("GET me").ok();
    }
}
