package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;

import java.util.List;
import org.junit.Test;

/** Release 0.1.0's own TPI jar on today's base. */
public class ReleasedTpiIT extends DeployingSwitch {
    @Test
    public void itRunsUnchangedAndIsUpgradedAndRolledBackDuringACall() throws Exception {
        run(deployOf(Build.released("tpi")), "ss:commit tpi");
        run("tpi:define 1001 Anna", "tpi:define 1002 Bert", "tpi:activate 2001");
        assertHas(askForName(1001), "Anna");
        assertHeard(run("lab:call 1001 2001"), 1003, "D-SETUP", "Anna");

        run(deployOf(Build.shipped("tpi")), "ss:commit tpi");
        assertEquals(List.of(SHIPPED + "*"), versionsOf("tpi"));
        assertHeard(run("lab:cease 1001", "lab:talk 1002"), 1003, "Bert");
        run("tpi:define 1004 Dora");

        run("ss:rollback tpi", "ss:commit tpi");
        assertEquals(List.of("0.1.0*"), versionsOf("tpi"));
        assertHeard(run("lab:cease 1002", "lab:talk 1004"), 1003, "Dora");
    }
}
