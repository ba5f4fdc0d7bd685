package tetra.ss.osgi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;

import java.io.InputStream;
import java.nio.file.Files;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.Test;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import tetra.ss.api.licence.Entitlements;

public class LicenceIT extends DeployingSwitch {
    @Test
    public void droppingInAFileEnablesAServiceAndExpiryCutsNoCall() throws Exception {
        install("tpi");
        run("ss:licence remove all.licence");
        assertHeard(askForName(1001), 9001, "TPI NOT SUPPORTED");

        Files.writeString(
                root().resolve("licences/tpi.licence"),
                vendor.licence(LocalDate.now(ZoneOffset.UTC).plusDays(1).toString(), "feature: tpi"));
        eventually("it is licensed", () -> run("ss:status").contains("tpi active"));
        run("tpi:define 1001 Anna", "tpi:activate 2001");
        assertHeard(run("lab:call 1001 2001"), 1002, "D-SETUP", "Anna");

        run("lab:advance 172800");
        assertHas(run("ss:licence"), "expired on");
        assertHeard(askForName(1001), 9001, "TPI NOT SUPPORTED");
        assertHeard(run("lab:cease 1001", "lab:talk 1002"), 1001, "D-TX GRANTED");
    }

    @Test
    public void aVendorsOwnEntitlementServiceReplacesOurs() throws Exception {
        install("tpi");
        Set<String> sold = ConcurrentHashMap.newKeySet();
        context.registerService(
                Entitlements.class, sold::contains, FrameworkUtil.asDictionary(Map.of(Constants.SERVICE_RANKING, 1)));
        assertHeard(askForName(1001), 9001, "TPI NOT SUPPORTED");

        run("ss:undeploy licence");
        sold.add("tpi");
        assertEquals(List.of(), versionsOf("licence"));
        assertHeard(askForName(1001), 9001, "TPI INTERROGATE ACK");
    }

    @Test
    public void aLicenceBundleThatFindsNoLicenceIsRolledBackForItsHealth() throws Exception {
        install("tpi");
        Build lost = Build.of("licence", "9.2.0");
        String description = "OSGI-INF/tetra.ss.licence.Licences.xml";
        try (InputStream in = bundleNamed("licence").getEntry(description).openStream()) {
            String moved =
                    new String(in.readAllBytes(), UTF_8).replace("\"tetra.ss.licence\"", "\"tetra.ss.elsewhere\"");
            lost.with(description, moved.getBytes(UTF_8));
        }
        configure("elsewhere", Map.of("folder", root() + "/empty"));

        deploy(lost);

        assertHas(run("ss:history"), "rolled back: its health check says");
        assertHeard(askForName(1001), 9001, "TPI INTERROGATE ACK");
    }
}
