package tetra.ss.web;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.web.RunningLab.ADMIN;
import static tetra.ss.web.RunningLab.VIEWER;
import static tetra.ss.web.RunningLab.eventually;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The trace's chart in Chromium, on the lab's own network. */
class TraceIT extends BrowserFixture {
    private static final String ROWS = "#chart-rows";
    private static final String FILTER = "#trace-about";

    @Test
    void aClickOrAKeyOpensAPdusFields() throws IOException {
        open(ADMIN, "trace");
        browser.screenshot("trace-empty");

        lab.type("tpi:define 1001 \"Anna Berg\"", "tpi:define 1002 \"Björn Holm\"", "tpi:activate 2001");
        lab.type("as:define 2001 1 sites 1 2", "dl:activate 1002", "boc:define 1005 barred 1003");
        lab.type("lab:call 1005 1003");
        lab.type("lab:call 1001 2001 area=1", "lab:hangup 1001");
        lab.type("dl:deactivate 1002", "boc:remove 1005");

        browser.awaitText(ROWS, "TPI INFORM", "release: user request", "ends, call released");
        browser.find("[aria-label^='TPI INFORM'][aria-label*='to 2001']").click();
        browser.awaitText("#message", "TPI INFORM", "call 2", "Anna Berg");
        browser.screenshot("trace");
        browser.find(ROWS).sendKeys(Keys.HOME, Keys.ARROW_DOWN);
        assertThat(browser.count(".row:nth-child(2)[aria-selected=true]")).isOne();
        browser.find(ROWS).sendKeys(Keys.END);
        assertThat(browser.count(".row:last-child[aria-selected=true]")).isOne();
    }

    @Test
    void aRadiosTraceHasItsGroupsCallInTheChartAndInTheShell() {
        open(VIEWER, "trace?filter=1002");
        lab.type("ss:trace 1002", "tpi:define 1003 '<script>'", "tpi:activate 2001");

        call(1005, 1004);
        call(1003, 2001);

        browser.awaitText(ROWS, "set up 1003 to 2001", "release");
        assertThat(browser.text(ROWS)).doesNotContain("1005");
        browser.find("[aria-label^='TPI INFORM']").click();
        browser.awaitText("#message", "<script>");
        assertThat(browser.count("main script")).isZero();
        assertThat(lab.type("ss:trace show", "ss:trace stop"))
                .contains("call 1: set up 1003 to 2001", "TPI INFORM")
                .doesNotContain("1005");
    }

    @Test
    void aFilterTakesRangesAppliesToEarlierRowsAndSurvivesAReload() {
        open(VIEWER, "trace");
        call(1005, 1001);
        call(1001, 2001);
        browser.awaitText(ROWS, "1005 to 1001", "1001 to 2001");

        browser.submit(FILTER, "1002..1003");

        browser.awaitText(ROWS, "From here, only 1002..1003 is traced");
        assertThat(browser.text(ROWS)).contains("1001 to 2001").doesNotContain("1005");
        call(1005, 1004);
        call(1005, 1003);
        browser.awaitText(ROWS, "1005 to 1003");
        assertThat(browser.text(ROWS)).doesNotContain("1004");
        assertThat(texts("[aria-label^='set up']:not([hidden]) .call")).containsExactly("2", "3");

        browser.reload();
        browser.awaitText("#trace-state", "live");
        assertThat(browser.value(FILTER)).isEqualTo("1002..1003");
        call(1005, 1004);
        call(1005, 1002);
        browser.awaitText(ROWS, "1005 to 1002");
        assertThat(browser.text(ROWS)).doesNotContain("1004");

        browser.driver().executeScript("location.hash = '#trace?filter=1..9999'");
        browser.awaitText(ROWS, "Until here, only 1002..1003 was traced. From here, only 1..9999 is traced.");
        browser.awaitText("#trace-notices", "every group");
    }

    @Test
    void aMistypedFilterIsNamedAndTheTraceGoesOn() throws IOException {
        open(VIEWER, "trace?filter=1002");

        browser.submit(FILTER, MARKUP);

        browser.awaitText("#trace-notices", "<img", "is not an identity", "The trace stays with 1002");
        call(1001, 1002);
        browser.awaitText(ROWS, "1001 to 1002");
        browser.screenshot("trace-mistyped");
        assertThat(browser.text("#trace-state")).isEqualTo("live");
        assertThat(browser.driver().getCurrentUrl()).endsWith("#trace?filter=1002");
        browser.submit(FILTER, "1002");
        eventually().until(() -> browser.text("#trace-notices").isEmpty());
        assertThat(browser.count(".gap")).isZero();

        open(VIEWER, "trace?filter=10o2");
        browser.awaitText("#trace-notices", "10o2", "The trace stays with everyone");
    }

    @Test
    void aBareSsiFindsARadioAbroadAndItsCallsTimesKeepTheirOrder() throws IOException {
        open(ADMIN, "trace?filter=1101");
        lab.type("tpi:activate 1001", "lab:abroad tpi:activate 1101");

        call(1101, 1001);

        browser.awaitText(ROWS, "set up 901-2-1101 to 1001", "release");
        browser.awaitText("#chart-heads .peer", "901-2");
        assertThat(texts(".row time")).isSorted();
        browser.screenshot("trace-abroad");
        browser.goTo("services");
        browser.awaitText("#services-content", "901-2\tup");
    }

    @Test
    void aRefusalLooksUnlikeASuccessAndSaysWhy() {
        open(VIEWER, "trace");
        lab.type("ss:trace");
        // TPI DEFINE for 1005.
        String define = "000011 00111 0001 01 000000000000001111101101 0000001 00001000 01000001 0";

        lab.type(facility(9001, define), facility(1002, define));

        browser.awaitText(".refusal", "✕ TPI DEFINE ACK: not authorized");
        assertThat(browser.count("[aria-label^='TPI DEFINE ACK']")).isEqualTo(2);
        assertThat(browser.find(".refusal .title").getCssValue("color"))
                .isNotEqualTo(browser.find("[aria-label^='TPI DEFINE ACK']:not(.refusal) .title")
                        .getCssValue("color"));
        assertThat(lab.type("ss:trace show", "ss:trace stop")).containsOnlyOnce("[REFUSED: not authorized]");
    }

    @Test
    void anEmptyChartMarksAPauseAndAnUpdateOfCore() throws IOException {
        open(ADMIN, "trace");

        browser.find("#trace-pause").click();
        call(1001, 1002);
        browser.find("#trace-clear").click();
        browser.find("#trace-pause").click();
        browser.awaitText("#trace-state", "live");
        browser.awaitText(ROWS, "Paused. Messages may be missing");

        lab.type("update tetra.ss.core");
        browser.awaitText(ROWS, "The trace was interrupted");
        browser.awaitText("#trace-state", "live");
        browser.screenshot("trace-gaps");
        assertThat(browser.count(".row")).isZero();
        call(1003, 1004);
        browser.awaitText(ROWS, "1003 to 1004");
    }

    @Test
    void theChartSaysWhenCoreIsAwayAndCarriesOnWhenItIsBack() throws IOException {
        open(ADMIN, "trace");
        call(1001, 1002);
        browser.awaitText(ROWS, "release");

        lab.type("stop tetra.ss.core");
        try {
            browser.awaitText("#trace-notices", "Core is not running");
            browser.screenshot("trace-away");
        } finally {
            lab.startBundle("tetra.ss.core");
        }

        browser.awaitText("#trace-state", "live");
        call(1003, 1004);
        browser.awaitText(ROWS, "1003 to 1004");
        assertThat(browser.text(ROWS)).containsOnlyOnce("The trace was interrupted");
        assertThat(texts("[aria-label^='set up'] .call")).containsExactly("1", "2");
    }

    @Test
    void aBusyChartSaysThatItsOldestMessagesAreGone() {
        open(VIEWER, "trace");

        lab.type(IntStream.range(0, 502)
                .mapToObj(at -> "lab:move 1005 " + (2 - at % 2))
                .toArray(String[]::new));
        call(1001, 1002);

        browser.awaitText(ROWS + " > :last-child", "release");
        browser.awaitText(ROWS + " > :first-child", "Older messages are gone");
        assertThat(browser.count(ROWS + " > *")).isEqualTo(501);
    }

    @Test
    void theChartFitsAWindowOf1280PixelsWithEveryService() throws IOException {
        open(ADMIN, "trace");
        List<Integer> radios = List.of(1001, 1002, 1003, 1004, 1005, 9001, 9002);

        call(1101, 1001);
        // Each SS type with a PDU type that no service has.
        lab.type(IntStream.rangeClosed(1, 22)
                .mapToObj(type -> facility(radios.get(type % radios.size()), bits(type, 6) + " 11111 0"))
                .toArray(String[]::new));
        call(1001, 2001);

        browser.awaitText(ROWS + " > :last-child", "release");
        browser.awaitText(ROWS, "1001 to 2001", "DGNA ACTION NOT SUPPORTED");
        browser.awaitText("#chart-heads", "others", "switch", "services");
        browser.screenshot("trace-crowded");
        assertThat(browser.driver().executeScript("return innerWidth")).isEqualTo(1280L);
        assertThat(texts("#chart, .title, .head", "node.scrollWidth > node.clientWidth"))
                .isEmpty();
    }

    private void open(String login, String view) {
        browser.open(lab, login, view);
        browser.awaitText("#trace-state", "live");
    }

    private void call(int caller, int called) {
        lab.type("lab:call " + caller + " " + called, "lab:hangup " + caller);
    }

    /** Returns the command that sends one SS PDU in a U-FACILITY. */
    private static String facility(int sender, String pdu) {
        return "lab:send %d '10000 00 0001 %s %s 0'"
                .formatted(sender, bits(pdu.replace(" ", "").length(), 11), pdu);
    }

    private static String bits(int value, int width) {
        return Integer.toBinaryString(1 << width | value).substring(1);
    }

    private List<String> texts(String selector) {
        return texts(selector, "true");
    }

    private List<String> texts(String selector, String condition) {
        Object found = browser.driver()
                .executeScript(
                        "return [...document.querySelectorAll(arguments[0])].filter((node) => " + condition
                                + ").map((node) => node.textContent)",
                        selector);
        return ((List<?>) found).stream().map(String::valueOf).toList();
    }
}
