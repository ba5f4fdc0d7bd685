package tetra.ss.as;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.host.Sites;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;

/** The lab with AS installed. Bits are written from the layouts in the README, never by the encoder. */
abstract class AsScenario {
    static final String ONE = "0001";
    static final String RANGE = "1111";
    static final String AREA_1 = ONE + "00000001";

    @RegisterExtension
    final Rig rig = new Rig("user 1006 site 1", "unsubscribed 1006 as", "user 5000..5009 site 1");

    private final Map<String, Object> settings = new HashMap<>(Map.of("provisionalPdus", true));
    As as;

    @BeforeEach
    void install() {
        as = rig.install(nextVersion());
    }

    As nextVersion() {
        return nextVersion(rig.lab().sites());
    }

    As nextVersion(Sites sites) {
        return new As(rig.core(), sites, config());
    }

    AsConfig config() {
        return Configs.of(AsConfig.class, settings);
    }

    /** Returns GeoJSON of an area named "round" that holds site 1 and no other. */
    static byte[] round(int points) {
        return IntStream.rangeClosed(0, points)
                .mapToDouble(at -> 2 * Math.PI * (at % points) / points)
                .mapToObj(angle -> "[" + (13.4 + Math.cos(angle) / 10) + "," + (52.52 + Math.sin(angle) / 10) + "]")
                .collect(joining(
                        ",",
                        "{\"type\":\"Feature\",\"properties\":{\"name\":\"round\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[",
                        "]]}}"))
                .getBytes(UTF_8);
    }

    void set(String setting, Object value) {
        settings.put(setting, value);
        as.configure(Map.copyOf(settings));
    }

    void define(int party, int number, Area area) {
        define(party, number, Definition.of(area), Assignment.NONE);
    }

    Hearing define(int party, int number, Definition definition, Assignment assignment) {
        return rig.observe(() -> assertThat(
                        await(as.define(DISPATCHER, ids(party), Map.of(number, definition), assignment)))
                .singleElement()
                .isInstanceOf(Result.Areas.class));
    }

    static String header(int pduType) {
        return "001000" + n(pduType, 5);
    }

    /** A list of one site, behind its length. */
    static String site(int site) {
        return sized("000", n(1, 5), n(site, 13));
    }

    static String sized(String... area) {
        return n(bits(area).length(), 9) + bits(area);
    }
}
