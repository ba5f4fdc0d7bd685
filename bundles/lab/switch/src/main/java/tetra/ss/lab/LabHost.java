package tetra.ss.lab;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.Sites;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.lab.network.NetworkFile;

/** Registers the lab's host services, as a vendor's adapter would. */
@Component(service = LabHost.class, configurationPid = "tetra.ss.lab", immediate = true)
@Designate(ocd = LabConfig.class)
public final class LabHost {
    private final Lab lab;
    private final List<ServiceRegistration<?>> published = new ArrayList<>();

    @Activate
    public LabHost(BundleContext bundle, LabConfig config) {
        lab = new Lab(
                config.network().isEmpty()
                        ? NetworkFile.parse(NetworkFile.standard())
                        : NetworkFile.read(Path.of(config.network())));
        configure(config);
        // Core starts as soon as it has the last two, so the optional ones come first.
        published.add(bundle.registerService(SwitchClock.class, lab.clock(), null));

        published.add(bundle.registerService(Sites.class, lab.sites(), null));
        published.add(
                bundle.registerService(CallControl.class, lab.switchboard().callControl(), null));
        published.add(bundle.registerService(Downlink.class, lab.switchboard().downlink(), null));
        published.add(bundle.registerService(Directory.class, lab.network(), null));
    }

    @Modified
    void configure(LabConfig config) {
        lab.limitGrantsTo(config.grantBitBudget() < 0 ? Integer.MAX_VALUE : config.grantBitBudget());
    }

    @Deactivate
    void stop() {
        Collections.reverse(published);
        published.forEach(ServiceRegistration::unregister);
        lab.close();
    }

    Lab lab() {
        return lab;
    }
}
