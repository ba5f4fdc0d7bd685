package tetra.ss.web;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.web.RunningLab.ADMIN;
import static tetra.ss.web.RunningLab.VIEWER;
import static tetra.ss.web.RunningLab.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.WebDriver;
import org.openqa.selenium.interactions.Actions;

/** The map in Chromium, on a network of 5,000 sites. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class MapIT extends BrowserFixture {
    private static final int SITES = 5_000;

    /** Its long edge passes 1.3 km south of site 2, and its hole holds site 1. */
    private static final String SLANTED = "[[11.06,50.888],[16,50.888],[16,53.888],[15.06,53.888],[11.06,50.888]],"
            + "[[13.35,52.49],[13.35,52.55],[13.45,52.55],[13.45,52.49],[13.35,52.49]]";

    /** Counts the dots that are marked and outside the chosen area's outline, or the other way round. */
    private static final String DOTS_ON_THE_WRONG_SIDE = """
            const area = document.querySelector('#map .area.chosen');
            const fills = (x, y) => area.isPointInFill(new DOMPoint(x, y));
            const dots = (side) => [...document.querySelector(`#map .sites.${side}`).getAttribute('d')
                .matchAll(/M(\\S+) (\\S+?)h0/g)].map((dot) => [Number(dot[1]), Number(dot[2])]);
            const around = ([x, y]) => [[1, 0], [-1, 0], [0, 1], [0, -1]].map(([dx, dy]) => fills(x + dx, y + dy));
            return dots('inside').filter((dot) => !around(dot).includes(true)).length
                + dots('outside').filter((dot) => !around(dot).includes(false)).length;
            """;

    private static final String LABELS_THAT_OVERLAP = """
            const labels = [...document.querySelectorAll('#map text')].map((text) => [text.textContent, text.getBBox()]);
            return labels.flatMap(([words, a], at) => labels.slice(at + 1)
                .filter(([, b]) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height)
                .map(([other]) => `${words} and ${other}`)).join();
            """;

    /** Sites 1 to 3 are the usual ones, 4 to 7 lie at the date line and the pole, and the others west of Berlin. */
    @Override
    RunningLab startLab(Path folder) throws IOException {
        Random random = new Random(392);
        String sites = IntStream.rangeClosed(8, SITES)
                .mapToObj(id -> String.format(
                        Locale.ROOT,
                        "site %d %.4f %.4f%n",
                        id,
                        50.5 + 3.5 * random.nextDouble(),
                        6 + 5 * random.nextDouble()))
                .collect(joining());
        Path network = Files.writeString(folder.resolve("large.network"), """
                network 901-1
                site 1 52.52 13.40
                site 2 52.40 13.06
                site 3 53.55 9.99
                site 4 -17 179.8
                site 5 -17 -179.8
                site 6 89.5 -140
                site 7 86 -140
                user 1001..1012 site 1
                user 9001..9002 site 1 console
                group 2001 1001..1003 9002
                grant 9001 as.manage all
                """ + sites);
        return new RunningLab("--network", network);
    }

    @BeforeAll
    void defineAreas() throws IOException {
        Path areas = Files.writeString(
                folder.resolve("areas.geojson"),
                Stream.of(
                                feature("South", SLANTED),
                                feature(MARKUP, "[[9.6,53.3],[10.5,53.2],[10.4,53.8],[9.7,53.7],[9.6,53.3]]"))
                        .collect(joining(",", "{\"type\":\"FeatureCollection\",\"features\":[", "]}")));
        lab.type(
                "as:import \"" + areas + "\"",
                "as:define 2001 1 circle 52.52 13.40 26650 important 1004,1005",
                "as:define 2001 2 named South",
                "as:define 2001 3 sites 1 2 3 7000 7001 901-2-7",
                "as:define 2001 4 cell",
                "as:define 1012 1 circle 52.0 8.5 30000",
                "as:define 1012 2 rectangle 51.1 7.5 51.8 9",
                "as:define 1012 3 line 8000 53.2 7 52.37 9.73 52.13 10.62 51.34 10.37",
                "as:define 1012 4..9 circle 52.0 8.5 8000",
                "as:define 1011 1 circle -17 179.9 50000",
                "as:define 1011 2 circle 89 40 300000",
                "as:define 1011 3 rectangle -18 179 -16 -179.9");
    }

    @Test
    void anAreaCountsAndNamesItsSitesAndImportantUsers() throws IOException {
        browser.open(lab, ADMIN, "map?party=2001");

        browser.awaitText(entry(1), "circle of 26.65 km", "1 site\n", "Sites: 1\n", "Important users: 1004, 1005");
        browser.awaitText(entry(3), "3 sites", "Sites: 1..3", "not counted: 7000, 7001", "not counted: 901-2-7");
        browser.awaitText(entry(4), "the caller's cell", "depends on the call");
        choose(1, "1 of 5,000 sites");
        assertThat(dots("inside")).isOne();
        browser.screenshot("map-area");

        new Actions(browser.driver())
                .moveToElement(browser.find("#map"))
                .click()
                .perform();
        browser.awaitText("#map-chosen", "Site 1", "52.5200° N, 13.4000° E", "In Area 1, Area 3");
    }

    @Test
    void aSiteJustOutsideAnEdgeIsDrawnOutside() throws IOException {
        browser.open(lab, ADMIN, "map?party=2001");
        for (int number = 1; number <= 2; number++) {
            choose(number, (2 - number) + " of 5,000 sites");
            browser.submit("#map-site", "2");
            browser.awaitText("#map-chosen", "Site 2", "In Area 3");
            zoomIn(number == 1 ? 5 : 1);

            assertThat(dots("outside")).isOne();
            assertThat(inFrame(DOTS_ON_THE_WRONG_SIDE)).isEqualTo(0L);
            browser.screenshot("map-edge-" + number);
        }
    }

    @Test
    void outlinesHoldTheMarkedSitesAlsoAtTheDateLineAndThePole() throws IOException {
        browser.open(lab, ADMIN, "map?party=1011");
        for (int number = 1; number <= 3; number++) {
            choose(number, (number == 1 ? 2 : 1) + " of 5,000 sites");
            assertThat(dots("inside")).isEqualTo(number == 1 ? 2 : 1);
            assertThat(inFrame(DOTS_ON_THE_WRONG_SIDE)).isEqualTo(0L);
            browser.screenshot("map-far-" + number);
        }
        browser.submit("#map-party", "1012");
        browser.awaitText("#map-numbered", "8 km along a route");
        for (int number = 1; number <= 3; number++) {
            choose(number, " of 5,000 sites");
            assertThat(browser.text("#map-count")).startsWith(dots("inside") + " of");
            assertThat(inFrame(DOTS_ON_THE_WRONG_SIDE)).isEqualTo(0L);
        }
        browser.screenshot("map-route");
    }

    @Test
    void aMemberSeesTheOutlineOfTheGroupsNamedAreaAndOfNoOther() throws IOException {
        browser.open(lab, VIEWER, "map?party=2001");

        choose(2, "0 of 5,000 sites");

        assertThat(browser.count("#map .area.chosen")).isOne();
        assertThat(inFrame("""
                const name = [...document.querySelectorAll('.area-label')].find((at) => at.textContent === 'Area 2');
                const { x, y, width, height } = name.getBBox();
                return document.querySelector('.area.chosen').isPointInFill(new DOMPoint(x + width / 2, y + height / 2));
                """)).as("its name lies inside it").isEqualTo(true);
        browser.awaitText("#map-named", "You hold no grant");
        assertThat(browser.text("#map-view")).doesNotContain("<img");
        browser.screenshot("map-member");
    }

    @Test
    void labelsNeverOverlapAndNamesStayText() throws IOException {
        browser.open(lab, ADMIN, "map?party=1012");
        browser.awaitText("#map-named", MARKUP);
        assertThat(inFrame(LABELS_THAT_OVERLAP)).isEqualTo("");
        assertThat(dots("inside") + dots("outside")).isEqualTo(SITES);
        assertThat(browser.count("#map *")).isLessThan(100);
        assertThat(browser.count("main img")).isZero();
        browser.screenshot("map");

        choose(2, " of 5,000 sites");
        for (int step = 0; step < 2; step++) {
            assertThat(inFrame(LABELS_THAT_OVERLAP)).isEqualTo("");
            zoomIn(1);
        }
        choose(1, " of 5,000 sites");
        assertThat(inFrame(LABELS_THAT_OVERLAP)).isEqualTo("");
        assertThat(browser.count("#map .site-label")).isGreaterThan(50);
        assertThat(inFrame("return document.querySelector('#map .area-label').textContent"))
                .isEqualTo("Area 1");
        browser.screenshot("map-labels");
    }

    @Test
    void thePartyAndTheAreaSurviveAReload() {
        browser.open(lab, ADMIN, "map");
        browser.submit("#map-party", "2001");
        choose(3, "3 of 5,000 sites");
        assertThat(browser.driver().getCurrentUrl()).endsWith("#map?party=2001&area=Area+3");

        browser.reload();

        browser.awaitText("#map-count", "3 of 5,000 sites");
        assertThat(browser.value("#map-party")).isEqualTo("2001");
    }

    @Test
    void theMapRecoversWhenTheServiceIsBack() throws IOException {
        lab.type("stop tetra.ss.as");
        try {
            browser.open(lab, ADMIN, "map?party=2001");
            browser.awaitText("#map-numbered", "Area Selection is not running");
            browser.awaitText("#map-count", "5,000 sites");
            browser.screenshot("map-away");
        } finally {
            lab.startBundle("tetra.ss.as");
        }

        browser.awaitText("#map-numbered", "circle of 26.65 km");
        browser.awaitText("#map-named", "South");
    }

    @Test
    void theRoutesOfTheFirstReleaseAnswerAsTheyDid() throws IOException {
        assertThat(lab.view(ADMIN, "areas?party=2001")).hasToString("""
                {"party":"2001","areas":[\
                {"number":1,"form":"circle","shape":{"centre":{"latitude":52.52,"longitude":13.4},"metres":26650}},\
                {"number":2,"form":"named","shape":{"name":"South"}},\
                {"number":3,"form":"sites","shape":{"sites":[1,2,3,7000,7001],"abroad":["901-2-7"]}},\
                {"number":4,"form":"implicit","shape":"registered cell"}]}""");
        assertThat(lab.view(ADMIN, "named-areas").asText()).contains("FeatureCollection", "\"name\":\"South\"");
        assertThat(lab.status(VIEWER, "tetra-ss/api/named-areas")).isEqualTo(403);
    }

    @Test
    void showAllKeepsEverySiteAndAreaInSightAlsoInANarrowWindow() throws IOException {
        lab.type("as:define 1010 1 circle -40 13.40 600000");
        browser.open(lab, ADMIN, "map?party=1010");
        browser.awaitText("#map-numbered", "circle of 600 km");
        zoomIn(3);
        browser.find("#map-all").click();
        WebDriver.Window window = browser.driver().manage().window();
        Dimension wide = window.getSize();
        try {
            window.setSize(new Dimension(500, 800));

            browser.awaitTrue("document.querySelector('#map .sites').getBBox().width < 400");
            assertThat(dots("outside")).isEqualTo(SITES);
            browser.awaitTrue("document.querySelector('#map .area.numbered').getBBox().y"
                    + " < document.querySelector('#map').clientHeight - 50");
            browser.awaitTrue("document.querySelector('nav').offsetTop > document.querySelector('#who').offsetTop");
            browser.awaitTrue("document.documentElement.scrollWidth <= innerWidth");
            browser.screenshot("map-narrow");
        } finally {
            window.setSize(wide);
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void theConsoleStartsWithoutTheServiceAndItsApi() {
        lab.type("stop tetra.ss.console", "uninstall tetra.ss.as tetra.ss.lab.as tetra.ss.as.api", "refresh");
        eventually().until(() -> lab.type("lb -s tetra.ss.as").contains("No matching"));
        lab.type("update tetra.ss.console", "start tetra.ss.console");
        eventually().until(() -> lab.status(ADMIN, "tetra-ss/api/sites") == 200);

        browser.open(lab, ADMIN, "map");

        browser.awaitText("#map-count", "5,000 sites");
        browser.awaitText("#map-numbered", "A service that has areas is not running");
    }

    private static String feature(String name, String rings) {
        return "{\"type\":\"Feature\",\"properties\":{\"name\":\"" + name
                + "\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[" + rings + "]}}";
    }

    private static String entry(int number) {
        return "#map-numbered .choice:nth-child(" + number + ")";
    }

    private void choose(int number, String count) {
        browser.find(entry(number) + " button").click();
        browser.awaitText("#map-count", count);
    }

    private void zoomIn(int times) {
        IntStream.range(0, times).forEach(time -> browser.find("#map-in").click());
    }

    private long dots(String side) {
        return (Long) inFrame(
                "return document.querySelector('#map .sites." + side + "').getAttribute('d').split('M').length - 1");
    }

    /** Runs a script once the map has drawn what was asked of it. */
    private Object inFrame(String script) {
        return browser.driver().executeScript("return new Promise(requestAnimationFrame).then(() => {" + script + "})");
    }
}
