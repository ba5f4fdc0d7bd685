package tetra.ss.core;

import java.util.ArrayList;
import java.util.List;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.SupplementaryService;

/** Hands every registered service to core, and only then opens core to the switch and to operators. */
@Component(immediate = true)
public final class Whiteboard {
    private final Core core;
    private final List<ServiceRegistration<?>> published = new ArrayList<>();

    @Activate
    public Whiteboard(@Reference CoreComponent component) {
        core = component.core();
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC, updated = "addService")
    void addService(SupplementaryService service) {
        core.add(service);
    }

    void removeService(SupplementaryService service) {
        core.remove(service);
    }

    @Activate
    void publish(BundleContext bundle) {
        published.add(bundle.registerService(SupplementaryServices.class, core, null));
        published.add(bundle.registerService(Grants.class, core.grants(), null));
        published.add(bundle.registerService(AuditTrail.class, core.trail(), null));
        published.add(bundle.registerService(Status.class, core, null));
    }

    @Deactivate
    void withdraw() {
        published.forEach(ServiceRegistration::unregister);
    }
}
