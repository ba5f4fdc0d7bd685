package tetra.ss.cli.pdu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tetra.ss.codec.bits.Bits;

class EncodeCommandTest {
    private static final String RELEASE = "'pdu':'D-RELEASE','call_identifier':7,'disconnect_cause':1";
    private static final String REJECT = "{'ss_type':3,'ss_pdu_type':0}";
    private static final String LIST =
            "'pdu':'EX LIST','parties':[{'party_type_identifier':0,'party_short_number':7}],'mask':'1','external_subscriber_number':'+1'";

    private static Run encode(String direction, String json) {
        return Run.encode(json.replace('\'', '"'), direction);
    }

    private static Run bits(String digits) {
        return new Run(0, Bits.parse(digits) + "\n", "");
    }

    @Test
    void framingFollowsFromTheKeys() {
        assertThat(encode("--down", "{" + RELEASE + "}")).isEqualTo(bits("00110 00000000000111 00001 0"));
        assertThat(encode("--down", "{" + RELEASE + ",'notification_indicator':3}"))
                .isEqualTo(bits("00110 00000000000111 00001 1 1 000011 0"));
        assertThat(encode("--up", "{" + LIST + ",'name':{'text_coding_scheme':1,'mnemonic':'Ö'}}"))
                .isEqualTo(bits("011110 00101 0001 00 00000111 1 0000001 00001000 11010110 00010 1100 0001 0"));
    }

    @Test
    void aCarriedSsPduMayBeGivenAsFields() {
        assertThat(encode("--down", "{'pdu':'D-FACILITY','ss':" + REJECT + ",'further_ss':[{'pdu':'AL ISI PROBLEM'}]}"))
                .isEqualTo(bits("10000 0010 00000001100 000011 00000 0 00000001100 010101 00010 0 0"));
        assertThat(encode("--down", "{" + RELEASE + ",'ss':" + REJECT + "}"))
                .isEqualTo(bits("00110 00000000000111 00001 1 0 1 0011 00000001100 000011 00000 0 0"));
        assertThat(
                        encode(
                                "--up",
                                "{'pdu_type':9,'call_identifier':7,'type3':[{'id':3}],'ss':{'routeing':2,'pdu':'TPI NOT SUPPORTED'}}"))
                .isEqualTo(bits("01001 00000000000111 1 1 0011 00000001110 10 000011 00000 0 0"));
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                arguments("{" + RELEASE + ",'colour':1}", "D-RELEASE, \"colour\": is not a field"),
                arguments("{" + RELEASE + ",'pdu_type':7}", "pdu_type: means D-SETUP, but pdu is D-RELEASE"),
                arguments(
                        "{" + RELEASE + ",'notification_indicator':64}",
                        "notification_indicator: must be a whole number from 0 to 63, not 64"),
                arguments("{" + RELEASE + ",'notification_indicator':4294967297}", "notification_indicator: must be"),
                arguments("{" + RELEASE + ",'notification_indicator':1.5}", "notification_indicator: must be"),
                arguments("{" + RELEASE + ",'notification_indicator':null}", "notification_indicator: must be"),
                arguments("{" + RELEASE + ",'call_identifier':8}", "Duplicate field 'call_identifier'"),
                arguments("{" + RELEASE + ",'type3':[{'id':15,'bits':'012'}]}", "type3[0].bits: character 3 is '2'"),
                arguments(
                        "{" + RELEASE + ",'type3':[{'id':15,'bits':'" + "0".repeat(2048) + "'}]}", "has room for 2047"),
                arguments("{" + RELEASE + ",'type3':7,'ss':" + REJECT + "}", "type3: must be a list"),
                arguments(
                        "{" + RELEASE + ",'type3':[{'id':3,'bits':'000011000100'}],'ss':" + REJECT + "}",
                        "ss: contradicts"),
                arguments("{'pdu':'D-RELEASE','call_identifier':7}", "disconnect_cause: is missing"),
                arguments(
                        "{'pdu':'U-TX CEASED','call_identifier':7}",
                        "pdu: \"U-TX CEASED\" is no CMCE PDU of this direction"),
                arguments(
                        "{'pdu':'D-FACILITY','number_of_ss_pdus':2,'ss_pdus':['000011000000']}",
                        "ss_pdus: has 1 items, but the fields before it call for 2"),
                arguments(
                        "{'pdu':'D-FACILITY','ss_pdus':['000011000100'],'ss':" + REJECT + "}",
                        "ss: contradicts ss_pdus"),
                arguments(
                        "{'pdu':'D-FACILITY','ss':{'ss_type':3,'ss_pdu_type':1}}",
                        "ss.requested_ss_pdu_type: is missing"),
                arguments("{'pdu':'TPI NOT SUPPORTED','ss_type':4}", "ss_type: must be 3, not 4"),
                arguments("{'pdu':'TPI NOT SUPPORTED','type3':[]}", "\"type3\": is not a field"),
                arguments("{'pdu':'TPI NOT SUPPORTED','bits':'000011000100'}", "bits: contradicts"),
                arguments("{'ss_type':4,'ss_pdu_type':19}", "give raw_contents"),
                arguments("{'ss_type':30,'ss_pdu_type':15,'value':1}", "one of [EX LONG, EX SHORT]"),
                arguments(
                        "{" + LIST + ",'name':{'text_coding_scheme':1,'mnemonic':'Ж'}}",
                        "name.mnemonic: ISO-8859-1 has no character U+0416"),
                arguments(
                        "{" + LIST + ",'name':{'text_coding_scheme':1,'mnemonic':'A','mnemonic_bits':'1'}}",
                        "contradicts mnemonic"),
                arguments("{'\\u001b[2J':1," + RELEASE + "}", "\"\\u001B[2J\""),
                arguments("{'error':'cut'}", "an error from decode"),
                arguments("{}", "pdu_type: is missing"),
                arguments("[1]", "not a JSON object"),
                arguments("[".repeat(100_000), "not valid JSON"),
                arguments("{" + RELEASE + "} {}", "not valid JSON"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("refusals")
    void refusesByNameAndGoesOn(String json, String cause) {
        Run run = encode("--down", json + "\n" + REJECT);

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).startsWith("error: line 1: ").contains(cause).hasLineCount(1);
        assertThat(run.out()).isEqualTo("000011000000\n");
    }

    @Test
    void needsADirection() {
        assertThat(Run.encode("").status()).isEqualTo(2);
    }
}
