package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import org.junit.Test;
import org.osgi.framework.Bundle;

public class ListeningUpdateIT extends RunningSwitch {
    @Test
    public void anAmbienceCallGoesOnThroughAnUpdateAndItsTimeLimitFires() throws Exception {
        Bundle al = install("al");
        assertHeard(run("lab:al 9001 invoke 1001"), 9001, "D-CONNECT", "accepted");
        WeakReference<ClassLoader> old = loaderOf(al);

        al.update();
        refresh();

        assertEquals("", run("lab:heard"));
        assertHeard(run("lab:al 9001 add 9002"), 9002, "AL INFORMATION");
        String ended = run("lab:advance 600");
        for (int radio : List.of(1001, 9001, 9002)) {
            assertHeard(ended, radio, "D-RELEASE");
        }
        assertTrue(run("audit:search kind ended").contains("time limit"));
        assertCollected(old);
    }

    @Test
    public void aMonitoredCallGoesOnThroughAnUpdateAndTheDelayTimerFires() throws Exception {
        Bundle dl = install("dl");
        run("dl:activate 1001", "dl:activate 1003 delay=200", "lab:call 1003 1004");
        assertHeard(run("lab:call 1001 1002"), 9001, "D-SETUP");
        WeakReference<ClassLoader> old = loaderOf(dl);

        dl.update();
        refresh();

        assertEquals("", run("lab:heard"));
        assertHeard(run("lab:talk 1002 pre-emptive"), 9001, "INFO TALKING ITSI", "party=1002");
        assertTrue(run("dl:calls").contains("watching 1003"));
        assertEquals("call 2: 1001 to 1002, watching 1001, hearing", run("lab:advance 200", "dl:calls"));
        assertHeard(run("lab:hangup 1001"), 9001, "MONITORED CALL CLEARED");
        assertCollected(old);
    }

    @Test
    public void servicesThatAreStoppedForGoodLeaveNobodyAttached() throws Exception {
        Bundle al = install("al");
        Bundle dl = install("dl");
        run("dl:activate 1003", "lab:call 1003 1004", "al:invoke 1001 9002", "lab:settle");
        al.uninstall();
        dl.stop();

        String ended = run("lab:advance 60");
        assertHeard(ended, 9001, "D-RELEASE call=1");
        assertHeard(ended, 9001, "D-RELEASE call=2");
        assertHeard(ended, 9002, "D-RELEASE");
        assertHeard(ended, 1001, "D-RELEASE");
        assertFalse(run("lab:cease 1003").contains("9001"));
        // Three sessions, of which DL's is recorded under both parties of its call.
        assertEquals(
                4,
                run("audit:search kind ended")
                        .lines()
                        .filter(line -> line.contains("service stopped"))
                        .count());
    }

    @Test
    public void theDialectChangesWithoutARestart() throws Exception {
        install("al");
        configure("al", Map.of("dialect", "draft-1996"));
        eventually(
                "the draft is spoken", () -> run("lab:al 9001 interrogate 1001").contains("AL-1996 INTERROGATE-ACK"));
        assertHeard(run("lab:al 9001 invoke 1001"), 9001, "AL-1996 INVOKE-RESULT", "accepted");
    }
}
