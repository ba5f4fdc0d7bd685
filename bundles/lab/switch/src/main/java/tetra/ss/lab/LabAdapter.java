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
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.Sites;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.IsiHost;
import tetra.ss.lab.call.Swmi;

/**
 * Registers the lab's host services, as a vendor's adapter would. Apart from {@link LabHost}, because this starts core,
 * and then {@link LabConnection} needs a host that has finished starting.
 */
@Component(immediate = true)
public final class LabAdapter {
    private final List<ServiceRegistration<?>> published = new ArrayList<>();

    @Activate
    public LabAdapter(BundleContext bundle, @Reference LabHost host) {
        published.addAll(publish(bundle, host.lab(), host.lab().first()));
    }

    /** Registers one network's host services. */
    public static List<ServiceRegistration<?>> publish(BundleContext bundle, Lab lab, Swmi swmi) {
        // Core starts as soon as it has the last two, so the optional ones come first.
        return List.of(
                bundle.registerService(SwitchClock.class, lab.clock(), null),
                bundle.registerService(Sites.class, lab.sitesOf(swmi.network()), null),
                bundle.registerService(IsiHost.class, swmi, null),
                bundle.registerService(HostAbilities.class, lab.switchboard().abilities(swmi.network()), null),
                bundle.registerService(CallControl.class, lab.switchboard().callControl(swmi.network()), null),
                bundle.registerService(Downlink.class, lab.switchboard().downlink(swmi.network()), null),
                bundle.registerService(Directory.class, swmi, null));
    }

    @Deactivate
    void withdraw() {
        Collections.reverse(published);
        published.forEach(ServiceRegistration::unregister);
    }
}
