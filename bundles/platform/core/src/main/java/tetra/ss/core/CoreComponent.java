package tetra.ss.core;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.IsiHost;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.store.Store;
import tetra.ss.settings.CheckedConfig;

/** Starts core once the switch and the store are there. It needs no service, so they can all need it. */
@Component(service = CoreComponent.class, configurationPid = "tetra.ss.core", immediate = true)
@Designate(ocd = CoreConfig.class)
public final class CoreComponent {
    private final CheckedConfig<CoreConfig> config;
    private final Core core;
    private final Handover handover;
    private final BundleContext bundle;
    private boolean stopped;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policyOption = ReferencePolicyOption.GREEDY)
    private volatile @Nullable Entitlements entitlements;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable CallControl callControl;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable HostAbilities abilities;

    @Activate
    public CoreComponent(
            @Reference Directory directory,
            @Reference Downlink downlink,
            @Reference Store store,
            @Reference Handover handover,
            @Reference(cardinality = ReferenceCardinality.OPTIONAL) @Nullable SwitchClock clock,
            BundleContext bundle,
            Map<String, Object> properties) {
        config = CheckedConfig.open(CoreConfig.class, bundle, properties);
        SwitchClock time = clock == null ? SwitchClock.SYSTEM : clock;
        this.handover = handover;
        this.bundle = bundle;
        core = Core.succeeding(
                handover,
                new Host(directory, downlink, time, () -> callControl, () -> entitlements, () -> abilities),
                store,
                config.get());
    }

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    void setIsiHost(IsiHost host) {
        core.transport().use(host);
    }

    void unsetIsiHost(IsiHost host) {
        core.transport().drop(host);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        core.configure(config.update(properties));
    }

    @Deactivate
    void stop() {
        config.close();
        stopCore();
    }

    /** Lets the switch and other networks in. */
    void open() {
        handover.open(core.target());
    }

    /** Hands over, unless no successor could carry on. It can be repeated. */
    synchronized void stopCore() {
        if (stopped) {
            return;
        }
        stopped = true;
        boolean switchStays = bundle.getServiceReference(Directory.class) != null
                && bundle.getServiceReference(Downlink.class) != null;
        if (bundle.getBundle(0).getState() != Bundle.STOPPING && (switchStays || core.switchReportsCalls())) {
            core.handOver(handover);
        } else {
            handover.end();
            core.close();
        }
    }

    Core core() {
        return core;
    }
}
