package tetra.ss.deployer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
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
import tetra.ss.deployer.DeploymentRecords.Stage;
import tetra.ss.deployer.karaf.RepositoryWatch;
import tetra.ss.deployer.swap.StepRunner;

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
    private final List<ServiceRegistration<?>> registrations = new ArrayList<>();
    private final @Nullable CheckedSettings checked;
    private final RepositoryWatch repositories;
    private final Map<String, String> failing = new ConcurrentHashMap<>();
    private volatile DeployerSettings policy;

    /** @param unchecked the properties as Declarative Services reads them, for use on release 0.1.0's contracts */
    @Activate
    public DeployerComponent(
            BundleContext context,
            @Reference ServiceComponentRuntime components,
            Map<String, Object> properties,
            DeployerConfig unchecked)
            throws IOException, BundleException {
        checked = NewerContracts.PRESENT ? new CheckedSettings(context, properties, failing.values()) : null;
        policy = DeployerSettings.of(checked == null ? unchecked : checked.get());
        deployer = new Deployer(context, components, () -> policy);
        deployer.recover();
        Callable<String> afterSwap = deployer::afterSwap;
        registrations.addAll(deployer.health().register());
        registrations.add(context.registerService(
                Callable.class, afterSwap, FrameworkUtil.asDictionary(Map.of(StepRunner.DEPLOYER, true))));
        repositories = new RepositoryWatch(context, this::beforeKarafInstalls);
        repositories.open();
        WatchedFolder folder = new WatchedFolder(deployer);
        repeat("review probations", REVIEW_MILLIS, deployer::review);
        repeat("move to its new home", POLL_MILLIS, deployer::followHome);
        repeat("tell Karaf what is deployed", POLL_MILLIS, () -> deployer.pin(false));
        repeat("write audit records", POLL_MILLIS, deployer.records()::flush);
        repeat("use the watched folder", POLL_MILLIS, () -> {
            Optional<Path> watched = policy.watchedFolder();
            if (watched.isPresent()) {
                folder.poll(watched.get());
            }
        });
    }

    @Modified
    void configure(Map<String, Object> properties, DeployerConfig unchecked) {
        policy = DeployerSettings.of(checked == null ? unchecked : checked.update(properties));
    }

    @Deactivate
    void stop() throws IOException {
        if (checked != null) {
            checked.close();
        }
        repositories.close();
        registrations.forEach(ServiceRegistration::unregister);
        timer.shutdown();
        deployer.close();
    }

    Deployer deployer() {
        return deployer;
    }

    /** Karaf only logs what a listener throws, so this speaks to the shell in which {@code kar:install} runs. */
    @SuppressWarnings("SystemOut")
    private void beforeKarafInstalls(Optional<Path> kar) {
        String said;
        DeploymentRecords records = deployer.records();
        String what = kar.map(folder -> "kar:install " + folder.getFileName()).orElse("");
        String login = DeploymentRecords.karafLogin();
        Stage outcome = Stage.REFUSED;
        try {
            // First, so that the new features change nothing by themselves, whatever becomes of the step.
            deployer.pin(true);
            if (kar.isPresent()) {
                records.order(what, login);
            }
            said = kar.isEmpty() ? "" : DeployCommands.await(deployer.takeKar(kar.get()));
            outcome = Stage.DONE;
        } catch (IllegalArgumentException e) {
            said = String.valueOf(e.getMessage());
        } catch (IOException | BundleException | RuntimeException e) {
            said = "the tetra-ss deployer failed: " + e;
            LOG.error("The deployer failed", e);
        }
        if (!said.isEmpty()) {
            System.out.println(said);
            if (kar.isPresent()) {
                records.add(outcome, what + ": " + said, login);
            }
        }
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
                        String problem = "it cannot " + job + ": " + e;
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
