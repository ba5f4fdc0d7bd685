package tetra.ss.deployer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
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
        WatchedFolder folder = new WatchedFolder(deployer);
        repeat(REVIEW_MILLIS, deployer::review);
        repeat(POLL_MILLIS, () -> {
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
        timer.shutdown();
        deployer.close();
    }

    Deployer deployer() {
        return deployer;
    }

    /** A failure is logged once, however often it recurs, and never ends the repetition. */
    private void repeat(int millis, Chore chore) {
        AtomicReference<String> lastFailure = new AtomicReference<>("");
        timer.scheduleWithFixedDelay(
                () -> {
                    try {
                        if (deployer.isRunning()) {
                            chore.run();
                        }
                        lastFailure.set("");
                    } catch (IOException | BundleException | RuntimeException | Error e) {
                        if (deployer.isRunning() && !e.toString().equals(lastFailure.getAndSet(e.toString()))) {
                            LOG.error("The deployer failed", e);
                        }
                    }
                },
                millis,
                millis,
                TimeUnit.MILLISECONDS);
    }
}
