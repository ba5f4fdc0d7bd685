package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.Test;
import org.osgi.framework.SynchronousBundleListener;

public class ExampleServiceIT extends DeployingSwitch {
    private static final Path JAR = Path.of(System.getProperty("tetra.ss.home"), "examples/tetra.ss.example.jar");

    /** SS type 48 and manufacturer 255 (EN 300 392-9, 8.4.6). */
    private static final String HEADER = "110000 11111111 ";

    private static final String IMPOSE_ON_1001 = HEADER + "00 1 000000000000001111101001 0";

    @Test
    public void itIsDeployedLicensedAndUsedWhileNoOtherBundleChanges() throws Exception {
        install("tpi");
        licence("tpi");
        run("ss:licence remove all.licence", "ss:grant 9001 curfew.manage all", "lab:call 1003 1004");
        Set<String> changed = ConcurrentHashMap.newKeySet();
        context.addBundleListener((SynchronousBundleListener)
                event -> changed.add(event.getBundle().getSymbolicName()));

        run(deployOf(JAR));
        assertHas(run("ss:status"), "curfew unlicensed");
        assertHeard(send(9001, IMPOSE_ON_1001), 9001, "proprietary SS 48 NOT SUPPORTED");

        licence("curfew");
        assertHeard(send(9001, IMPOSE_ON_1001), 9001, "CURFEW ANSWER", "result=done");
        assertHeard(run("lab:call 1001 1002"), 1001, "D-RELEASE", "CURFEW BARRED");
        assertHeard(run("lab:call 1001 1002 emergency"), 1002, "D-SETUP");
        run("lab:hangup 1001");

        run("ss:licence remove curfew.licence");
        assertHeard(run("lab:call 1001 1002"), 1002, "D-SETUP");
        assertHeard(run("lab:cease 1003", "lab:talk 1004"), 1003, "D-TX GRANTED");
        assertEquals(Set.of("trial.tetra.ss.example", "tetra.ss.example"), changed);
    }

    @Test
    public void everyRequestGetsAnAnswerAndACurfewOutlivesAnUpdate() throws Exception {
        useAndUpdate(JAR);
        assertEquals("cut before its type", down(9001, "110000 00001 11111 0"), uplink(9001, HEADER));
    }

    @Test
    public void theJarOfRelease010RunsUnchangedAndTodaysTakesOverItsCurfews() throws Exception {
        useAndUpdate(Build.released("example"));
    }

    private void useAndUpdate(Path first) throws Exception {
        run(deployOf(first), "ss:grant 9001 curfew.manage 1001..3000");

        assertEquals(down(9001, HEADER + "01 00 0"), uplink(9001, IMPOSE_ON_1001));
        assertEquals("no grant", down(1002, HEADER + "01 01 0"), uplink(1002, IMPOSE_ON_1001));
        assertEquals("cut", down(9001, HEADER + "01 10 0"), uplink(9001, HEADER + "00 1 0000"));

        assertEquals(
                "no user 3000",
                down(9001, HEADER + "01 10 0"),
                uplink(9001, HEADER + "00 1 000000000000101110111000 0"));
        assertHeard(send(9001, HEADER + "11 0"), 9001, "ACTION NOT SUPPORTED");
        assertHeard(send(9001, IMPOSE_ON_1001.replace("11111111", "00000001")), 9001, "48 NOT SUPPORTED");

        assertEquals("1002: under curfew", run("curfew:impose 1002"));
        assertHeard(run("lab:call 1002 1003"), 1002, "D-RELEASE", "CURFEW BARRED");
        run("ss:commit example");
        try (InputStream again = Files.newInputStream(JAR)) {
            bundleNamed("example").update(again);
        }
        assertHeard(run("lab:call 1001 2001"), 1001, "D-RELEASE", "CURFEW BARRED");
        assertHeard(run("curfew:lift 1001", "lab:call 1001 2001"), 1002, "D-SETUP");
    }

    private void licence(String feature) throws Exception {
        Path file = Files.writeString(
                root().resolve(feature + ".licence"), vendor.licence("9999-12-31", "feature: " + feature));
        run("ss:licence add \"" + file + "\"");
    }

    private String send(int ssi, String ssPdu) throws Exception {
        return run("lab:send " + ssi + " \"10000 00 0001 " + sized(ssPdu) + " 0\"");
    }

    private String uplink(int ssi, String ssPdu) throws Exception {
        return run("lab:uplink " + ssi + " \"10000 00 0001 " + sized(ssPdu) + " 0\"");
    }

    private static String down(int ssi, String ssPdu) {
        return "down " + ssi + " 100000001" + sized(ssPdu) + "0";
    }

    private static String sized(String ssPdu) {
        String bits = ssPdu.replace(" ", "");
        return Integer.toBinaryString(1 << 11 | bits.length()).substring(1) + bits;
    }
}
