package tetra.ss.lab;

import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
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
    private final BundleContext framework;
    private final CheckedConfig<LabConfig> settings;
    private final Lab lab;
    private final boolean running;
    private volatile Consumer<Network> onNewNetwork = network -> {};
    private String file;

    @Activate
    public LabHost(BundleContext framework, Map<String, Object> properties) {
        this.framework = framework;
        settings = CheckedConfig.open(LabConfig.class, framework, properties, this::check);
        LabConfig config = settings.get();
        file = config.network();
        Network first = read(file);
        Network second = NetworkFile.parse(NetworkFile.second(serviceGrants()));
        lab = new Lab(first.network().equals(second.network()) ? List.of(first) : List.of(first, second));
        // In the framework's own data area, because an upgrade installs a new bundle with an empty one.
        Optional.ofNullable(framework
                        .getBundle(Constants.SYSTEM_BUNDLE_ID)
                        .getBundleContext()
                        .getDataFile(""))
                .ifPresent(folder -> lab.keepGroupsIn(folder.toPath()));
        running = true;
        apply(config);
    }

    @Modified
    void configure(Map<String, Object> properties) {
        LabConfig config = settings.update(properties);
        if (!config.network().equals(file)) {
            Network next = read(config.network());
            file = config.network();
            lab.replace(next);
            onNewNetwork.accept(next);
        }
        apply(config);
    }

    void onNewNetwork(Consumer<Network> action) {
        onNewNetwork = action;
    }

    private void check(LabConfig config) {
        if (!running) {
            read(config.network());
        } else if (!config.network().equals(file)) {
            lab.requireSameNetwork(read(config.network()));
        }
    }

    private Network read(String path) {
        return path.isEmpty()
                ? NetworkFile.parse(NetworkFile.standard(serviceGrants()))
                : NetworkFile.read(Path.of(path));
    }

    private List<URL> serviceGrants() {
        return Stream.of(framework.getBundles())
                .map(bundle -> bundle.getEntry(NetworkFile.SERVICE_GRANTS))
                .filter(Objects::nonNull)
                .toList();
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
