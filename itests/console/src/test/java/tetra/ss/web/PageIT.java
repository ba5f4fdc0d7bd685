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
                "#services-content",
                "Talking Party Identification\tactive\t0.2.0\tLicensed",
                "service tpi is active",
                "logins: 2");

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
        browser.find("#logout").click();
        eventually().until(() -> browser.driver().getCurrentUrl().contains("/logout"));

        browser.driver().get(lab.page().toString());

        assertThat(browser.count("#who")).isZero();
        assertThat(browser.errors()).allMatch(error -> error.contains("401"));
    }
}
