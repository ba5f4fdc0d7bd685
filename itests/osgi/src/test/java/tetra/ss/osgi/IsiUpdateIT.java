package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.junit.Test;
import org.osgi.framework.Bundle;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;

/** The ISI's two bundles are updated in 901-1 while its dispatcher asks 901-2, a second framework, over SIP. */
public class IsiUpdateIT extends RunningSwitch {
    private static final Requester DISPATCHER = new Requester(
            new Mni(901, 1).tsi(9001), Requester.SecurityClass.CLASS_2, Requester.Authentication.AUTHENTICATED);

    @Test
    public void updatingTheEntityLosesNoRequest() throws Exception {
        updateUnderTraffic(bundleNamed("isiss"));
    }

    @Test
    public void updatingTheLinkLosesNoRequestAndLeavesNoThread() throws Exception {
        Bundle sip = bundleNamed("sip");
        updateUnderTraffic(sip);

        eventually("one thread is left in each network", () -> linkThreads() == 2);
        sip.stop();
        eventually("only the second network's thread is left", () -> linkThreads() == 1);
        assertHeard(run("lab:advance 60", "lab:send 9001 \"" + interrogate(1101) + "\""), 9001, "TPI ISI PROBLEM");
    }

    private void updateUnderTraffic(Bundle bundle) throws Exception {
        install("tpi");
        assertHeard(run("lab:send 9001 \"" + interrogate(1101) + "\""), 9001, "TPI INTERROGATE ACK", "result=1");
        SupplementaryServices core = service(SupplementaryServices.class);
        WeakReference<ClassLoader> old = loaderOf(bundle);
        List<String> expected = new ArrayList<>();
        for (int update = 0; update < 3; update++) {
            for (int sent = 0; sent < 100; sent++) {
                int ssi = 10_000 + expected.size();
                expected.add("9001 <- D-FACILITY " + ssi);
                core.facility(DISPATCHER, Bits.parse(interrogate(ssi)));
            }
            bundle.update();
        }
        refresh();

        assertEquals(
                expected,
                run("lab:heard")
                        .lines()
                        .map(line -> line.replaceFirst("\\[TPI INTERROGATE ACK party=(\\d+).*", "$1"))
                        .toList());
        assertCollected(old);
    }

    private static long linkThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("tetra-ss sip"))
                .count();
    }

    /** U-FACILITY for SwMI 901-2, with a TPI INTERROGATE of one SSI. */
    private static String interrogate(int ssi) {
        return "10000 11 1110000101 00000000000010 0001 00000101010 000011 01001 0001 01 "
                + Integer.toBinaryString(1 << 24 | ssi).substring(1) + " 0 0";
    }
}
