package tetra.ss.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(300)
class LabIT {
    @TempDir
    Path folder;

    @Test
    void theDemoPassesAndLogsNothing() throws Exception {
        TetraSs.Run demo = TetraSs.run("", "demo");
        assertThat(demo.err()).doesNotContain("Exception", "ERROR", "Circular");
        assertThat(demo.out()).contains("update tetra.ss.tpi", "mnemonic=\"Björn\"", "Every check passed.");
        assertThat(demo.status()).isZero();
    }

    @Test
    void aScriptPrintsWhatEachRadioHeardAndEndsAtTheFirstFailure() throws Exception {
        // A byte-order mark and Windows line ends, a statement over several lines, then an unknown identity.
        String script =
                "\uFEFFeach [1] {\n echo start\n}\nlab:uplink 1001 \"10000 00 0001 00000001100 001110 01001 0 0\"\n"
                        + "lab:uplink 1001 \"1\"\ntpi:define 3000 \"x\"\necho not reached\n";
        Path file = Files.writeString(folder.resolve("a script.gosh"), script.replace("\n", "\r\n"));
        TetraSs.Run lab = TetraSs.run("", "lab", file);
        assertThat(lab.out().lines().filter(line -> line.startsWith("down")))
                .containsExactly("down 1001 " + "10000 0001 00000001100 001110 00000 0 0".replace(" ", ""));
        assertThat(lab.out()).startsWith("start\n").doesNotContain("not reached");
        assertThat(lab.err()).isEqualTo(file + ", line 6: 3000: unknown identity\n");
        assertThat(lab.status()).isEqualTo(1);
    }

    @Test
    void aDataFolderKeepsTheStoreAndTheSettings() throws Exception {
        TetraSs.run(
                "tpi:define 1001 \"Жук\"\nss:revoke 9002 al.second-listener",
                "lab",
                "--data",
                folder,
                "--set",
                "core.maxIdentities=1");
        TetraSs.Run again =
                TetraSs.run("tpi:interrogate 1001\ntpi:interrogate 1001,1002\nss:grants", "lab", "--data", folder);
        assertThat(again.out()).contains("1001: \"Жук\"", "9001 tpi.manage").doesNotContain("9002");
        assertThat(again.err()).isEqualTo("error: range not supported: 2 identities, the limit is 1\n");
    }

    @Test
    void productionTakesTheShippedDefaultsAlsoInAFolderThatWasLenient() throws Exception {
        assertThat(TetraSs.run("ss:user 9002", "lab", "--data", folder).err()).isEmpty();

        TetraSs.Run lab = TetraSs.run("ss:user 9002\nss:user", "lab", "--data", folder, "--production");

        assertThat(lab.err()).contains("allowUserChange of tetra.ss.commands is off");
        assertThat(lab.out()).contains("9001");
    }

    @Test
    void aVariableThatIsNotSetIsNamed() throws Exception {
        TetraSs.Run lab = TetraSs.run("radio = 1001\nlab:send $radio $bitz\ntpi:define ${who} Name", "lab");
        assertThat(lab.err()).isEqualTo("error: $bitz is not set\nerror: $who is not set\n");
        assertThat(lab.status()).as("after failed commands on standard input").isOne();
    }

    @Test
    void aServiceThatIsLeftOutIsNotSupported() throws Exception {
        TetraSs.Run lab =
                TetraSs.run("lab:send 1001 \"10000 00 0001 00000001100 000011 01001 0 0\"", "lab", "--without", "tpi");
        assertThat(lab.out()).isEqualTo("1001 <- D-FACILITY [TPI NOT SUPPORTED]\n");
    }

    @ParameterizedTest
    @CsvSource({
        "2, --without, sms, There is no service \"sms\"",
        "2, --set, core.hold=1, There is no setting \"core.hold\"",
        "2, --set, core.trustClass1=maybe, 'one of true, false'",
        "1, --network, nowhere.network, nowhere.network: no such file"
    })
    void aWrongOptionIsNamed(int status, String option, String value, String message) throws Exception {
        TetraSs.Run lab = TetraSs.run("", "lab", option, value);
        assertThat(lab.err()).contains(message).doesNotContain("Exception");
        assertThat(lab.status()).isEqualTo(status);
    }
}
