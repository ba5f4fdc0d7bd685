package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.junit.Test;

/** The integration guide's adapter, in the lab switch's place, with the real core and TPI. */
public class MinimalHostIT extends DeployingSwitch {
    private static final Path JAR = Path.of(System.getProperty("tetra.ss.home"), "examples/tetra.ss.lab.minimal.jar");

    /** EN 300 392-9 table 17: scheme 1, 32 bits, "Anna". */
    private static final String ANNA = "0000001 00100000 01000001 01101110 01101110 01100001".replace(" ", "");

    /** A direct simplex speech U-SETUP to group 2001. */
    private static final String CALL_THE_GROUP = "00111 0000 0 0 00000100 0 0000 00 01 000000000000011111010001 0";

    private static final String CALL_1 = " 00000000000001 ";

    @Test
    public void membersLearnWhoTalksAndCallsOutliveCore() throws Exception {
        runWith(Build.shipped("tpi"), JAR);
    }

    @Test
    public void theAdapterAndTpiOfRelease010RunUnchanged() throws Exception {
        runWith(Build.released("tpi"), Build.released("lab.minimal"));
    }

    private void runWith(Path tpi, Path adapter) throws Exception {
        context.installBundle(tpi.toUri().toString()).start();
        bundleNamed("lab.switch").stop();
        context.installBundle(adapter.toUri().toString()).start();
        eventually("core runs TPI on the new host", () -> run("ss:status").contains("tpi active"));
        run("tpi:define 1001 Anna", "tpi:activate 2001");

        assertHas(uplink(9001, tpiInterrogate(1001)), ANNA);
        assertEquals(List.of("00111 with the name"), heardBy(1002, uplink(1001, CALL_THE_GROUP)));
        // The name does not fit the switch's D-TX GRANTED, so a D-INFO follows.
        assertEquals(List.of("01011", "00101 with the name"), heardBy(1002, talkAgain()));

        // Core goes with it, and nothing is held.
        bundleNamed("handover").stop();
        assertEquals(List.of("01011"), heardBy(1002, talkAgain()));
        bundleNamed("handover").start();
        eventually("TPI is back", () -> run("ss:status").contains("tpi active"));
        assertEquals(List.of("01011", "00101 with the name"), heardBy(1002, talkAgain()));
    }

    /** U-TX CEASED, then U-TX DEMAND. */
    private String talkAgain() throws Exception {
        uplink(1001, "01001" + CALL_1 + "0");
        return uplink(1001, "01010" + CALL_1 + "00 0 0 0");
    }

    private String uplink(int ssi, String bits) throws Exception {
        return run("acme:uplink " + ssi + " \"" + bits + "\"");
    }

    /** Returns the PDU types. */
    private static List<String> heardBy(int ssi, String lines) {
        return lines.lines()
                .filter(line -> line.startsWith("down " + ssi + " "))
                .map(line -> line.substring(line.lastIndexOf(' ') + 1))
                .map(bits -> bits.substring(0, 5) + (bits.contains(ANNA) ? " with the name" : ""))
                .toList();
    }
}
