package tetra.ss.core;

import java.util.Map;
import org.jspecify.annotations.Nullable;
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
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.IsiHost;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Store;
import tetra.ss.settings.CheckedConfig;

/** Starts core once the switch and the store are there. It needs no service, so they can all need it. */
@Component(
        service = {CoreComponent.class, ServiceRuntime.class},
        configurationPid = "tetra.ss.core",
        immediate = true)
@Designate(ocd = CoreConfig.class)
public final class CoreComponent implements ServiceRuntime {
    private final CheckedConfig<CoreConfig> config;
    private final Core core;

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
            @Reference(cardinality = ReferenceCardinality.OPTIONAL) @Nullable SwitchClock clock,
            BundleContext bundle,
            Map<String, Object> properties) {
        config = CheckedConfig.open(CoreConfig.class, bundle, properties);
        SwitchClock time = clock == null ? SwitchClock.SYSTEM : clock;
        core = new Core(
                new Host(directory, downlink, time, () -> callControl, () -> entitlements, () -> abilities),
                store,
                config.get());
    }

    @Override
    public ServiceContext contextOf(String name) {
        return core.contextOf(name);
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
        core.close();
    }

    Core core() {
        return core;
    }
}
