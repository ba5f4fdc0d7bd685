package tetra.ss.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.isi.IsiEntity;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.operations.Status;
import tetra.ss.api.operations.Undeployment;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.ss.PduLayouts;

/** Hands every registered service to core, and only then opens core to the switch and to operators. */
@Component(immediate = true)
public final class Whiteboard {
    private final CoreComponent component;
    private final Core core;
    private final DetachableStatus status;
    private final List<ServiceRegistration<?>> published = new ArrayList<>();
    private final Set<Long> serviceBundles = ConcurrentHashMap.newKeySet();
    private final Set<Long> undeploying = ConcurrentHashMap.newKeySet();
    private final SynchronousBundleListener draining = this::bundleChanged;

    @Activate
    public Whiteboard(@Reference CoreComponent component) {
        this.component = component;
        core = component.core();
        status = new DetachableStatus(core);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC, updated = "addService")
    void addService(SupplementaryService service, ServiceReference<SupplementaryService> reference) {
        serviceBundles.add((Long) reference.getProperty(Constants.SERVICE_BUNDLEID));
        Bundle owner = reference.getBundle();
        if (owner == null) {
            core.add(service);
        } else {
            core.add(service, owner.getVersion().toString(), String.valueOf(owner.getSymbolicName()));
        }
    }

    void removeService(SupplementaryService service, ServiceReference<SupplementaryService> reference) {
        core.remove(service, isUndeployed(reference));
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addEntity(IsiEntity entity, ServiceReference<IsiEntity> reference) {
        serviceBundles.add((Long) reference.getProperty(Constants.SERVICE_BUNDLEID));
        core.transport().add(entity);
    }

    void removeEntity(IsiEntity entity, ServiceReference<IsiEntity> reference) {
        core.transport().remove(entity, isUndeployed(reference));
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addLink(IsiLink link, ServiceReference<IsiLink> reference) {
        serviceBundles.add((Long) reference.getProperty(Constants.SERVICE_BUNDLEID));
        core.transport().add(link);
    }

    void removeLink(IsiLink link, ServiceReference<IsiLink> reference) {
        core.transport().remove(link, isUndeployed(reference));
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addLayouts(PduLayouts layouts) {
        core.installed().add(layouts);
    }

    void removeLayouts(PduLayouts layouts) {
        core.installed().remove(layouts);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addUndeployment(Undeployment undeployment) {
        undeploying.add(undeployment.bundleId());
        Optional.ofNullable(FrameworkUtil.getBundle(Whiteboard.class))
                .map(Bundle::getBundleContext)
                .map(own -> own.getBundle(undeployment.bundleId()))
                .map(Bundle::getSymbolicName)
                .ifPresent(core::undeployed);
    }

    void removeUndeployment(Undeployment undeployment) {
        undeploying.remove(undeployment.bundleId());
    }

    @Activate
    void publish(BundleContext bundle) {
        bundle.addBundleListener(draining);
        // A service that starts must find the calls that core has missed, and core holds the rest until it has started.
        if (core.hasTakenOver()) {
            component.open();
        }
        published.add(bundle.registerService(ServiceRuntime.class, core, null));

        published.add(bundle.registerService(Grants.class, core.grants(), null));
        published.add(bundle.registerService(AuditTrail.class, core.trail(), null));
        published.add(bundle.registerService(AuditLog.class, core.auditLog(), null));
        published.add(bundle.registerService(ProblemSource.class, core, null));
        published.add(bundle.registerService(Status.class, status, null));
        published.add(bundle.registerService(Monitor.class, core.monitor(), null));
        if (!core.hasTakenOver()) {
            component.open();
        }
    }

    @Deactivate
    void withdraw(BundleContext bundle) {
        // First, so that the services are still there to finish what they have begun.
        component.stopCore();
        published.forEach(ServiceRegistration::unregister);
        status.detach();
        bundle.removeBundleListener(draining);
    }

    private boolean isUndeployed(ServiceReference<?> reference) {
        return undeploying.contains((Long) reference.getProperty(Constants.SERVICE_BUNDLEID));
    }

    /** The last moment at which a bundle that is being updated or uninstalled can still load its classes. */
    private void bundleChanged(BundleEvent event) {
        if (event.getType() == BundleEvent.STOPPED
                && serviceBundles.remove(event.getBundle().getBundleId())) {
            core.drain();
        }
    }
}
