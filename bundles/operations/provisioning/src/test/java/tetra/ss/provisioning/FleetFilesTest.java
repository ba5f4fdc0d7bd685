package tetra.ss.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Lists from fleet managers and programming tools, which have headings of their own or none. */
class FleetFilesTest extends ProvisioningScenario {
    private static final String CLEAN = "ssi,name\n1001,Anna\n1002,Bert\n";

    @Test
    void usualHeadingsAndFullIdentitiesGiveTheCleanNames() {
        for (String heading :
                List.of("ISSI,Alias", "issi,RUFNAME", "Radio ID,Call-Sign", "radio_id,Name", " G S S I ,alias")) {
            assertClean(heading + "\n1001,Anna\n1002,Bert\n");
        }
        assertClean("ITSI;Name\n901000100001001;Anna\n'0901000100001002;Bert\n");
        assertClean("ITSI;Name\n9010000100001001;Anna\n901/1/1002;Bert\n");
        assertClean("ssi,name\n000000000001001,Anna\n1002,Bert\n");
        assertClean("MCC,MNC,SSI,Name,Network\n901,0001,1001,Anna,Police\n,,1002,Bert,901-1\n");
    }

    @Test
    void theHeadingsOfAnExportOutrankOthers() {
        assertClean("ssi,name,alias,issi\n1001,Anna,x,1003\n1002,Bert,y,1004\n");
    }

    @Test
    void whereSeveralColumnsCouldBeMeantItAsks() {
        String registry = "RADIO_ID,CALLSIGN,FIRST_NAME,LAST_NAME\n1001,Anna,A,B\n1002,Bert,C,D\n";
        refused("names", registry, "several columns could be the name", "\"FIRST_NAME\"", "column name \"CALLSIGN\"");
        refused("names", "ISSI,Name,Alias\n1001,A,B\n", "several columns could be the name");
        refused("names", "ISSI,GSSI,Alias\n1001,2001,B\n", "several columns could be the ssi");
        assertClean(registry, "column", "name", "callsign");
        assertClean(registry, "COLUMN", "Name", "CALLSIGN", "column", "ssi", "1");
        assertClean(registry, "column", "name", "2");
    }

    @Test
    void positionsMakeAFileWithoutAHeadingUsable() {
        String[] words = {"column", "ssi", "1", "column", "name", "2"};
        refused("names", "# fleet\n1001\tAnna\n", "no heading", "column ssi 1 column name 2");
        assertClean("# fleet\n1001\tAnna\n1002\tBert\n", words);
        assertClean("1001,0;Anna\n1002,0;Bert\n", words);
        assertClean("Nr,Wer\n1001,Anna\nNr,Wer\n1002,Bert\n", words);
        assertClean("Anna|x|1001\nBert|y|1002", "column", "ssi", "3", "column", "name", "1");
        assertThat(load("names", text("l001,Anna\n1002,Bert\n"), words).notes())
                .contains("the data begins in row 2, after \"l001 Anna\"");
    }

    @Test
    void aWrongColumnIsNamed() {
        Path file = text(CLEAN);
        assertThatThrownBy(() -> load("names", file, "column", "nme", "2"))
                .hasMessageContaining("no column \"nme\" to name");
        assertThatThrownBy(() -> load("names", file, "column", "name", "Alias"))
                .hasMessageContaining("has no column \"Alias\"");
        assertThatThrownBy(() -> load("names", file, "column", "name", "0")).hasMessageContaining("a position from 1");
        assertThatThrownBy(() -> load("names", file, "column", "name", "9"))
                .hasMessageContaining("ends before its name");
        assertThatThrownBy(() -> load("names", file, "column", "name")).hasMessageContaining("write ss:import");
        assertThatThrownBy(() -> load("names", file, "column", "name", "1", "column", "ssi", "1"))
                .hasMessageContaining("given twice");
    }

    @Test
    void anotherNetworksRowNeverSetsOurs() {
        load("names", CLEAN);
        String foreign = "MCC,MNC,SSI,Name\n901,2,1001,Foreign\n";
        refused("names", foreign, "row 2", "network 901-2");
        refused("names", "MNI,ISSI,Alias\n901-2,1001,Foreign\n", "network 901-2");
        refused("names", "ssi,name\n901000200001001,Foreign\n", "901-2-1001 is no user");
        refused("names", "ssi,name\n001000100001001,Foreign\n", "1-1-1001 is no user");
        refused("activations", "mnc,ssi,speech\n2,1001,on\n", "network 901-2");
        assertThatThrownBy(() -> load("names", text(foreign), "column", "ssi", "3", "column", "name", "4"))
                .hasMessageContaining("network 901-2");
    }

    @Test
    void allRejectedRowsAreCountedAndSavedAsText() throws IOException {
        Path file = Files.writeString(
                folder.resolve("fleet.csv"),
                "ISSI,Alias,=Note\n1001,Anna\n"
                        + IntStream.range(3000, 3799)
                                .mapToObj(ssi -> ssi + ",=1+1,@x\n")
                                .collect(Collectors.joining()) + "x,y,z,w\n");
        for (String name : List.of("fleet-rejected.csv", "fleet-rejected-2.csv")) {
            assertThatThrownBy(() -> load("names", file))
                    .hasMessageContainingAll("800 of 801 rows were rejected", name);
            assertThat(Files.readAllLines(folder.resolve(name)))
                    .hasSize(801)
                    .startsWith(
                            "\uFEFFrow,cause,ISSI,Alias,'=Note",
                            "3,unknown identity: 901-1-3000 is no user or group of this network,3000,'=1+1,'@x")
                    .last()
                    .asString()
                    .startsWith("802,")
                    .endsWith(",x,y,z,w");
        }
        assertThat(export("names")).isEqualTo("ssi,name\n");
    }

    @Test
    void aDryRunShowsTheFirstRowsAsTheyWereDecoded() {
        Path file = file(
                ("ISSI;Alias\n'01001;Jürgen\n" + "1002,0;Bert\n".repeat(9)).getBytes(Charset.forName("windows-1252")));
        assertThat(load("names", file, "dry-run").notes())
                .contains("read column \"ISSI\" as ssi", "row 2: ssi \"901-1-1001\", name \"Jürgen\"")
                .filteredOn(note -> note.startsWith("row "))
                .hasSize(5);
        assertThat(export("names")).isEqualTo("ssi,name\n");
    }

    @Test
    void areasWithoutSitesOrWithUnknownOnesAreWarnedOf() {
        String rows =
                "ssi,number,shape,sites,latitude,longitude,metres\n1001,1,sites,1 77 901-2-9\n1001,2,circle,,13.4,52.52,900\n1001,3,sites,1\n";
        assertThat(load(DISPATCHER, "areas", rows.getBytes(UTF_8)).notes())
                .containsExactly(
                        "warning: area 1 of 901-1-1001 names unknown sites: 77",
                        "warning: area 2 of 901-1-1001 covers no site, so its calls reach nobody; it would with latitude and longitude swapped");
    }

    private Path text(String text) {
        return file(text.getBytes(UTF_8));
    }

    private void assertClean(String text, String... words) {
        load("names", "ssi,name\n1001,\n1002,\n");
        load("names", text(text), words);
        assertThat(export("names")).as(text).isEqualTo(CLEAN);
    }
}
