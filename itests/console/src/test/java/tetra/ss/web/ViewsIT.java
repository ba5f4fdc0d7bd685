package tetra.ss.web;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.web.RunningLab.ADMIN;
import static tetra.ss.web.RunningLab.VIEWER;
import static tetra.ss.web.RunningLab.eventually;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.WindowType;

/** The questions that operators bring to the console, asked in Chromium of a lab with the shipped settings. */
class ViewsIT extends BrowserFixture {
    private static final String TIME = "\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d";

    @Override
    RunningLab startLab(Path folder) throws IOException {
        return new RunningLab("--production");
    }

    @Test
    void whyDoes1002ShowNoName() throws IOException {
        browser.open(lab, ADMIN, "subscriber");
        browser.submit("#subscriber-id", "1002");
        browser.awaitText(
                "#subscriber-content",
                "1002 is a user",
                "others are shown no name when it talks: it has none",
                "TPI is not activated for 901-1-2001");

        lab.type("tpi:define 1002 '<b>Holm'", "tpi:activate 2001", "dl:activate 1002");
        browser.reload();
        browser.awaitText("#subscriber-content", "<b>Holm", "Watches", "1002\t9001");
        assertThat(browser.text("#subscriber-content")).doesNotContain("it has none", "901-1-2001");
        assertThat(browser.value("#subscriber-id")).isEqualTo("1002");
        shootWithoutScrollingSideways("subscriber");

        browser.find("#subscriber-links [href^='#trace']").click();
        assertThat(browser.value("#trace-about")).isEqualTo("1002");
        browser.driver().navigate().back();
        browser.find("#subscriber-links [href^='#map']").click();
        assertThat(browser.value("#map-party")).isEqualTo("1002");
        browser.goTo("subscriber");
        browser.find("#subscriber-links [href='#audit?about=1002']").click();
        browser.awaitText("#audit-content", "started\tdl.listen\t9001\t9001\t1002");
        browser.reload();
        browser.goTo("subscriber");
        browser.awaitText("#subscriber-content", "1002 is a user");

        browser.submit("#subscriber-id", MARKUP);
        browser.awaitText("#subscriber-content", "<img", "is not an identity");
    }

    @Test
    void aViewerLearnsOfASubscriberOnlyWhatTheirGrantsCover() throws IOException {
        lab.type("tpi:define 1003 Berg");
        browser.open(lab, VIEWER, "subscriber?id=1003");
        browser.awaitText("#subscriber-content", "You hold no grant");
        browser.screenshot("subscriber-refused");

        lab.type("ss:grant 9002 tpi.manage 1003");
        String unwatched = lab.view(VIEWER, "subscriber?id=1003").toString();
        lab.type("dl:activate 1003");
        assertThat(lab.view(VIEWER, "subscriber?id=1003")).hasToString(unwatched);
        browser.reload();
        browser.awaitText("#subscriber-content", "Berg", "not shown: what needs");
        browser.screenshot("subscriber-viewer");

        browser.find("#subscriber-links [href*=sessions]").click();
        browser.awaitText("#audit-content", "You hold no grant");
        lab.type("dl:deactivate 1003");
    }

    @Test
    void whoListenedTo1001() throws IOException {
        lab.type("ss:revoke 9001 al.listen", "ss:grant 9002 al.listen 1001");
        String grant = lab.type("ss:grant 9001 al.listen 1001 ref \"W-17/26\"").replaceAll("(?s)\\D*(\\d+).*", "$1");
        lab.type("dl:activate 1001", "lab:call 1001 1004", "lab:hangup 1001", "dl:deactivate 1001");
        lab.type("al:invoke 1001");

        browser.open(lab, VIEWER, "listening");
        browser.awaitText("#listening-content", "9001\t1001\tal.listen");
        assertThat(browser.text("#listening-content")).containsPattern(TIME + "\t\\d+\t9001");
        shootWithoutScrollingSideways("listening");
        assertThat(lab.view(ADMIN, "past-listening?about=1001")
                        .at("/sessions/0/end")
                        .isNull())
                .isTrue();
        lab.type("ss:revoke 9002 al.listen");
        browser.awaitText("#listening-content", "Nothing to show");
        lab.type("ss:revoke " + grant);

        browser.open(lab, ADMIN, "audit?show=sessions");
        browser.submit("#audit-about", "1001");
        browser.reload();
        browser.awaitText("#audit-content .card:last-child", "Watches", "set\t9001\t1001", "ended\t9001\t1001");
        assertThat(browser.text("#audit-content .card"))
                .containsPattern(TIME + "\t[\\d.]+ s\t9001\t1001\t\\d+\t" + grant + " al.listen\tW-17/26")
                .containsPattern(TIME + "\t[\\d.]+ s\t9001\t1001\t\\d+\t\\d+ dl.listen")
                .doesNotContain("watch on");
        shootWithoutScrollingSideways("who-listened");

        browser.submit("[name=ref]", "w-17/26");
        browser.reload();
        browser.awaitText("#audit-content", "W-17/26");
        assertThat(browser.text("#audit-content")).doesNotContain("dl.listen");
        browser.submit("[name=until]", "2020-01-01");
        browser.awaitText("#audit-content", "No session matches");
        browser.submit("[name=until]", "soon");
        browser.awaitText("#audit-content", "Check your input", "soon");

        browser.open(lab, ADMIN, "audit?kind=revoked&ref=W-17/26&permission=al.listen&from=2020-01-01");
        browser.awaitText("#audit-content", "revoked\tal.listen");
        assertThat(browser.count("#audit-content tbody tr")).isOne();
        assertThat(browser.value("[name=kind]")).isEqualTo("revoked");
        shootWithoutScrollingSideways("audit-filtered");
    }

    @Test
    void whatIsStoppedSaysSoAndTheCauseComesFirst() throws IOException {
        // The lab sets up its link when the other network is first called.
        lab.type("lab:call 1001 901-2-1101", "lab:hangup 1001");
        browser.open(lab, VIEWER, "services");
        browser.awaitText("#services-content", "Call Hold\tactive", "901-2");
        shootWithoutScrollingSideways("services");

        lab.type("stop tetra.ss.hold", "stop tetra.ss.sip");
        browser.awaitText(
                "#services-content", "Call Hold\tstopped\t0.2.0", "Other networks", "tetra.ss.sip is stopped");
        assertThat(browser.text("#services-content")).doesNotContain("not installed");
        browser.screenshot("services-stopped");
        lab.type("start tetra.ss.hold", "start tetra.ss.sip", "stop tetra.ss.core");
        try {
            browser.awaitText("#services-content tbody tr", "core\tcritical", "it is stopped. Run start");
            browser.awaitText("#services-content", "Call Hold\twaits for core");
            assertThat(browser.text("#services-content"))
                    .containsOnlyOnce("it waits for core")
                    .containsOnlyOnce("Run start")
                    .doesNotContain("Install");
            shootWithoutScrollingSideways("services-without-core");
        } finally {
            lab.startBundle("tetra.ss.core");
        }
        browser.awaitText("#services-content", "Call Hold\tactive");
    }

    @Test
    void loggingOutEndsEveryTabAndStreamOfThatLoginAndLeadsBack() throws Exception {
        HttpResponse<Stream<String>> own = stream(VIEWER);
        HttpResponse<Stream<String>> others = stream(ADMIN);
        browser.open(lab, VIEWER, "subscriber?id=1003");
        String quietTab = browser.driver().getWindowHandle();
        browser.goTo("trace");
        browser.awaitText("#trace-state", "live");
        browser.goTo("subscriber");
        browser.driver().switchTo().newWindow(WindowType.TAB);
        browser.open(lab, VIEWER, "listening");

        browser.find("#logout").click();

        assertThat(own.body().limit(100).count()).isLessThan(100);
        assertThat(browser.errors()).allMatch(error -> error.contains("401"));
        browser.driver().close();
        browser.driver().switchTo().window(quietTab);
        browser.awaitText("h1", "You are logged out");
        assertThat(browser.driver().getPageSource()).doesNotContain("1003");
        assertThat(browser.find("a").getDomProperty("href"))
                .isEqualTo(lab.page().toString());
        browser.screenshot("logged-out");
        try (Stream<String> batches = others.body()) {
            lab.type("lab:call 1004 1003", "lab:hangup 1004");
            assertThat(batches.anyMatch(batch -> batch.contains("1004"))).isTrue();
        }

        browser.open(lab, VIEWER, "services");
        browser.awaitText("#services-content", "active");
        assertThat(browser.errors()).allMatch(error -> error.contains("401"));
    }

    @Test
    void aPasswordTypedIntoTheDialogOfALogOutLeadsToThePage() {
        String token = RunningLab.send(lab.request(VIEWER, "tetra-ss/api/session"))
                .headers()
                .firstValue("Tetra-Session")
                .orElseThrow();
        browser.driver().get("about:blank");

        HttpResponse<String> out = RunningLab.send(lab.request(VIEWER, "logout?session=" + token));

        assertThat(out.statusCode()).isEqualTo(401);
        assertThat(out.body()).contains("href=\"" + lab.page().getPath() + "\"");
        assertThat(RunningLab.send(lab.request(VIEWER, "tetra-ss/api/services").header("Tetra-Session", token))
                        .statusCode())
                .isEqualTo(403);
        eventually().until(() -> lab.status(VIEWER, "logout?session=" + token) == 302);
    }

    private HttpResponse<Stream<String>> stream(String login) throws IOException, InterruptedException {
        return RunningLab.HTTP.send(
                lab.request(login, "tetra-ss/api/trace").build(), HttpResponse.BodyHandlers.ofLines());
    }

    private void shootWithoutScrollingSideways(String name) throws IOException {
        browser.screenshot(name);
        browser.awaitTrue(
                "[...document.querySelectorAll('main, .card')].every((box) => box.scrollWidth <= box.clientWidth)");
    }
}
