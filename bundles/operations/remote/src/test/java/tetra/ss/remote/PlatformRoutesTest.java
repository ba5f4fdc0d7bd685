package tetra.ss.remote;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tetra.ss.api.audit.CaseFile;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.operations.Health;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.provisioning.Subscribers;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.provisioning.subscriber.SubscriberService;
import tetra.ss.rig.Rig;
import tetra.ss.tpi.Tpi;

class PlatformRoutesTest extends ApiScenario {
    private static final Permission MANAGE = new Permission("grant.manage");

    private Provisioner files;

    @BeforeEach
    void provision() {
        files = new Provisioner(
                rig.lab().network(), rig.core().grants(), rig.lab().clock());
        files.addSource(tpi);
        api.add(Provisioning.class, files);
        SubscriberService subscribers =
                new SubscriberService(rig.lab().network(), rig.core().grants(), rig.core(), rig.core());
        List.of(tpi, dl).forEach(subscribers::addOwner);
        api.add(Subscribers.class, subscribers);
    }

    @Test
    void grantsAreGivenAndRevokedByTheirManagerAloneAndOnRecord() {
        String give =
                "POST grants {'holder':'1004','permission':'dl.listen','over':'1001..1002','until':'8h','reference':'W-17'}";
        ask(give).problem(403, "NOT_AUTHORIZED");
        ask("DELETE grants/1").problem(403, "NOT_AUTHORIZED");
        ask("POST import/grants holder,permission,over\n9001,grant.manage,all\n")
                .problem(403, "NOT_AUTHORIZED");
        ask("POST import/GRANTS holder,permission,over\n9001,grant.manage,all\n")
                .problem(404, "NO_SUCH_KIND");
        ask("GET export/grants").problem(403, "NOT_AUTHORIZED");

        rig.grant(9001, MANAGE, "all");
        Instant asked = rig.clock().now().truncatedTo(ChronoUnit.SECONDS);
        Answer given = ask(give).ok();
        assertThat(Instant.parse(given.at("/grant/until")).minus(Duration.ofHours(8)))
                .isBetween(asked, rig.clock().now());
        ask("DELETE grants/" + given.at("/grant/id")).ok();
        ask("DELETE grants/" + given.at("/grant/id")).problem(404, "NO_SUCH_GRANT");
        assertThat(ask("GET audit?reference=W-17").json().get("items"))
                .extracting(entry ->
                        entry.get("kind").asText() + " " + entry.path("person").asText())
                .containsExactly("GRANTED token:desk", "REVOKED token:desk");
        assertThat(ask("GET audit/case?reference=W-17").ok().text())
                .startsWith(CaseFile.FIRST_LINE)
                .contains("# signature: ");
        assertThat(ask("GET audit/chains").ok().at("/publicKey")).startsWith("-----BEGIN PUBLIC KEY");
    }

    @Test
    void nothingTellsAUserWithoutAGrantWhoIsListenedTo() {
        Rig.await(rig.core()
                .grants()
                .grant(
                        Rig.id(9001),
                        Rig.id(1004),
                        new Permission("dl.listen"),
                        IdentityRange.parse("1003", Rig.HOME),
                        Optional.empty(),
                        "W-1003"));
        rig.grant(9002, new Permission("tpi.manage"), "all");
        rig.grant(9002, MANAGE, "all");
        String clerk = issue("clerk", 9002);
        List<String> lines = List.of(
                "GET subscribers/1003",
                "GET dl/watches/1003",
                "GET dl/calls",
                "GET status",
                "GET watches",
                "GET audit?about=1003",
                "GET audit/case?about=1003");
        List<String> before =
                lines.stream().map(line -> ask(clerk, line).text()).toList();

        ask("PUT dl/watches/1003").ok();
        rig.call(1003, 1002);
        assertThat(lines.stream().map(line -> ask(clerk, line).text())).isEqualTo(before);
        assertThat(ask(clerk, "GET grants?holder=1004").text())
                .contains("dl.listen")
                .doesNotContain("1003");
        assertThat(ask(clerk, "GET export/grants").ok().text()).doesNotContain("1003");
        assertThat(ask(issue("radio", 1001), "GET grants").json().get("items")).isEmpty();
        ask(clerk, "GET audit/case?about=1003").problem(403, "NOT_AUTHORIZED");
        assertThat(ask("GET watches").at("/items/0/target")).isEqualTo("901-1-1003");
        assertThat(ask("GET grants?holder=1004").at("/items/0/reference")).isEqualTo("W-1003");
    }

    @Test
    void grantsAndRecordsComeInPagesThatMissNothing() {
        for (String list : List.of("grants?", "audit?kind=granted&")) {
            List<JsonNode> paged = new ArrayList<>();
            Answer page = ask("GET " + list + "limit=4").ok();
            page.json().get("items").forEach(paged::add);
            while (page.json().has("next")) {
                page = ask("GET " + list + "limit=4&cursor=" + page.at("/next")).ok();
                page.json().get("items").forEach(paged::add);
            }
            assertThat(paged)
                    .hasSizeGreaterThan(8)
                    .containsExactlyElementsOf(
                            ask("GET " + list + "limit=1000").json().get("items"));
        }
    }

    @Test
    void aFileIsImportedWholeOrNotAtAll() {
        assertThat(ask("GET import").text()).contains("names");
        assertThat(ask("POST import/names?dryRun=true ssi,name\n1001,Anna\n")
                        .ok()
                        .at("/changed"))
                .isEqualTo("1");
        assertThat(ask("POST import/names ssi,name\n1001,Anna\n3000,Nobody\n").problem(400, "INVALID"))
                .contains("3000")
                .doesNotContain("upload");
        assertThat(ask("GET export/names").text()).doesNotContain("Anna");
        ask("POST import/names?column=ssi:2&column=name:Unit Unit,No\nAnna,1001\n")
                .ok();
        assertThat(ask("GET export/names").text()).contains("1001,Anna");
        configure(Map.of("maxImportBytes", 1_024));
        ask("POST import/names ssi,name\n" + "1001,Anna\n".repeat(200)).problem(413, "TOO_LARGE");
    }

    @Test
    void anImportWaitsForItsService() {
        withdraw(tpi);
        files.removeSource(tpi);
        CompletableFuture<Answer> held = send(request(token, "POST import/names ssi,name\n1001,Anna\n"));
        awaitHeld(1);
        Tpi next = new Tpi(rig.core());
        files.addSource(next);
        install(next);
        assertThat(held.join().ok().at("/changed")).isEqualTo("1");
    }

    @Test
    void anExportThatMeetsAStoppedCoreBeginsAgain() {
        ask("PUT tpi/names/1001 {'name':'Anna'}").ok();
        withdraw(tpi);
        Map<Class<?>, Object> old = coreServices();
        rig.replaceCore();
        CompletableFuture<Answer> held = send(request(token, "GET export/names"));
        awaitHeld(1);

        files.addSource(rig.install(new Tpi(rig.core())));
        files.removeSource(tpi);
        old.forEach(api::remove);
        coreServices().forEach(api::add);
        assertThat(held.join().ok().text()).containsOnlyOnce("ssi,name").containsOnlyOnce("1001,Anna");
    }

    @Test
    void aSubscriberIsShownAndForgotten() {
        ask("PUT tpi/names/1001 {'name':'Anna'}").ok();
        assertThat(ask("GET subscribers/1001").ok().text()).contains("Anna");
        ask("GET subscribers/3000").problem(404, "UNKNOWN_IDENTITY");
        assertThat(ask("DELETE subscribers/9002").problem(403, "NOT_AUTHORIZED"))
                .contains("grant.manage");
        ask("DELETE subscribers/1001?dryRun=true").ok();
        assertThat(ask("DELETE subscribers/1001").ok().text()).contains("Anna");
        assertThat(ask("GET subscribers/1001").text()).doesNotContain("Anna");
    }

    @Test
    void statusAndHealthNeedOnlyAToken() {
        String radio = issue("radio", 1001);
        ask(radio, "GET health").problem(503, "BUSY");
        api.add(Health.class, (Health) () -> List.of(
                new Health.Report("a", Health.Level.OK, List.of()),
                new Health.Report("b", Health.Level.WARN, List.of("soon"))));
        assertThat(ask(radio, "GET health").ok().at("/level")).isEqualTo("WARN");
        assertThat(ask(radio, "GET status").ok().json().get("services").findValuesAsText("name"))
                .containsExactly("dl", "tpi");
    }
}
