package tetra.ss.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.rig.Rig;

/** Imports each kind of row as CSV, and names as a workbook. What is accepted can be exported and imported again. */
class ImportFuzzTest extends SwitchFuzz {
    private static final Provisioning.Options DRY_RUN = new Provisioning.Options(true, Optional.empty(), line -> {});
    private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    private static final Map<String, String> WORKBOOK = Map.of(
            "[Content_Types].xml",
            """
            <Types><Override PartName='/xl/workbook.xml' ContentType='%ssheet.main+xml'/>
            <Override PartName='/xl/sharedStrings.xml' ContentType='%<ssharedStrings+xml'/>
            <Override PartName='/xl/styles.xml' ContentType='%<sstyles+xml'/></Types>""".formatted(TYPE),
            "xl/workbook.xml",
            """
            <workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>
            <workbookPr date1904='0'/><sheets><sheet name='S' sheetId='1' r:id='r1'/></sheets></workbook>""",
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='r1' Target='worksheets/sheet1.xml'/></Relationships>",
            "xl/sharedStrings.xml",
            "<sst><si><t>ssi</t></si><si><r><t>na</t></r><r><t>me</t></r></si></sst>",
            "xl/styles.xml",
            """
            <styleSheet><numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts>
            <cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs></styleSheet>""",
            "xl/worksheets/sheet1.xml",
            """
            <worksheet><sheetData><row r="1"><c r="A1" t='s'><v>0</v></c><c r="B1" t='s'><v>1</v></c></row>
            <row r="2"><c r="A2"><f>1+1000</f><v>1001</v></c><c r="B2" t='inlineStr'><is><t>Zoë</t></is></c></row>
            <row r="4"><c r="A4"><v>1.002E3</v></c><c r="B4" s='2'><v>7</v></c><c r="C4" s='1'><v>47484.5</v></c></row>
            </sheetData></worksheet>""");

    @Override
    protected List<Parser> parsers() throws IOException {
        List<Parser> parsers = new ArrayList<>();
        for (String kind : running.provisioner.kinds()) {
            parsers.add(new Parser(kind, List.of(export(kind)), input -> importRows(kind, input)));
        }
        Map<String, byte[]> parts = new TreeMap<>();
        WORKBOOK.forEach((name, xml) -> parts.put(name, xml.getBytes(UTF_8)));
        parsers.addAll(Parser.ofZip("a workbook", Parser.zip(parts), input -> importRows("names", input)));
        return parsers;
    }

    /** Grants are only tried, so that the operator's own stay as they are. */
    private boolean importRows(String kind, byte[] input) {
        Provisioning.Options options = kind.equals("grants") ? DRY_RUN : Provisioning.Options.PLAIN;
        int changed = running.provisioner
                .importRows(Rig.DISPATCHER, kind, file("rows", input), options)
                .changed();
        running.settle();
        if (changed > 0) {
            assertDoesNotThrow(
                    () -> running.provisioner.importRows(Rig.DISPATCHER, kind, file("rows", export(kind)), DRY_RUN));
        }
        return true;
    }

    private byte[] export(String kind) {
        StringBuilder out = new StringBuilder();
        running.provisioner.exportRows(Rig.DISPATCHER, kind, out);
        return out.toString().getBytes(UTF_8);
    }
}
