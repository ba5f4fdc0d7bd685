package tetra.ss.remote;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.tpi.Tpi;

class HoldingTest extends ApiScenario {
    @Test
    void requestsWaitForTheNextVersionOfTheirServiceAndOthersGoOn() {
        withdraw(tpi);
        CompletableFuture<Answer> change = send(request(token, "PUT tpi/names/1001 {'name':'Anna'}"));
        CompletableFuture<Answer> description = send(request(token, "GET openapi.json"));
        awaitHeld(2);
        ask("GET dl/calls").ok();

        install(new Tpi(rig.core()));
        assertThat(change.join().ok().text()).contains("Anna");
        assertThat(description.join().text()).contains("/tpi/names/{ids}");
    }

    @Test
    void requestsWaitForTheNextCore() {
        withdraw(tpi);
        withdraw(dl);
        coreServices().forEach(api::remove);
        CompletableFuture<Answer> change = send(request(token, "PUT tpi/names/1001 {'name':'Anna'}"));
        CompletableFuture<Answer> grants = send(request(token, "GET grants"));
        awaitHeld(2);

        rig.replaceCore();
        coreServices().forEach(api::add);
        install(new Tpi(rig.core()));
        change.join().ok();
        grants.join().ok();
    }

    @Test
    void requestsWaitWhileCoreHasStoppedButIsStillRegistered() {
        Map<Class<?>, Object> old = coreServices();
        rig.replaceCore();
        CompletableFuture<Answer> change = send(request(token, "PUT tpi/names/1001 {'name':'Anna'}"));
        awaitHeld(1);

        old.forEach(api::remove);
        api.remove(SupplementaryService.class, tpi);
        coreServices().forEach(api::add);
        install(new Tpi(rig.core()));
        change.join().ok();
    }

    @Test
    void aServiceThatStaysAwayCostsTheHoldTimeAndTheKeyCanBeUsedAgain() {
        configure(Map.of("holdMillis", 0));
        withdraw(tpi);
        HttpRequest.Builder change =
                request(token, "PUT tpi/names/1001 {'name':'Anna'}").header("Idempotency-Key", "a");
        Answer refused = send(change).join();
        refused.problem(503, "BUSY");
        assertThat(refused.header("Retry-After")).isEqualTo("1");

        install(new Tpi(rig.core()));
        send(change).join().ok();
    }

    @Test
    void aHeldRequestEndsWithItsToken() {
        withdraw(tpi);
        CompletableFuture<Answer> change = send(request(token, "PUT tpi/names/1001 {'name':'Anna'}"));
        awaitHeld(1);
        command(9001, "revoke-token", "desk");
        change.join().problem(401, "INVALID_TOKEN");
    }
}
