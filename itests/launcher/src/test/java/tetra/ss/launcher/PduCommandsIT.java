package tetra.ss.launcher;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The command finds each service's own layouts. */
@Timeout(120)
class PduCommandsIT {
    private static final String SSI = "01 000000000000001111101001";
    private static final String NAME = "0000001 00010000 01000001 01000010";

    @Test
    void everyTpiPduIsNamedAndComesBackThroughJson() throws Exception {
        Map<String, String> pdus = new LinkedHashMap<>();
        pdus.put("ACTIVATE", "00101 0010 00 00000111" + SSI + "0110 10 0");
        pdus.put("ACTIVATE ACK", "00110 0010" + SSI + SSI + "1 10 1 1110 0 0");
        pdus.put("DEFINE", "00111 0001" + SSI + NAME + "0");
        pdus.put("DEFINE ACK", "01000 0001" + SSI + "0 0 110 0");
        pdus.put("INTERROGATE", "01001 1111" + SSI + SSI + "0");
        pdus.put("INTERROGATE ACK", "01010 0001" + SSI + "1 0" + NAME + "10 10 0");
        pdus.put("INTERROGATE BY NAME", "01011 0001" + NAME + "0");
        pdus.put("INTERROGATE BY NAME ACK", "01100 0010" + NAME + NAME + "1 1 01" + SSI + "0 0 0");
        pdus.put("NAME REQ", "01101 0");
        pdus.put("NAME ACK", "01110" + NAME + "0");
        pdus.put("TX PRIORITY REQUEST", "01111 0");
        pdus.put("INFORM", "10001 0" + NAME + "1 1" + SSI + "1 11 1 00010 0001 1011 0");
        pdus.put("NAME REQ BIS", "10010 0");
        String bits = pdus.values().stream()
                .map(body -> ("000011" + body).replace(" ", "") + "\n")
                .collect(joining());

        TetraSs.Run decoded = TetraSs.run(bits, "decode", "--down", "--ss", "--json");
        assertThat(decoded.out().lines().map(line -> line.replaceFirst(".*\"pdu\":\"TPI ([^\"]*).*", "$1")))
                .containsExactlyElementsOf(pdus.keySet());
        TetraSs.Run encoded = TetraSs.run(decoded.out(), "encode", "--down");
        assertThat(encoded.err()).isEmpty();
        assertThat(encoded.out()).isEqualTo(bits);
    }

    @Test
    void dgnaAssignKeepsTheJsonOfTheFirstRelease() throws Exception {
        String bits = ("010110 00111 00001 000000000000000000000111 0 001 1 1 100 1" + NAME
                        + "1 000010 101 1 000000 1 1 000000000000000000001001 1 0\n")
                .replace(" ", "");
        String json = """
                {"pdu":"DGNA ASSIGN","ss_type":22,"ss_pdu_type":7,"groups":[{"group_ssi":7,"attachment_mode":1,\
                "class_of_usage":4,"text_coding_scheme":1,"mnemonic":"AB","security_information_length":2,\
                "security_information":"101","additional_information_length":0,"additional_information":"1",\
                "v_gssi":9}],"ack_requested":1}
                """;

        assertThat(TetraSs.run(bits, "decode", "--down", "--ss", "--json").out())
                .isEqualTo(json);
        assertThat(TetraSs.run(json, "encode", "--down").out()).isEqualTo(bits);
    }

    @Test
    void anErrorNamesThePduTheFieldAndTheOffset() throws Exception {
        TetraSs.Run cut =
                TetraSs.run("", "decode", "--down", "--ss", "000011 10001 0 0000001 00101000 01000001 01000010");
        assertThat(cut.out() + cut.err()).contains("TPI INFORM, mnemonic at bit 27: needs 40 bits, 16 left");
        assertThat(cut.status()).isEqualTo(1);
    }
}
