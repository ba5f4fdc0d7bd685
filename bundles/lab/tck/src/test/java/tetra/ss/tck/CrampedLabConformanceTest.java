package tetra.ss.tck;

import java.util.EnumSet;
import java.util.Set;

/** A switch with room for one short element in a grant is as good as any. */
class CrampedLabConformanceTest extends HostConformance {
    @Override
    protected Set<Capability> capabilities() {
        return EnumSet.allOf(Capability.class);
    }

    @Override
    protected SwitchDriver start(Receiver radios) {
        LabDriver driver = new LabDriver(radios);
        driver.lab.limitGrantsTo(40);
        return driver;
    }
}
