package tetra.ss.remote;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.util.tracker.ServiceTracker;
import tetra.ss.api.operations.CertificateSource;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.provisioning.CredentialSource;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.settings.CheckedConfig;

/** Runs the API in a framework. It needs no other component, so its port and its streams outlive their upgrades. */
@Component(configurationPid = "tetra.ss.remote", immediate = true)
@Designate(ocd = RemoteConfig.class)
public final class RemoteComponent {
    private final CheckedConfig<RemoteConfig> config;
    private final RemoteApi api;
    private final List<ServiceTracker<?, ?>> trackers = new ArrayList<>();
    private final List<ServiceRegistration<?>> registrations = new ArrayList<>();

    @Activate
    public RemoteComponent(BundleContext bundle, Map<String, Object> properties) {
        config = CheckedConfig.open(RemoteConfig.class, bundle, properties);
        api = new RemoteApi(config.get(), System::nanoTime);
        RemoteApi.USED.forEach(type -> track(bundle, type));
        track(bundle, SupplementaryService.class);
        api.configure(config.get());
        registrations.add(bundle.registerService(ProblemSource.class, api, null));
        registrations.add(bundle.registerService(CertificateSource.class, api, null));
        registrations.add(bundle.registerService(CommandSource.class, api.commands(), null));
        registrations.add(bundle.registerService(CredentialSource.class, api.credentials(), null));
    }

    @Modified
    void configure(Map<String, Object> properties) {
        api.configure(config.update(properties));
    }

    @Deactivate
    void stop() {
        registrations.forEach(ServiceRegistration::unregister);
        api.close();
        trackers.forEach(ServiceTracker::close);
        config.close();
    }

    private <T> void track(BundleContext bundle, Class<T> type) {
        ServiceTracker<T, T> tracker = new ServiceTracker<>(bundle, type, null) {
            @Override
            public @Nullable T addingService(ServiceReference<T> reference) {
                T service = super.addingService(reference);
                if (service != null) {
                    api.add(type, service);
                }
                return service;
            }

            @Override
            public void removedService(ServiceReference<T> reference, T service) {
                api.remove(type, service);
                super.removedService(reference, service);
            }
        };
        tracker.open();
        trackers.add(tracker);
    }
}
