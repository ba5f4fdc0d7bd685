package tetra.ss.lab;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.radio.Air;

/** Runs each registered {@link Application} in every radio. */
@Component(immediate = true)
public final class LabApplications {
    private final Air air;

    @Activate
    public LabApplications(@Reference LabHost host) {
        air = host.lab().air();
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addApplication(Application application) {
        air.install(application);
    }

    void removeApplication(Application application) {
        air.uninstall(application);
    }
}
