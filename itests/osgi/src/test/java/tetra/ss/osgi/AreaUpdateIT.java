package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import java.lang.ref.WeakReference;
import org.junit.Test;
import org.osgi.framework.Bundle;

public class AreaUpdateIT extends RunningSwitch {
    @Test
    public void aRunningCallKeepsItsAreaThroughARedefinitionAndAnUpdate() throws Exception {
        Bundle as = install("as");
        String setUp = run("as:define 2001 1 circle 52.52 13.40 5000", "lab:call 1001 2001 area=1");
        assertHeard(setUp, 1002, "D-SETUP");
        assertFalse(setUp, setUp.contains("1003 <-"));
        WeakReference<ClassLoader> old = loaderOf(as);

        run("as:define 2001 1 sites 1 2 3");
        as.update();
        refresh();

        assertEquals("", run("lab:move 1004 2"));
        assertHeard(run("lab:move 1003 1"), 1003, "D-SETUP");
        assertHeard(run("lab:hangup 1001", "lab:call 1001 2001 area=1"), 1004, "D-SETUP");
        assertCollected(old);
    }
}
