package tetra.ss.lab;

import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.metatype.annotations.Designate;
import tetra.ss.lab.network.Network;
import tetra.ss.lab.network.NetworkFile;
import tetra.ss.settings.CheckedConfig;

/** Runs the lab's switch. */
@Component(service = LabHost.class, configurationPid = "tetra.ss.lab", immediate = true)
@Designate(ocd = LabConfig.class)
public final class LabHost {
    private final CheckedConfig<LabConfig> settings;
    private final Lab lab;

    @Activate
    public LabHost(BundleContext framework, Map<String, Object> properties) {
        settings = CheckedConfig.open(LabConfig.class, framework, properties);
        LabConfig config = settings.get();
        List<URL> serviceGrants = Stream.of(framework.getBundles())
                .map(bundle -> bundle.getEntry(NetworkFile.SERVICE_GRANTS))
                .filter(Objects::nonNull)
                .toList();
        Network first = config.network().isEmpty()
                ? NetworkFile.parse(NetworkFile.standard(serviceGrants))
                : NetworkFile.read(Path.of(config.network()));
        Network second = NetworkFile.parse(NetworkFile.second(serviceGrants));
        lab = new Lab(first.network().equals(second.network()) ? List.of(first) : List.of(first, second));
        apply(config);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        apply(settings.update(properties));
    }

    private void apply(LabConfig config) {
        lab.limitGrantsTo(config.grantBitBudget() < 0 ? Integer.MAX_VALUE : config.grantBitBudget());
    }

    @Deactivate
    void stop() {
        settings.close();
        lab.close();
    }

    Lab lab() {
        return lab;
    }
}
