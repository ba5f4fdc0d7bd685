package tetra.ss.as.pdu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.SiteId;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.pdu.Pdu;

class AsLayoutsTest {
    private static final Pattern VECTOR =
            Pattern.compile("\"name\": ?\"(xpro-as-[^\"]+)\".*?\"bits\": ?\"([01]+)\"", Pattern.DOTALL);
    private static final int LINE_METRES = 5_000;

    /** The other maker's encoders leave out the closing bit. */
    @TestFactory
    Stream<DynamicTest> theOtherMakersVectorsDecodeAndEncodeBack() throws IOException {
        Path file = Path.of(System.getProperty("tetra.vectors", "")).resolveSibling("xpro-vectors.json");
        if (!Files.isRegularFile(file)) {
            return Stream.of(dynamicTest("vectors", () -> abort("no test vectors at " + file)));
        }
        Map<String, SsPdu> vectors = new TreeMap<>();
        VECTOR.matcher(Files.readString(file))
                .results()
                .forEach(found -> vectors.put(found.group(1), new SsPdu(Bits.parse(found.group(2) + "0"))));
        assertThat(vectors.values().stream().map(SsPdu::pduType).distinct()).hasSize(11);
        // The form behind it has 50°05' N 14°25' W and 45 km.
        assertThat(AsLayouts.INTERROGATE_ACK
                        .decode(vectors.get("xpro-as-interrogate-ack-9"))
                        .areas()
                        .get(0)
                        .orElseThrow()
                        .toArea(LINE_METRES))
                .contains(new Area.Circle(new Position(6_010 / 120.0, -1_730 / 120.0), 45_000));
        return vectors.entrySet().stream()
                .map(vector -> dynamicTest(vector.getKey(), () -> {
                    Pdu<?> kind = Stream.of(
                                    AsLayouts.ASSIGN,
                                    AsLayouts.ASSIGN_ACK,
                                    AsLayouts.DEFINE,
                                    AsLayouts.DEFINE_ACK,
                                    AsLayouts.INTERROGATE,
                                    AsLayouts.INTERROGATE_ACK,
                                    AsLayouts.INVOCATION_QUALIFIER,
                                    AsLayouts.INVOKE,
                                    AsLayouts.INVOKE_CONFIRM,
                                    AsLayouts.INVOKE_EXT,
                                    AsLayouts.INVOCATION_FAILURE)
                            .filter(each -> each.matches(vector.getValue()))
                            .findFirst()
                            .orElseThrow();
                    assertThat(again(kind, vector.getValue())).isEqualTo(vector.getValue());
                }));
    }

    static Stream<Area> whatTheAirCannotCarry() {
        Position onGrid = new Position(52.5, 13.5);
        return Stream.of(
                new Area.Circle(new Position(52.52, 13.40), 30_000),
                new Area.Circle(onGrid, 30_500),
                new Area.Circle(onGrid, 512_000),
                new Area.Line(List.of(onGrid, new Position(53, 14)), LINE_METRES + 1),
                new Area.Line(List.of(onGrid, new Position(53, 14), new Position(54, 14)), LINE_METRES),
                new Area.Rectangle(new Position(0, -100), new Position(10, 100)),
                Area.SiteList.of(8_192),
                Area.SiteList.of(IntStream.range(0, 32).toArray()),
                new Area.SiteList(List.of(new SiteId(Optional.of(new Mni(901, 2)), 7))),
                new Area.Named("Berlin"));
    }

    @ParameterizedTest
    @MethodSource
    void whatTheAirCannotCarry(Area area) {
        assertThat(AirArea.of(area, LINE_METRES)).isEqualTo(AirArea.DEFINED_BY_SWMI);
    }

    @Test
    void everyAreaFromTheAirIsShownAgainAsTheSameArea() {
        Random random = new Random(3);
        for (int round = 0; round < 2_000; round++) {
            AirArea.Type type = AirArea.Type.values()[1 + random.nextInt(3)];
            List<AirArea.Point> points = Stream.generate(() -> new AirArea.Point(
                            random.nextBoolean(), angle(random, 90), random.nextBoolean(), angle(random, 180)))
                    .limit(type == AirArea.Type.CIRCLE ? 1 : 2)
                    .toList();
            Optional<Area> area = new AirArea(type, List.of(), points, 1 + random.nextInt(511)).toArea(LINE_METRES);

            assertThat(AirArea.of(area.orElseThrow(), LINE_METRES).toArea(LINE_METRES))
                    .isEqualTo(area);
        }
    }

    private static AirArea.Angle angle(Random random, int degrees) {
        return new AirArea.Angle(random.nextInt(degrees), random.nextInt(60), random.nextBoolean());
    }

    private static <M> SsPdu again(Pdu<M> kind, SsPdu pdu) {
        return kind.encode(kind.decode(pdu));
    }
}
