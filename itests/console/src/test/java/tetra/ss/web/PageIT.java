package tetra.ss.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.web.RunningLab.ADMIN;
import static tetra.ss.web.RunningLab.VIEWER;
import static tetra.ss.web.RunningLab.eventually;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The page in Chromium. */
class PageIT extends BrowserFixture {
    @Override
    RunningLab startLab(Path folder) throws IOException {
        Path network = Files.writeString(folder.resolve("page.network"), """
                network 901-1
                site 1 52.52 13.40
                site 2 52.40 13.06
                site 3 53.55 9.99
                user 1001..1012 site 1
                user 9001..9002 site 1 console
                group 2001 1001..1003
                grant 9001 tpi.manage all
                grant 9001 as.manage all
                grant 9001 dl.listen all
                grant 9001 audit.read all
                """);
        return new RunningLab("--network", network);
    }

    @Test
    void servicesShowVersionLicenceAndHealthAndFollowTheSwitch() throws IOException {
        browser.open(lab, ADMIN, "services");
        browser.awaitText(
                "#services-content", "Talking Party Identification\tactive\t0.2.0\tLicensed", "tpi\tok", "logins: 2");

        lab.type("lab:licence al off");
        browser.awaitText("#services-content", "Ambience Listening\tunlicensed\t0.2.0\tnot licensed");
        browser.screenshot("services");
        lab.type("lab:licence al on", "stop tetra.ss.health");
        browser.awaitText("#services-notices", "The health bundle is not running");
        lab.startBundle("tetra.ss.health");
    }

    @Test
    void thePageWaitsLongerThanTheSwitchDoesForAHealthCheckThatHangs() {
        browser.open(lab, VIEWER, "services");

        browser.driver().executeScript("""
                const timeout = AbortSignal.timeout;
                AbortSignal.timeout = (millis) => timeout.call(AbortSignal, window.patience = millis);
                """);

        browser.awaitTrue("window.patience > 10000");
    }

    @Test
    void aClickOrAKeyOpensAPdusFields() throws IOException {
        openTrace(ADMIN);
        browser.screenshot("trace-empty");
        lab.type("tpi:define 1001 \"Anna Berg\"", "tpi:define 1002 \"Björn Holm\"", "tpi:activate 2001");
        lab.type("as:define 2001 1 sites 1 2 assign ack", "lab:settle", "dl:activate 1002");
        lab.type("lab:call 1001 2001 area=1", "lab:cease 1001", "lab:talk 1002 high", "lab:hangup 1001");
        lab.type("dl:deactivate 1002");
        browser.awaitText("#chart-rows", "TPI INFORM", "release");

        browser.driver()
                .findElements(By.cssSelector("[aria-label^='TPI INFORM']"))
                .get(0)
                .click();
        browser.awaitText("#message", "TPI INFORM", "Anna Berg");
        browser.screenshot("trace");

        browser.find("#chart-rows").sendKeys(Keys.END);
        browser.awaitText("#message h2", "release");
        browser.find("#chart-rows").sendKeys(Keys.HOME, Keys.ARROW_DOWN);
        assertThat(browser.count(".row:nth-child(2)[aria-selected=true]")).isOne();
    }

    @Test
    void aPeerHasALifelineAndARowOfItsOwn() throws IOException {
        openTrace(ADMIN);
        browser.driver().executeScript("document.querySelector('#chart').style.width = '300px'");
        lab.type("lab:call 1001 901-2-1101", "lab:hangup 1001");
        // A TPI DEFINE for 901-2-1101. It belongs to no call, so it takes the link.
        lab.type("lab:send 9001 '10000 11 1110000101 00000000000010 0001 00001011001 000011 00111 0001 01"
                + " 000000000000010001001101 0000001 00100000 01000010011001010111001001110100 0 0'");

        browser.awaitText("#chart-heads", "901-2-1101");
        browser.awaitText("#chart-heads .peer", "901-2");
        browser.awaitTrue("[...document.querySelectorAll('.head')]"
                + ".every((head) => head.offsetWidth <= head.parentNode.offsetWidth)");

        browser.goTo("services");
        browser.awaitText("#services-content", "901-2\tup");
        browser.screenshot("peers");
    }

    @Test
    void aRadioNamedScriptStaysText() {
        openTrace(VIEWER);
        lab.type("tpi:define 1004 '<script>'", "tpi:activate 1005", "lab:call 1004 1005", "lab:hangup 1004");

        browser.find("[aria-label^='TPI INFORM']").click();

        browser.awaitText("#message", "<script>");
        assertThat(browser.count("main script")).isZero();
    }

    @Test
    void theChartIsFilteredByIdentity() {
        openTrace(VIEWER);
        lab.type("lab:call 1006 1007", "lab:hangup 1006", "lab:call 1008 1009", "lab:hangup 1008");
        browser.awaitText("#chart-rows", "1006", "1008");

        browser.submit("#trace-about", "901-1-1009");
        eventually()
                .untilAsserted(() ->
                        assertThat(browser.text("#chart-rows")).contains("1008").doesNotContain("1006"));
        lab.type("lab:call 1010 1011", "lab:hangup 1010", "lab:call 1012 1009", "lab:hangup 1012");
        browser.awaitText("#chart-rows", "1012");
        assertThat(browser.text("#chart-rows")).doesNotContain("1010");

        browser.submit("#trace-about", MARKUP);
        browser.awaitText("#trace-notices", "<img", "is not an identity");
    }

    @Test
    void aBusyChartKeepsItsNewestMessagesOnFewLifelines() throws IOException {
        openTrace(VIEWER);
        lab.type(IntStream.range(0, 700)
                .mapToObj(at -> "lab:move " + (1001 + at % 12) + " " + (2 - at / 12 % 2))
                .toArray(String[]::new));
        lab.type(IntStream.rangeClosed(1001, 1012)
                .mapToObj(radio -> "lab:move " + radio + " 1")
                .toArray(String[]::new));
        lab.type("lab:call 1008 1009", "lab:hangup 1008");

        browser.awaitText("#chart-rows > :last-child", "release");
        assertThat(browser.count("#chart-rows > *")).isEqualTo(500);
        assertThat(browser.count("#chart-heads .radio")).isEqualTo(7);
        browser.awaitText("#chart-heads", "others", "1008", "1009");
        browser.awaitText("#chart-rows", "1001: moved");
        browser.screenshot("trace-busy");
    }

    @Test
    void theChartSaysWhenCoreIsAwayAndCarriesOnWhenItIsBack() throws IOException {
        openTrace(ADMIN);
        lab.type("lab:call 1006 1007", "lab:hangup 1006");
        browser.awaitText("#chart-rows", "1006");

        lab.type("stop tetra.ss.core");
        try {
            browser.awaitText("#trace-notices", "Core is not running");
            browser.screenshot("trace-away");
        } finally {
            lab.startBundle("tetra.ss.core");
        }
        browser.awaitText("#trace-state", "live");
        lab.type("lab:call 1008 1009", "lab:hangup 1008");
        browser.awaitText("#chart-rows", "The trace was interrupted", "1008");
    }

    @Test
    void listeningAndTheTrailShowWithAGrantAndNotWithout() throws IOException {
        lab.type(IntStream.range(0, 50)
                .mapToObj(at -> "ss:grant 1001 tpi.manage 1002")
                .toArray(String[]::new));
        lab.type("dl:activate 1011", "lab:call 1011 1012");
        browser.open(lab, ADMIN, "listening");
        browser.awaitText("#listening-content", "9001\t1011\tdl.listen");
        browser.screenshot("listening");

        browser.goTo("audit");
        browser.awaitText("#audit-content", "started\tdl.listen\t9001\t9001\t1011");
        assertThat(browser.count("#audit-content tbody tr")).isEqualTo(50);
        browser.screenshot("audit");
        browser.find("#audit-older").click();
        browser.awaitText("#audit-content", " to 1\n", "granted\taudit.read");

        browser.open(lab, VIEWER, "listening");
        browser.awaitText("#listening-content", "Nothing to show");
        browser.goTo("audit");
        browser.awaitText("#audit-content", "You hold no grant");
        assertThat(browser.driver().getPageSource()).doesNotContain("1011");
        browser.screenshot("audit-refused");
        lab.type("lab:hangup 1011", "dl:deactivate 1011");
    }

    @Test
    void felixsOwnPagesWorkAndLeadToOurs() {
        browser.open(lab, ADMIN, "services");
        browser.find("#osgi").click();

        browser.awaitText("#plugin_table", "tetra.ss.core");
        assertThat(browser.count("#navmenu a[href='/system/console/tetra-ss']")).isOne();
    }

    @Test
    void anotherSitesFormIsRefusedThoughTheBrowserIsLoggedIn() throws IOException {
        byte[] form = ("<form method=post action='" + lab.page().resolve("../bundles/tetra.ss.tpi") + "'>"
                        + "<button name=action value=stop>Stop</button></form>")
                .getBytes(UTF_8);
        HttpServer other = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        other.createContext("/", exchange -> {
            exchange.getResponseHeaders().set("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, form.length);
            exchange.getResponseBody().write(form);
            exchange.close();
        });
        other.start();
        try {
            browser.open(lab, ADMIN, "services");
            browser.driver().get("http://127.0.0.1:" + other.getAddress().getPort());
            browser.find("button").click();

            browser.awaitText("body", "takes no requests from other sites");
            assertThat(browser.errors()).singleElement().asString().contains("403");
            assertThat(lab.type("ss:status")).contains("tpi active");
        } finally {
            other.stop(0);
        }
    }

    @Test
    void afterLoggingOutTheBrowserMustAskAgain() {
        browser.open(lab, VIEWER, "map");
        browser.find("a[href='../logout']").click();
        eventually().until(() -> browser.driver().getCurrentUrl().endsWith("/logout"));

        browser.driver().get(lab.page().toString());

        assertThat(browser.count("#who")).isZero();
        assertThat(browser.errors()).allMatch(error -> error.contains("401"));
    }

    private void openTrace(String login) {
        browser.open(lab, login, "trace");
        browser.awaitText("#trace-state", "live");
    }
}
