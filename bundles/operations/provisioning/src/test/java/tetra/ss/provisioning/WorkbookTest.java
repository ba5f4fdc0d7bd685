package tetra.ss.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.user;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

/** The workbooks are written here as ECMA-376 lays them out, so that they do not depend on the library. */
class WorkbookTest extends ProvisioningScenario {
    private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    private static final String SHARED = "<c t='s'><v>0</v></c>";
    private static final String FLEET = row(1, text("ISSI"), text("Alias")) + row(2, number("1001"), SHARED);

    @Test
    void numbersTextsAndFormulasGiveWhatACleanFileGives() throws IOException {
        load("names", "ssi,name\n1004,Gone\n");
        load(
                "names",
                workbook(row(1, text("Fleet; \"May\", 2030"))
                        + row(4, text("Radio ID"), text("Rufname"))
                        + row(5, number("1001"), SHARED, text("a note beside the table"))
                        + row(7, number("9.01000100001002E14"), "<c s='2'><v>7</v></c>")
                        + row(8, "<c><f>A5+2</f><v>1003</v></c>", "<c t='str'><f>B5</f><v> a, \"b\" </v></c>")
                        + row(9, number("1004"))));
        assertThat(export("names")).isEqualTo("ssi,name\n1001,Jürgen Weiß\n1002,007\n1003,\"a, \"\"b\"\"\"\n");
    }

    @Test
    void aDateIsADate() throws IOException {
        load(
                "grants",
                workbook(row(1, text("holder"), text("permission"), text("over"), text("until"))
                        + row(2, number("1001"), text("tpi.manage"), number("1002"), "<c s='1'><v>69429</v></c>")));
        assertThat(export(user(1001), "grants")).contains("1001,tpi.manage,1002,2090-01-31");
        Path strict = workbook(row(1, "<c t='d'><v>2090-01-31</v></c>"));
        assertThatThrownBy(() -> load("grants", strict)).hasMessageContaining("Strict Open XML");
    }

    @Test
    void faultsHaveTheSheetsOwnRowNumbers() throws IOException {
        Path file = workbook(FLEET
                + row(10, number("1002"), "<c t='e'><v>#N/A</v></c>")
                + row(20, number("1003"), "<c><f>B2</f><v></v></c>")
                + row(30, number("9.0100001000010040E15"), text("Long")));
        assertThatThrownBy(() -> load("names", file))
                .hasMessageContainingAll(
                        "row 10: name \"#N/A\"",
                        "row 20: name",
                        "formula without a value",
                        "row 30: ssi",
                        "lost digits");
    }

    @Test
    void theSheetWithTheHeadingIsReadAndAmongSeveralItAsks() throws IOException {
        assertThat(load("names", workbook(row(1, text("Read me")), FLEET, "")).notes())
                .contains("read sheet \"S2\" of 3");
        Path two = workbook(FLEET, row(1, text("ssi"), text("name")) + row(2, number("1002"), text("Bert")));
        assertThatThrownBy(() -> load("names", two))
                .hasMessageContaining("several sheets could be meant: \"S1\", \"S2\"");
        assertThatThrownBy(() -> load("names", two, "sheet", "S9")).hasMessageContaining("no sheet \"S9\"");
        load("names", two, "sheet", "s2");
        assertThat(export("names")).contains("1002,Bert");
    }

    @Test
    void whatIsDamagedOrWouldFillTheHeapIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(workbook(FLEET));
        assertThatThrownBy(() -> load("names", file(Arrays.copyOf(whole, whole.length / 2))))
                .hasMessageContaining("damaged");
        assertThatThrownBy(() -> load("names", workbook(FLEET + "<row r='3'><c")))
                .hasMessageContaining("damaged");
        assertThatThrownBy(() -> load("names", zip(Map.of("content.xml", "<a/>"))))
                .hasMessageContaining("other than .xlsx");
        assertThatThrownBy(() -> load("names", workbook(row(1, text("x".repeat(5 << 20))))))
                .hasMessageContaining("too long");
        assertThatThrownBy(() -> load("names", workbook("<row r=\"1\"><c r=\"ZZZZZZ1\"/></row>")))
                .hasMessageContaining("too long");
        assertThatThrownBy(() -> load("names", workbook(FLEET + row(2_000_000_000, text("x")))))
                .hasMessageContaining("too large");
        assertThat(export("names")).isEqualTo("ssi,name\n");
    }

    private static String text(String text) {
        return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
    }

    private static String number(String digits) {
        return "<c><v>" + digits + "</v></c>";
    }

    private static String row(int number, String... cells) {
        StringBuilder row = new StringBuilder("<row r='" + number + "'>");
        for (int at = 0; at < cells.length; at++) {
            row.append("<c r='")
                    .append((char) ('A' + at))
                    .append(number)
                    .append('\'')
                    .append(cells[at].substring(2));
        }
        return row + "</row>";
    }

    private Path workbook(String... sheets) throws IOException {
        Map<String, String> parts = new LinkedHashMap<>();
        StringBuilder names = new StringBuilder();
        StringBuilder links = new StringBuilder();
        for (int at = 1; at <= sheets.length; at++) {
            names.append("<sheet name='S%d' sheetId='%<d' r:id='r%<d'/>".formatted(at));
            links.append("<Relationship Id='r%d' Target='worksheets/sheet%<d.xml'/>".formatted(at));
            parts.put(
                    "xl/worksheets/sheet" + at + ".xml",
                    "<worksheet><sheetData>" + sheets[at - 1] + "</sheetData></worksheet>");
        }
        parts.put("[Content_Types].xml", """
                <Types><Override PartName='/xl/workbook.xml' ContentType='%ssheet.main+xml'/>
                <Override PartName='/xl/sharedStrings.xml' ContentType='%<ssharedStrings+xml'/>
                <Override PartName='/xl/styles.xml' ContentType='%<sstyles+xml'/></Types>""".formatted(TYPE));
        parts.put(
                "xl/workbook.xml",
                "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets>"
                        + names + "</sheets></workbook>");
        parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
        parts.put("xl/sharedStrings.xml", "<sst><si><r><t>Jürgen</t></r><r><t> Weiß</t></r></si></sst>");
        parts.put("xl/styles.xml", """
                <styleSheet><numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts>
                <cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs></styleSheet>""");
        return zip(parts);
    }

    private Path zip(Map<String, String> parts) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(UTF_8));
            }
        }
        return file(bytes.toByteArray());
    }
}
