package tetra.ss.tck;

import java.util.EnumSet;
import java.util.Set;

class LabConformanceTest extends HostConformance {
    @Override
    protected Set<Capability> capabilities() {
        return EnumSet.allOf(Capability.class);
    }

    @Override
    protected SwitchDriver start(Receiver radios) {
        return new LabDriver(radios);
    }
}
