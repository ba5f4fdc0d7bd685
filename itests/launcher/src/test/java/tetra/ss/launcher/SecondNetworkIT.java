package tetra.ss.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(300)
class SecondNetworkIT {
    /** U-FACILITY for SwMI 901-1, with a TPI INTERROGATE of SSI 1001. */
    private static final String ASK_901_1 =
            "10000 11 1110000101 00000000000001 0001 00000101010 000011 01001 0001 01 000000000000001111101001 0 0";

    @Test
    void aScriptOverBothNetworksGivesTheSameBitsEveryTime() throws Exception {
        String script = String.join(
                "\n",
                "lab:uplink 1101 \"" + ASK_901_1 + "\"",
                "lab:abroad tpi:define 1101 'Bert; $x'",
                "tpi:activate 1001",
                "lab:call 1101 1001",
                "lab:hangup 1101",
                "lab:al 9001 invoke 1102 9002");

        TetraSs.Run first = TetraSs.run(script, "lab");

        // INTERROGATE ACK for 901-1-1001 in full: not authorized.
        assertThat(first.out())
                .startsWith("down 1101 "
                        + "10000 0001 00001000111 000011 01010 0001 10 000000000000001111101001 1110000101 00000000000001 0 0 001 0 0"
                                .replace(" ", ""))
                .contains("mnemonic=\"Bert; $x\"", "1102 <- D-SETUP", "9002 <- D-SETUP");
        assertThat(first.err()).isEmpty();
        assertThat(TetraSs.run(script, "lab")).isEqualTo(first);
    }

    @Test
    void aServiceThatIsLeftOutIsMissingFromTheFirstNetworkAlone() throws Exception {
        String askSecond = ASK_901_1.replace("00000000000001 0001", "00000000000010 0001");

        TetraSs.Run lab = TetraSs.run(
                "lab:send 1101 \"" + ASK_901_1 + "\"\nlab:send 9001 \"" + askSecond + "\"", "lab", "--without", "tpi");

        // Without the bundle, 901-1 shows the INTERROGATE ACK from 901-2 as bits.
        assertThat(lab.out()).startsWith("1101 <- D-FACILITY [TPI NOT SUPPORTED]\n9001 <- D-FACILITY [TPI 00001101010");
    }
}
