package tetra.ss.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.SiteId;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;

/** Seeded properties: what is exported cannot run in a spreadsheet or a terminal, and imports back unchanged. */
class ExportRoundTripTest extends ProvisioningScenario {
    private static final List<String> PIECES = List.of(
            "=", "+", "-", "@", "'", "\"", ",", ";", "\t", "\r", "\n", " ", "\u00A0", "\u2003", "\uFEFF", "\uFFFD",
            "\u001B", "\u0085", "\u202E", "\uFF1D", "\u0301", "\u0338", "_x0041_", "_x0041", "_", "#N/A", "0", "1", "e",
            "ü", "Ж", "😀", "\\", "$", "|");
    private static final List<String> KNOWN = List.of(
            "=1+1", "'=x", "-", "@a", "007", " a ", " =1", "'t Hooft", "=\"7\"", "a;=1", "1.00E+06", "name", "-1");
    private static final List<Tsi> USERS = ids(IntStream.range(20_000, 21_000).toArray());

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void names(long seed) throws IOException {
        Random random = new Random(seed);
        List<MnemonicName> names = Stream.concat(KNOWN.stream(), Stream.generate(() -> text(random)))
                .filter(text -> text.length() <= MnemonicName.MAX_CHARACTERS)
                .limit(USERS.size())
                .map(MnemonicName::of)
                .toList();
        await(tpi.define(DISPATCHER, USERS, names));
        Object before = await(tpi.interrogate(DISPATCHER, USERS));
        String exported = export("names");
        assertThat(exported.lines()).hasSize(USERS.size() + 1).contains("20000,'=1+1", "20001,''=x", "20004,007");
        assertHarmless(exported, "(?s)\\s*[=+\\-@].*");

        await(tpi.define(DISPATCHER, USERS, List.of(MnemonicName.NONE)));
        assertThat(load("names", exported).changed()).isEqualTo(USERS.size());
        assertThat(await(tpi.interrogate(DISPATCHER, USERS))).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void areas(long seed) throws IOException {
        String geoJson = """
                {"type":"Feature","properties":{"name":"=A1;\\"-,x"},
                 "geometry":{"type":"Polygon","coordinates":[[[13,52],[14,52],[14,53],[13,52]]]}}""";
        await(as.importAreas(DISPATCHER, geoJson.getBytes(UTF_8), "name"));
        Random random = new Random(seed);
        Map<Integer, Definition> definitions = new TreeMap<>();
        for (int number = 16; number <= AreaSelection.HIGHEST_NUMBER; number++) {
            Set<Tsi> important = random.ints(random.nextInt(4), 0, 2_000)
                    .mapToObj(ssi -> new Mni(901, 1 + ssi % 2).tsi(ssi))
                    .collect(Collectors.toSet());
            definitions.put(number, new Definition(area(number, random), important));
        }
        await(as.define(DISPATCHER, List.of(id(2001)), definitions, Assignment.NONE));
        String exported = export("areas");
        assertHarmless(exported, "(?s)(?!-[\\d.]+\\z)\\s*[=+\\-@].*");

        await(as.delete(DISPATCHER, List.of(id(2001)), definitions.keySet(), Assignment.NONE));
        load("areas", exported);
        assertThat(await(as.interrogate(DISPATCHER, List.of(id(2001)), Set.of())))
                .containsExactly(new tetra.ss.as.api.Result.Areas(new TreeMap<>(definitions)));
    }

    private static void assertHarmless(String exported, String formula) throws IOException {
        assertThat(exported).doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]").doesNotContainPattern(";[ \"]*[=+\\-@]");
        try (CSVParser parser = CSVParser.parse(exported, CSVFormat.RFC4180)) {
            assertThat(parser.stream().flatMap(row -> row.stream()))
                    .isNotEmpty()
                    .noneMatch(cell -> cell.matches(formula));
        }
    }

    private static String text(Random random) {
        return random.ints(1 + random.nextInt(4), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(joining());
    }

    private static Area area(int number, Random random) {
        int metres = 1 + random.nextInt(100_000);
        return switch (number % 6) {
            case 0 -> new Area.Circle(position(random), metres);
            case 1 ->
                new Area.Rectangle(
                        new Position(-random.nextDouble(90), 170), new Position(random.nextDouble(90), -0.0));
            case 2 ->
                new Area.Line(
                        Stream.generate(() -> position(random))
                                .limit(2 + random.nextInt(3))
                                .toList(),
                        metres);
            case 3 ->
                new Area.SiteList(random.ints(1 + random.nextInt(4), 0, 2_000)
                        .mapToObj(site ->
                                new SiteId(Optional.of(new Mni(901, 2)).filter(network -> site % 3 == 0), site))
                        .toList());
            case 4 -> new Area.Named("=A1;\"-,x");
            default -> Area.Implicit.values()[random.nextInt(Area.Implicit.values().length)];
        };
    }

    private static Position position(Random random) {
        double scale = random.nextBoolean() ? 1 : 1e-9;
        return new Position(
                random.nextDouble(-90, 90) * scale, Math.rint(random.nextDouble(-180, 180) * 1_000) / 1_000);
    }
}
