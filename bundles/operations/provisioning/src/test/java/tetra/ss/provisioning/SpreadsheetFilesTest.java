package tetra.ss.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.rig.Rig;

/** Files as spreadsheets save them give what a clean file gives, or a message with row and cause. */
class SpreadsheetFilesTest extends ProvisioningScenario {
    private static final String CLEAN = "ssi,name\n1001,Jürgen Weiß\n1002,\"Ö, “zwei”; €\"\n1000001,007\n";

    @Test
    void everyEncodingSeparatorAndLineEndGivesTheSameNames() {
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252")) {
            for (String mark : encoding.startsWith("UTF") ? List.of("", "\uFEFF") : List.of("")) {
                for (String separator : List.of(",", ";", "\t")) {
                    for (String end : List.of("\n", "\r\n", "\r")) {
                        String text = "ssi|name/1001|Jürgen Weiß/1002|\"Ö, “zwei”; €\"/1000001|007/"
                                .replace("|", separator)
                                .replace("/", end);
                        assertGivesTheCleanNames((mark + text).getBytes(Charset.forName(encoding)));
                    }
                }
            }
        }
    }

    @Test
    void layoutAndNumberFormatsMakeNoDifference() {
        Stream.of(
                        "sep=;\nssi;name\n1001;Jürgen Weiß\n1002;\"Ö, “zwei”; €\"\n1000001;007",
                        "sep=:\nssi:name\n１００１:Jürgen Weiß\n1002:Ö, “zwei”; €\n1.000001E+06:007",
                        "\"Fleet\" map, May; name\n\n;;\n Unit ; NAME\u00A0; Ssi \n;;\nx; Jürgen Weiß ;0001001\n\n\"a\nb\";\"Ö, “zwei”; €\";1002,0\n;007;1.000.001\n;;\n",
                        ",ssi,name,\n0,1001.0,Ju\u0308rgen Weiß\n,ssi,name,\n1,'001002,\"Ö, “zwei”; €\",,,\n2,\"1,000,001\",=\"007\"\n3,901-1-1001,Jürgen Weiß\n\u001A")
                .forEach(text -> assertGivesTheCleanNames(text.getBytes(UTF_8)));
    }

    @Test
    void eachDoubtIsNamedWithItsRow() {
        refused(
                "names",
                """
                Fleet map

                ssi;name
                1001;Anna
                1.00E+06;Big
                1,002;Comma
                1001;Berta
                1003;Sixteen letters!
                3000;Nobody
                2001;Group
                1004;Smith;John
                1005
                20000;#N/A
                20001,5;Half
                ;Empty
                99999999;Large
                20002;"a\u001B[2Jb"
                20003;"open
                """,
                "row 5: ssi \"1.00E+06\" is in scientific notation",
                "row 6: ssi \"1,002\" can be read two ways",
                "row 7: the name of 901-1-1001 differs from that in row 4",
                "row 8: name \"Sixteen letters!\" cannot be sent to a radio",
                "row 9: unknown identity",
                "row 10: 901-1-2001 is a group",
                "row 11: there are more cells than headings",
                "row 12: the row ends before its name",
                "row 13: name \"#N/A\" is a spreadsheet's error",
                "row 14: ssi \"20001,5\" is not a whole number",
                "row 15: ssi is empty",
                "row 16: ssi \"99999999\" is not an identity",
                "row 17: name \"a\\u001B[2Jb\" has a line break or another control character",
                "row 18: a quoted cell is not closed");
    }

    @Test
    void aFileWithoutAProperHeadingIsRefused() {
        refused("names", "", "the file is empty");
        refused("names", "1001,Anna\n", "must name the columns ssi, name");
        refused("names", "Title\nnumber,name\n1001,Anna\n", "row 2: the heading has no column ssi");
        refused("names", "ssi,name,Name\n1001,Anna,Berta\n", "row 1: two columns are headed name");
        refused("names", "PK\3\4", "workbook");
    }

    @Test
    void faultsAndRowsAreBounded() {
        assertThatThrownBy(() -> load("names", "ssi,name\n" + "x,y\n".repeat(5_000)))
                .satisfies(fault -> assertThat(fault.getMessage().lines()).hasSize(22))
                .hasMessageEndingWith("5000 of 5000 rows were rejected; the first 20 are shown");
        refused("names", "ssi,name\n1001,\"" + "x\n".repeat(600_000), "row 2: longer than");
    }

    @Test
    void aFileInTwoEncodingsIsRefusedAndAnotherCodePageCanBeNamed() {
        ByteArrayOutputStream mixed = new ByteArrayOutputStream();
        mixed.writeBytes("ssi,name\n1001,Jürgen\n".getBytes(UTF_8));
        mixed.writeBytes("1002,Jürgen Weiß\n".getBytes(Charset.forName("windows-1252")));
        assertThatThrownBy(() -> load(DISPATCHER, "names", mixed.toByteArray()))
                .hasMessageContainingAll("row 3: name", "not text in the file's encoding");

        Charset cyrillic = Charset.forName("windows-1251");
        provisioner.importRows(
                DISPATCHER,
                "names",
                file("ssi,name\n1001,Иван\n".getBytes(cyrillic)),
                new Provisioning.Options(false, Optional.of(cyrillic), line -> {}));
        assertThat(export("names")).isEqualTo("ssi,name\n1001,Иван\n");
    }

    @Test
    void decimalCommasGiveTheSameAreas() {
        load("areas", """
                Shape;SSI;Number;Latitude;Longitude;Metres;Points;Sites;Important
                Circle;1001;01;52,520;−13,4;5000,00;;;1002,1003
                line;1001;2;;;1 000;"52,5 13,4; 52.4,13.06"
                sites;2001;3,0;;;;;1,2, 5..6 901-2-1
                """);
        assertThat(export("areas").lines().skip(1))
                .containsExactly(
                        "1001,1,circle,,52.52,-13.4,5000,,,,,,,1002 1003",
                        "1001,2,line,,,,1000,,,,,52.5 13.4 52.4 13.06,,",
                        "2001,3,sites,1 2 5 6 901-2-1,,,,,,,,,,");
        refused(
                "areas",
                """
                ssi;number;shape;latitude;longitude;metres;sites;name
                1001;1;circle;52,5;13,4;5.000
                1001;2;sites;;;;1,002
                1001;15;cell
                1001;4;circle;91;0;1
                1001;5;network;;;;1
                1001;6;named;;;;;Nowhere
                1006;1;cell
                1001;7;oval
                """,
                "row 2: metres \"5.000\" can be read two ways",
                "row 3: sites \"1,002\" can be read two ways",
                "row 4: area 15 cannot be defined",
                "row 5: latitude 91.0",
                "row 6: the shape network has no sites",
                "row 7: no area is named \"Nowhere\"",
                "row 8: 901-1-1006 is not subscribed",
                "row 9: shape \"oval\"");
    }

    @Test
    void datesAreReadOnlyWhereTheyHaveOneMeaning() {
        String heading = "holder;permission;over;until\n";
        load(
                "grants",
                heading
                        + Stream.of(
                                        "2090-01-31",
                                        "31.01.2090",
                                        "31/1/2090",
                                        "1/31/2090 12:00:00 AM",
                                        "31-Jan-2090",
                                        "January 31, 2090",
                                        "2090/01/31 00:00",
                                        "2090-01-31T01:00:00+01:00")
                                .map(date -> "1001;tpi.manage;1002..1003;" + date + "\n")
                                .collect(joining()));
        assertThat(export(Rig.user(1001), "grants"))
                .isEqualTo("holder,permission,over,until\n1001,tpi.manage,1002..1003,2090-01-31\n");
        refused(
                "grants",
                heading
                        + Stream.of("01/02/2090", "2090-01-31 12:00", "31.01.90", "47484", "2090-02-30", "2001-01-01")
                                .map(date -> "1002;tpi.manage;all;" + date + "\n")
                                .collect(joining()),
                "row 2: until \"01/02/2090\" can be read two ways",
                "row 3: until \"2090-01-31 12:00\" has no time zone",
                "row 4: until \"31.01.90\" is not a date",
                "row 5: until \"47484\" is not a date",
                "row 6: until \"2090-02-30\" is no day",
                "row 7: until \"2001-01-01\" has passed");
    }

    @Test
    void rowsThatWereSortedAboveTheHeadingAreNotLeftOut() {
        refused("names", "1001,Anna\n1002,Berta\nssi,name\n", "row 1: this looks like data", "heading in row 3");
        refused("names", "Fleet;\nAnna;1001\nname;ssi\nOtto;1002\n", "row 2: this looks like data");
        assertThat(load("names", "2030,\nFleet map,2030\nssi,name\n1001,Anna\n").changed())
                .isOne();
    }

    @Test
    void aRowInUtf8AmongManyInWindows1252IsNotGarbled() {
        for (String name : List.of("Ωμέγα", "Иван", "5 €", "Michał")) {
            ByteArrayOutputStream mixed = new ByteArrayOutputStream();
            mixed.writeBytes(("ssi,name\n1001," + name + "\n").getBytes(UTF_8));
            mixed.writeBytes("1002,Jürgen Weiß\n".repeat(5).getBytes(Charset.forName("windows-1252")));
            assertThatThrownBy(() -> load(DISPATCHER, "names", mixed.toByteArray()), name)
                    .hasMessageContainingAll("row 3: name", "not text in the file's encoding");
        }
    }

    @Test
    void aNumberWithSpacesBetweenThousandsIsNotTakenForAList() {
        refused(
                "areas",
                "ssi;number;shape;sites;important\n1001;1;sites;1\u00A0200;\n1001;2;cell;;1 004\n1001;3;cell;;20\u202F100\n",
                "row 2: sites",
                "row 3: important \"1 004\" can be read two ways",
                "row 4: important");
        load("areas", "ssi;number;shape;sites\n1001;1;sites;1 200\n");
        assertThat(export("areas")).contains("1001,1,sites,1 200,");
    }

    private void assertGivesTheCleanNames(byte[] contents) {
        load(DISPATCHER, "names", contents);
        assertThat(export("names")).isEqualTo(CLEAN);
        assertThat(load("names", "ssi,name\n1001,\n1002,\n1003,\n1000001,\n").notes())
                .containsExactly("deletions among the changes: 3");
        assertThat(export("names")).isEqualTo("ssi,name\n");
    }
}
