package tetra.ss.web;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.web.RunningLab.ADMIN;
import static tetra.ss.web.RunningLab.VIEWER;
import static tetra.ss.web.RunningLab.send;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who is told what, over HTTP. */
class GuardsIT {
    private static RunningLab lab;

    @BeforeAll
    static void start() throws IOException {
        lab = new RunningLab();
    }

    @AfterAll
    static void stop() {
        lab.close();
    }

    static Stream<String> everyKindOfPage() {
        return Stream.of(
                "tetra-ss/", "tetra-ss/main.js", "tetra-ss/api/services", "bundles", "configMgr", "res/lib/support.js");
    }

    @Test
    void theLabListensOnLoopbackAndPrintsAPasswordForEachLogin() {
        assertThat(lab.greeting().get(0)).matches("console http://127\\.0\\.0\\.1:\\d+/system/console/tetra-ss/");
        assertThat(lab.password(ADMIN)).matches("[0-9a-f]{32}").isNotEqualTo(lab.password(VIEWER));
        assertThat(lab.type("inspect capability service org.apache.felix.http.jetty12"))
                .contains("osgi.http.endpoint = " + lab.origin() + "/\n");
    }

    @ParameterizedTest
    @MethodSource("everyKindOfPage")
    void aPageNeedsTheRightPassword(String path) {
        assertThat(lab.status(ADMIN, path)).isEqualTo(200);

        HttpResponse<String> anonymous = send(HttpRequest.newBuilder(lab.page().resolve("../" + path)));
        assertThat(anonymous.statusCode()).isEqualTo(401);
        assertThat(anonymous.headers().firstValue("WWW-Authenticate").orElseThrow())
                .startsWith("Basic ");
        assertThat(send(lab.request("admin", "admin", path)).statusCode()).isEqualTo(401);
        assertThat(send(lab.request(ADMIN, lab.password(VIEWER), path)).statusCode())
                .isEqualTo(401);
    }

    @ParameterizedTest
    @MethodSource("everyKindOfPage")
    void aPageIsRefusedToOtherSitesEvenWithThePassword(String path) {
        Map<String, String> foreign = Map.of(
                "Host", "rebound.example:" + lab.page().getPort(),
                "Origin", "http://other.example",
                "Referer", "http://other.example/",
                "Sec-Fetch-Site", "same-site");

        assertThat(foreign)
                .allSatisfy((header, value) -> assertThat(
                                send(lab.request(ADMIN, path).header(header, value))
                                        .statusCode())
                        .isEqualTo(403));
    }

    @ParameterizedTest
    @MethodSource("everyKindOfPage")
    void aPageIsNeitherFramedNorSniffed(String path) {
        Map<String, List<String>> headers =
                send(lab.request(ADMIN, path)).headers().map();

        assertThat(headers.get("X-Frame-Options")).containsExactly("DENY");
        assertThat(headers.get("X-Content-Type-Options")).containsExactly("nosniff");
        assertThat(headers.get("Content-Security-Policy"))
                .singleElement()
                .asString()
                .contains("frame-ancestors 'none'")
                .matches(policy -> policy.contains("unsafe") != path.startsWith("tetra-ss/"), "strict on our page");
    }

    @Test
    void onlyTheConsolesOwnFormStopsABundle() throws IOException {
        HttpRequest.Builder stop = lab.post("bundles/tetra.ss.as", "action=stop");

        assertThat(send(stop).statusCode()).isEqualTo(403);
        assertThat(send(stop.copy().header("Origin", "http://other.example")).statusCode())
                .isEqualTo(403);
        assertThat(lab.view(ADMIN, "areas").path("party").asText()).isEqualTo(ADMIN);

        assertThat(send(stop.header("Origin", lab.origin())).statusCode()).isEqualTo(200);
        assertThat(lab.view(ADMIN, "areas").path("message").asText()).isEqualTo("Area Selection is not running.");
        lab.startBundle("tetra.ss.as");
        RunningLab.eventually().until(() -> lab.status(ADMIN, "tetra-ss/api/areas") == 200);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bundles",
                "configMgr",
                "status-Bundles.txt",
                "tetra-ss/../bundles",
                "tetra-ss/%2e%2e/bundles",
                "tetra-ss/..;/bundles",
                "tetra-ss.x/../bundles"
            })
    void aViewerReachesNoPageThatCouldGetRoundTheGrants(String path) {
        assertThat(lab.status(VIEWER, "tetra-ss/")).isEqualTo(200);
        assertThat(lab.status(VIEWER, path)).isIn(400, 403);
    }

    @ParameterizedTest
    @CsvSource({
        "tetra-ss/api/audit?before=-1, 400",
        "tetra-ss/api/audit?node=elsewhere, 400",
        "tetra-ss/api/areas?party=3000, 400",
        "tetra-ss/api/trace?about=%3Cscript%3E, 400",
        "tetra-ss/absent.js, 404",
        "tetra-ss/META-INF/MANIFEST.MF, 404"
    })
    void badInputIsAnsweredInJsonAndNeverAsAPage(String path, int status) {
        HttpResponse<String> answer = send(lab.request(ADMIN, path));

        assertThat(answer.statusCode()).isEqualTo(status);
        assertThat(answer.headers().firstValue("Content-Type").orElseThrow()).startsWith("application/json");
    }

    @Test
    void theAuditTrailFollowsTheGrantFromOneRequestToTheNext() throws IOException {
        assertThat(lab.status(VIEWER, "tetra-ss/api/audit")).isEqualTo(403);

        lab.type("ss:grant 9002 audit.read all");
        assertThat(lab.status(VIEWER, "tetra-ss/api/audit")).isEqualTo(200);

        lab.type("ss:revoke 9002 audit.read");
        assertThat(lab.status(VIEWER, "tetra-ss/api/audit")).isEqualTo(403);
        assertThat(lab.type("audit:search permission audit.read"))
                .contains("refused audit.read by 9002", "done audit.read by 9002");
    }

    @Test
    void pagesOfTheTrailMeetWithoutGapOrOverlap() throws IOException {
        lab.type(IntStream.range(0, 120)
                .mapToObj(at -> "ss:grant " + (1003 + at % 2) + " tpi.manage 1001")
                .toArray(String[]::new));

        List<JsonNode> all = wholeTrail("");
        assertThat(all.stream().map(entry -> entry.get("number").asInt()))
                .hasSizeGreaterThan(120)
                .containsExactlyElementsOf(IntStream.range(0, all.size())
                        .mapToObj(at -> all.size() - at)
                        .toList());
        assertThat(wholeTrail("1004").stream()
                        .filter(entry -> entry.get("target").asText().equals("1001")))
                .hasSize(60)
                .doesNotHaveDuplicates()
                .allMatch(entry -> entry.get("holder").asText().equals("1004"));
    }

    @Test
    void listeningShowsOnlyToThoseWithAGrantOverItsTarget() throws Exception {
        try (Stream<String> granted = trace(ADMIN);
                Stream<String> ungranted = trace(VIEWER)) {
            lab.type("dl:activate 1003", "lab:call 1003 1004");

            assertThat(lab.view(ADMIN, "listening").findValuesAsText("target")).containsExactly("1003", "1004");
            assertThat(lab.view(VIEWER, "listening").toString()).isEqualTo("[]");

            lab.type(
                    "lab:hangup 1003",
                    "tpi:define 1002 \"the end\"",
                    "tpi:activate 1001",
                    "lab:call 1002 1001",
                    "lab:hangup 1002");
            assertThat(upToTheEnd(granted)).contains("DL INFORM");
            assertThat(upToTheEnd(ungranted)).contains("1003").doesNotContain("DL ", "\"dl\"", "9001");
        }
    }

    @Test
    void aChartFollowsAtMostFiftyIdentities() {
        String about = IntStream.rangeClosed(1, 51).mapToObj(Integer::toString).collect(Collectors.joining(","));
        HttpRequest request =
                lab.request(VIEWER, "tetra-ss/api/trace?about=" + about).build();

        RunningLab.eventually().until(() -> {
            HttpResponse<Stream<String>> answer = RunningLab.HTTP.send(request, HttpResponse.BodyHandlers.ofLines());
            try (Stream<String> lines = answer.body()) {
                return answer.statusCode() == 400 && lines.anyMatch(line -> line.contains("at most 50 identities"));
            }
        });
    }

    /** A slow machine only raises the bound. */
    @Test
    void aBusySwitchSendsAChartAtMostTenBatchesASecond() {
        long begun = System.nanoTime();
        try (Stream<String> batches = trace(VIEWER)) {
            lab.type(IntStream.range(0, 200)
                    .mapToObj(at -> "lab:move 1005 " + (2 - at % 2))
                    .toArray(String[]::new));
            lab.type("lab:call 1003 1004", "lab:hangup 1003");

            long sent = batches.limit(500)
                    .takeWhile(batch -> !batch.contains("release"))
                    .count();

            assertThat(sent)
                    .isLessThanOrEqualTo(
                            1 + Duration.ofNanos(System.nanoTime() - begun).toMillis() / 100);
        }
    }

    @Test
    void aChartThatIsClosedGivesItsTraceBack() throws Exception {
        List<Stream<String>> open =
                Stream.generate(() -> trace(VIEWER)).limit(8).toList();
        assertThat(lab.view(VIEWER, "trace").path("kind").asText()).isEqualTo("busy");

        open.forEach(Stream::close);

        trace(VIEWER).close();
        assertThat(lab.type()).as("what the lab has logged").isEmpty();
    }

    /** Waits for a place, since the server notices only on its next write that an earlier chart has gone. */
    private static Stream<String> trace(String login) {
        HttpRequest request = lab.request(login, "tetra-ss/api/trace").build();
        return RunningLab.eventually()
                .until(
                        () -> RunningLab.HTTP.send(request, HttpResponse.BodyHandlers.ofLines()),
                        answer -> answer.statusCode() == 200)
                .body();
    }

    private static String upToTheEnd(Stream<String> batches) {
        StringBuilder seen = new StringBuilder();
        // An idle trace sends two batches a second, so this bounds the wait.
        assertThat(batches.limit(500).anyMatch(batch -> seen.append(batch).indexOf("the end") >= 0))
                .isTrue();
        return seen.toString().replaceAll("\"time\":\"[^\"]*\"", "");
    }

    private static List<JsonNode> wholeTrail(String about) throws IOException {
        List<JsonNode> entries = new ArrayList<>();
        String before = "";
        while (!before.equals("1")) {
            JsonNode page = lab.view(ADMIN, "audit?about=" + about + "&before=" + before);
            assertThat(page.get("entries")).hasSizeLessThanOrEqualTo(50);
            page.get("entries").forEach(entries::add);
            before = page.get("first").asText();
        }
        return entries;
    }
}
