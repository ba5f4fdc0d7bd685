package tetra.ss.commands.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsageTest {
    private static final List<String> LINES = List.of(
            "x:define IDS \"NAME\" [ack]",
            "x:area IDS AREA [important IDS] [ack]; AREA is sites SITE..., named \"NAME\" or network",
            "x:watch IDS [speech] [data] [monitor=ID] [priority=low|high] [code=CODE]",
            "x:import KIND \"FILE\" [dry-run] [column FIELD \"HEADING\"]...",
            "x:export [\"NAME\"...] [to \"FILE\"]",
            "x:save KIND [\"FILE\"]",
            "x:licence [add \"FILE\" | remove NAME]; lists them",
            "x:trace [IDS]; starts",
            "x:trace show [fields]; shows",
            "x:power SSI on|off");

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {
                "x:define 1001 ACK ACK > 1001 ACK ack",
                "x:area 1001 NAMED Network IMPORTANT 1002 Ack > 1001 named Network important 1002 ack",
                "x:area 1001 Sites 1 2 3 > 1001 sites 1 2 3",
                "x:watch 901-2-ALL Priority=HIGH DATA Code=Ab Speech > 901-2-all priority=high data code=Ab speech",
                "x:import NAMES A.csv Column name COLUMN DRY-RUN > names A.csv column name COLUMN dry-run",
                "x:export North To TO ./Dry-Run > North To to ./Dry-Run",
                "x:licence REMOVE Add > remove Add",
                "x:trace SHOW Fields > show fields",
                "x:power 1001 OFF > 1001 off"
            })
    void keywordsTakeAnyCaseAndTextsKeepTheirs(String typed, String expected) {
        assertThat(usage(typed).fits(words(typed))).isTrue();
        assertThat(String.join(" ", usage(typed).normal(words(typed)))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "x:save names dry-run",
        "x:save names --force",
        "x:export to DRY-RUN",
        "x:import names column",
        "x:licence add help",
        "x:licence remove dry-run"
    })
    void anOptionIsNeverAFilesName(String typed) {
        assertThatThrownBy(() -> usage(typed).normal(words(typed)))
                .hasMessageContainingAll("is not an option in this place", "usage: " + typed.split(" ", 2)[0]);
    }

    @ParameterizedTest
    @CsvSource({
        "x:define 1001",
        "x:define Anna 1001",
        "x:power 1001 maybe",
        "x:watch 1001 priority=top",
        "x:licence add"
    })
    void wrongWordsDoNotFit(String typed) {
        assertThat(usage(typed).fits(words(typed))).isFalse();
    }

    @Test
    void theHelpHasEachLineOfItsOwnCommand() {
        assertThat(usage("x:trace").help()).isEqualTo("x:trace [IDS]\n    starts\nx:trace show [fields]\n    shows");
    }

    private static Usage usage(String typed) {
        return new Usage(typed.split(" ", 2)[0], LINES);
    }

    private static List<String> words(String typed) {
        List<String> all = List.of(typed.split(" "));
        return all.subList(1, all.size());
    }
}
