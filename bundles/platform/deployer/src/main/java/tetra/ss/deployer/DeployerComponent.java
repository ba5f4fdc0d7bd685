package tetra.ss.deployer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.felix.hc.api.HealthCheck;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.settings.CheckedConfig;

/** Runs the deployer. It needs no other bundle of ours to be running, so it can replace any of them. */
@Component(service = DeployerComponent.class, configurationPid = "tetra.ss.deployer", immediate = true)
@Designate(ocd = DeployerConfig.class)
public final class DeployerComponent {
    private static final Logger LOG = LoggerFactory.getLogger(DeployerComponent.class);
    private static final int REVIEW_MILLIS = 50;
    private static final int POLL_MILLIS = 500;

    private interface Chore {
        void run() throws IOException, BundleException;
    }

    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "tetra-ss deployer"));
    private final Deployer deployer;
    private final ServiceRegistration<HealthCheck> health;
    private final CheckedConfig<DeployerConfig> config;
    private final ServiceRegistration<ProblemSource> problems;
    private final Map<String, Problem> failing = new ConcurrentHashMap<>();
    private volatile DeployerSettings policy;

    @Activate
    public DeployerComponent(
            BundleContext context, @Reference ServiceComponentRuntime components, Map<String, Object> properties)
            throws IOException, BundleException {
        config = CheckedConfig.open(DeployerConfig.class, context, properties, DeployerSettings::check);
        policy = DeployerSettings.of(config.get());
        deployer =
                new Deployer(context, components, Path.of(config.get().home()).toAbsolutePath(), () -> policy);
        deployer.recover();
        health = context.registerService(
                HealthCheck.class, new DeployerHealth(deployer), FrameworkUtil.asDictionary(DeployerHealth.PROPERTIES));
        problems = context.registerService(ProblemSource.class, () -> List.copyOf(failing.values()), null);
        WatchedFolder folder = new WatchedFolder(deployer);
        repeat("review probations", REVIEW_MILLIS, deployer::review);
        repeat("use the watched folder", POLL_MILLIS, () -> {
            Optional<Path> watched = policy.watchedFolder();
            if (watched.isPresent()) {
                folder.poll(watched.get());
            }
        });
    }

    @Modified
    void configure(Map<String, Object> properties) {
        policy = DeployerSettings.of(config.update(properties));
    }

    @Deactivate
    void stop() throws IOException {
        config.close();
        health.unregister();
        problems.unregister();
        timer.shutdown();
        deployer.close();
    }

    Deployer deployer() {
        return deployer;
    }

    /** A failure is logged once, however often it recurs, and never ends the repetition. */
    private void repeat(String job, int millis, Chore chore) {
        timer.scheduleWithFixedDelay(
                () -> {
                    try {
                        if (deployer.isRunning()) {
                            chore.run();
                        }
                        failing.remove(job);
                    } catch (IOException | BundleException | RuntimeException | Error e) {
                        Problem problem = Problem.warning(
                                "it cannot " + job + ": " + e,
                                "Check the disk, deployer.home and deployer.watchedFolder");
                        if (deployer.isRunning() && !problem.equals(failing.put(job, problem))) {
                            LOG.error("The deployer failed", e);
                        }
                    }
                },
                millis,
                millis,
                TimeUnit.MILLISECONDS);
    }
}
