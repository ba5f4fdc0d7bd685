package tetra.ss.deployer;

import java.util.Collection;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.settings.CheckedConfig;

/** Reads the settings strictly, and shows in health what the deployer cannot do with them. It needs {@link NewerContracts}. */
final class CheckedSettings {
    private final CheckedConfig<DeployerConfig> config;
    private final ServiceRegistration<ProblemSource> problems;

    /** @param failures a live view of the jobs that fail */
    CheckedSettings(BundleContext context, Map<String, Object> properties, Collection<String> failures) {
        config = CheckedConfig.open(DeployerConfig.class, context, properties, DeployerSettings::of);
        problems = context.registerService(
                ProblemSource.class,
                () -> failures.stream()
                        .map(cause ->
                                Problem.warning(cause, "Check the disk, deployer.home and deployer.watchedFolder"))
                        .toList(),
                null);
    }

    DeployerConfig get() {
        return config.get();
    }

    DeployerConfig update(Map<String, Object> properties) {
        return config.update(properties);
    }

    void close() {
        config.close();
        problems.unregister();
    }
}
