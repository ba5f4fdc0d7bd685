package tetra.ss.cli.pdu;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecodeCommandTest {
    private static final String RELEASE = "00110 00000000000111 00001 0";
    private static final String RELEASE_JSON =
            "{\"pdu\":\"D-RELEASE\",\"pdu_type\":6,\"call_identifier\":7,\"disconnect_cause\":1}\n";
    private static final String NAMED =
            "011110 00101 0001 00 00000111 1 0011010 00110000 0000000000011011 0000010000010110 0000000001111111 00000 0";

    @Test
    void explainsACarriedSsPduInPlace() {
        Run run = Run.decode("", "--up", "01001 00000000000111 1 1 0011 00000010011 01 000011 00001 01001 0 0");

        assertThat(run).isEqualTo(new Run(0, """
                U-TX CEASED, uplink, 56 bits
                offset  width  bits            field                      value  meaning
                     0      5  01001           pdu_type                       9  U-TX CEASED
                     5     14  00000000000111  call_identifier                7
                    19      1  1               o_bit                          1  optional elements follow
                    20      1  1               m_bit                          1  an element follows
                    21     34                  type3[0]                          Facility
                    21      4  0011              id                           3
                    25     11  00000010011       length                      19
                    36     19                    contents                        TPI ACTION NOT SUPPORTED
                    36      2  01                  routeing                   1  end SwMI
                    38      6  000011              ss_type                    3  TPI
                    44      5  00001               ss_pdu_type                1  TPI ACTION NOT SUPPORTED
                    49      5  01001               requested_ss_pdu_type      9
                    54      1  0                   o_bit                      0  no optional elements
                    55      1  0               m_bit                          0  no more elements
                """, ""));
    }

    @Test
    void showsTheFieldsReadBeforeAnError() {
        Run run = Run.decode("", "--down", "00110 00000000000111 00");

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).contains("call_identifier");
        assertThat(run.err()).isEqualTo("error: D-RELEASE, disconnect_cause at bit 19: needs 5 bits, 2 left\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {RELEASE, "3000E10/25", "0x3000e100/25", "30 00 E1 00:25", "--length 25 3000E100"})
    void takesBitsOrHexWithALength(String input) {
        assertThat(Run.decode("", ("--down --json " + input).split(" "))).isEqualTo(new Run(0, RELEASE_JSON, ""));
    }

    @ParameterizedTest
    @CsvSource({
        "3000E100, hex needs its length",
        "30/25, the hex holds 8",
        "3G/8, is not hex",
        "30/99999, at most 65536 bits",
        "'', needs 5 bits"
    })
    void saysWhatIsWrongWithTheInput(String input, String cause) {
        Run run = Run.decode("", "--down", "--json", input);

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.json().get("error").asText()).contains(cause);
    }

    @Test
    void goesOnAfterABadLineAndIgnoresBlankLinesCrlfAndAByteOrderMark() {
        String tooLong = "1".repeat(InputLines.MAX_CHARACTERS + 5);

        Run run = Run.decode(
                "\uFEFF" + RELEASE + "\r\n\r\n00110\n" + tooLong + "\n" + "1".repeat(65537) + "\n \t" + RELEASE,
                "--down",
                "--json");

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out().lines())
                .containsExactly(
                        RELEASE_JSON.strip(),
                        "{\"error\":\"D-RELEASE, call_identifier at bit 5: needs 14 bits, 0 left\",\"field\":\"call_identifier\",\"offset\":5}",
                        "{\"error\":\"a line has at most 1048576 characters\"}",
                        "{\"error\":\"a PDU has at most 65536 bits here, not 65537\"}",
                        RELEASE_JSON.strip());
    }

    @Test
    void refusesALineThatIsNotUtf8() {
        assertThat(Run.decode(new ByteArrayInputStream(new byte[] {'\n', (byte) 0xFF}), "--up"))
                .isEqualTo(new Run(1, "", "error: line 2: the line is not UTF-8\n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0101", "--up --down 0101", "--up --length -1 00", "--up --colour"})
    void wrongUsageIsStatus2(String arguments) {
        assertThat(Run.decode("", arguments.split(" ")).status()).isEqualTo(2);
    }

    @Test
    void aMalformedSsPduDoesNotMakeItsCarrierAnError() {
        String bits = "10000 0001 00000001101 000011 00001 01 0";

        assertThat(Run.decode(bits, "--down").out())
                .contains("TPI ACTION NOT SUPPORTED, requested_ss_pdu_type at bit 31: needs 5 bits, 2 left");
        Run run = Run.decode(bits, "--down", "--json");
        assertThat(run.status()).isZero();
        assertThat(run.json().at("/ss/malformed").asText()).contains("requested_ss_pdu_type");
        assertThat(Run.decode("000011 00001 01", "--down", "--ss").status()).isEqualTo(1);
    }

    @Test
    void anUnknownSsPduShowsItsHeaderAndRawContents() {
        assertThat(Run.decode("000100 10011 0010", "--up", "--ss", "--json").json())
                .isEqualTo(Run.json("{'ss_type':4,'ss_pdu_type':19,'raw_contents':'0010'}"));
        assertThat(Run.decode("110000 00000001 0", "--up", "--ss", "--json").json())
                .isEqualTo(Run.json("{'ss_type':48,'manufacturer_identifier':1,'raw_contents':'0'}"));
        assertThat(Run.decode("011110 00111 0", "--up", "--ss").out())
                .contains("PDU type 7 (layout unknown; on the downlink it is EX DOWN)");
    }

    @Test
    void marksProvisionalLayoutsAndEscapesARadiosText() {
        assertThat(Run.decode(NAMED, "--up", "--ss").out())
                .startsWith("EX LIST (provisional layout), uplink")
                .contains("\"\\u001BЖ\\u007F\"")
                .doesNotContain("\033");
        Run run = Run.decode(NAMED, "--up", "--ss", "--json");
        assertThat(run.out()).contains("\"provisional\":true").matches("[ -~]*\n");
        assertThat(run.json().at("/name/mnemonic").asText()).isEqualTo("\033Ж\177");
    }

    @Test
    void thePublicConstructorLoadsTheLayouts() {
        assertThat(Run.of(new DecodeCommand(), "--down", "--ss", "010101 00010 0")
                        .out())
                .startsWith("AL ISI PROBLEM");
    }
}
