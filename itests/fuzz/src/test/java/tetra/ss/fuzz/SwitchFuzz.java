package tetra.ss.fuzz;

import org.junit.jupiter.api.AfterAll;
import tetra.ss.rig.Rig;

/** Fuzzes parsers in their place in a running switch. An input finds what the earlier ones left there. */
abstract class SwitchFuzz extends GroupFuzz {
    final FullSwitch running = new FullSwitch();
    final Rig rig = running.rig;

    @AfterAll
    void stopSwitch() {
        running.close();
    }
}
