package tetra.ss.lab;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.Sites;
import tetra.ss.api.host.SwitchClock;

/**
 * Registers the lab's host services, as a vendor's adapter would. Apart from {@link LabHost}, because this starts core,
 * and then {@link LabConnection} needs a host that has finished starting.
 */
@Component(immediate = true)
public final class LabAdapter {
    private final List<ServiceRegistration<?>> published = new ArrayList<>();

    @Activate
    public LabAdapter(BundleContext bundle, @Reference LabHost host) {
        Lab lab = host.lab();
        // Core starts as soon as it has the last two, so the optional ones come first.
        published.add(bundle.registerService(SwitchClock.class, lab.clock(), null));
        published.add(bundle.registerService(Sites.class, lab.sites(), null));
        published.add(
                bundle.registerService(CallControl.class, lab.switchboard().callControl(), null));
        published.add(bundle.registerService(Downlink.class, lab.switchboard().downlink(), null));
        published.add(bundle.registerService(Directory.class, lab.network(), null));
    }

    @Deactivate
    void withdraw() {
        Collections.reverse(published);
        published.forEach(ServiceRegistration::unregister);
    }
}
