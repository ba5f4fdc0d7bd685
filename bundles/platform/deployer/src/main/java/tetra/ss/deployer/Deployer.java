package tetra.ss.deployer;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.Undeployment;
import tetra.ss.codec.text.Printable;
import tetra.ss.deployer.disk.BundleJar;
import tetra.ss.deployer.disk.DeploymentHistory;
import tetra.ss.deployer.disk.JarArchive;
import tetra.ss.deployer.disk.Release;
import tetra.ss.deployer.disk.Transition;
import tetra.ss.deployer.disk.Transition.Kind;
import tetra.ss.deployer.disk.Transition.Outcome;
import tetra.ss.deployer.disk.TrustedSigners;

/**
 * Check, start, switch over, probation, then commit or roll back. Thread-safe; one step runs at a time. A refusal or a
 * failed start throws {@link IllegalArgumentException} with a message for the operator.
 */
final class Deployer {
    private static final Logger LOG = LoggerFactory.getLogger(Deployer.class);
    private static final String BY_OPERATOR = "by the operator";

    /** How to deploy. */
    enum Option {
        /** Only check. */
        DRY_RUN,
        /** Go on although the running version could not come back. There is then no probation. */
        ONE_WAY
    }

    private record Probation(
            Transition change, Bundle bundle, ProbationCheck probation, SwitchClock clock, long endMillis) {}

    private final ServiceLookup services;
    private final ServiceComponentRuntime components;
    private final Supplier<DeployerSettings> policy;
    private final JarArchive archive;
    private final DeploymentHistory history;
    private final DeploymentChecks checks;
    private final Installer installer;
    private final Map<String, Probation> probations = new TreeMap<>();
    private boolean closed;
    private volatile Optional<Transition> lastSetback = Optional.empty();

    Deployer(BundleContext context, ServiceComponentRuntime components, Path home, Supplier<DeployerSettings> policy)
            throws IOException {
        this.components = components;
        this.policy = policy;
        services = new ServiceLookup(context);
        archive = new JarArchive(home.resolve("jars"));
        history = new DeploymentHistory(home);
        checks = new DeploymentChecks(context);
        installer = new Installer(context, archive, () -> policy.get().activation());
    }

    /** Ends the changes that were under way when the process last stopped. */
    synchronized void recover() throws IOException, BundleException {
        checks.removeTrials();
        for (Transition ending : history.unfinished()) {
            try {
                finish(ending);
            } catch (IOException | BundleException | RuntimeException e) {
                LOG.error("Could not finish this, and will try again at the next start: {}", ending.describe(), e);
            }
        }
    }

    synchronized String deploy(Path file, Set<Option> options) throws IOException, BundleException {
        review();
        BundleJar jar;
        try {
            jar = archive.stage(file);
            Optional<Path> trusted = policy.get().trustedCertificates();
            if (trusted.isPresent()) {
                TrustedSigners.read(trusted.get()).check(jar);
            }
        } catch (IllegalArgumentException e) {
            throw refusal(begin(Kind.DEPLOY, file.toString(), Optional.empty(), Release.NONE), options, e);
        }
        return change(Kind.DEPLOY, jar, options);
    }

    synchronized String rollBack(String given, Set<Option> options) throws IOException, BundleException {
        review();
        String name = fullName(given);
        Probation probation = probations.get(name);
        if (probation != null) {
            return options.contains(Option.DRY_RUN)
                    ? "it would end the probation, and go back to "
                            + probation.change().from().version()
                    : end(probation.change(), Outcome.ROLLED_BACK, BY_OPERATOR);
        }
        Release earlier = history.predecessor(name, releaseOf(running(name)))
                .orElseThrow(() -> new IllegalArgumentException("the history has no earlier version of " + name));
        return change(Kind.ROLLBACK, archive.get(earlier), options);
    }

    synchronized String undeploy(String given) throws IOException, BundleException {
        review();
        String name = fullName(given);
        Bundle bundle = running(name).orElseThrow(() -> new IllegalArgumentException(name + " is not installed"));
        Transition change = begin(Kind.UNDEPLOY, name, Optional.of(bundle), Release.NONE);
        try {
            checks.checkDispensable(bundle);
        } catch (IllegalArgumentException e) {
            throw refusal(change, Set.of(), e);
        }
        supersede(name);
        archive.keep(bundle);
        ServiceRegistration<Undeployment> notice =
                services.context().registerService(Undeployment.class, bundle::getBundleId, null);
        try {
            return end(change, Outcome.COMMITTED, "");
        } finally {
            notice.unregister();
        }
    }

    /** Ends a probation early. */
    synchronized String commit(String given) throws IOException, BundleException {
        review();
        Probation probation = probations.get(fullName(given));
        if (probation == null) {
            throw new IllegalArgumentException(fullName(given) + " is not on probation; see ss:history");
        }
        return end(probation.change(), Outcome.COMMITTED, BY_OPERATOR);
    }

    synchronized List<Transition> history() throws IOException, BundleException {
        review();
        return history.history();
    }

    /** Rolls back what has turned unhealthy, and commits what has served its probation. */
    synchronized void review() throws IOException, BundleException {
        if (!isRunning()) {
            throw new IllegalStateException("the deployer is stopping");
        }
        for (Probation probation : List.copyOf(probations.values())) {
            Optional<String> complaint;
            try {
                complaint = probation
                        .probation()
                        .complaint(probation.bundle(), policy.get().toleratedFaults());
            } catch (RuntimeException | LinkageError e) {
                complaint = Optional.of("it cannot be examined: " + e);
            }
            if (complaint.isPresent()) {
                end(probation.change(), Outcome.ROLLED_BACK, complaint.get());
            } else if (probation.clock().elapsedMillis() >= probation.endMillis()) {
                end(probation.change(), Outcome.COMMITTED, "");
            }
        }
    }

    /** Returns the last change if it had to be rolled back. It does not wait for one that is under way. */
    Optional<Transition> lastSetback() {
        return lastSetback;
    }

    synchronized boolean isRunning() {
        return !closed && services.context().getBundle(0).getState() != Bundle.STOPPING;
    }

    /** An orderly stop is no fault of a version on probation, so it stays. The next start completes that. */
    synchronized void close() throws IOException {
        closed = true;
        for (Probation probation : probations.values()) {
            Optional<String> faults = probation.probation().faults(policy.get().toleratedFaults());
            history.intend(probation
                    .change()
                    .with(
                            now(),
                            faults.isPresent() ? Outcome.ROLLED_BACK : Outcome.COMMITTED,
                            faults.orElse("healthy until an orderly stop")));
        }
    }

    private String change(Kind kind, BundleJar jar, Set<Option> options) throws IOException, BundleException {
        Optional<Bundle> running = running(jar.name());
        Transition change = begin(kind, jar.name(), running, jar.release());
        if (change.from().equals(change.to())) {
            return jar.name() + " " + jar.release().version() + " is installed already, with the same contents";
        }
        Optional<String> noWayBack;
        try {
            noWayBack = checks.check(jar, running);
            if (noWayBack.isPresent() && !options.contains(Option.ONE_WAY)) {
                throw new IllegalArgumentException(
                        "it could not be rolled back: " + noWayBack.get() + ". Add one-way to go on regardless");
            }
        } catch (IllegalArgumentException e) {
            throw refusal(change, options, e);
        }
        if (options.contains(Option.DRY_RUN)) {
            return jar.name() + " " + change.from().version() + " -> "
                    + change.to().version() + " passes every check; nothing was changed";
        }
        archive.keep(jar);
        if (running.isPresent()) {
            archive.keep(running.get());
        }
        supersede(jar.name());
        return switchOver(change, running, noWayBack.isPresent());
    }

    private String switchOver(Transition change, Optional<Bundle> running, boolean oneWay)
            throws IOException, BundleException {
        DeployerSettings rules = policy.get();
        ProbationCheck probation = new ProbationCheck(services, components, running);
        // Once a one-way version has run at all, the old one may be unable to read the state.
        history.intend(change.with(
                now(), oneWay ? Outcome.COMMITTED : Outcome.ROLLED_BACK, "the switch stopped in mid-change"));
        Bundle next;
        try {
            next = installer.bringIn(change, running);
            probation.awaitActivation(next, rules.activation());
            if (running.isPresent()) {
                installer.stop(running.get());
            }
        } catch (IOException | BundleException | RuntimeException | LinkageError e) {
            throw new IllegalArgumentException(
                    end(
                            change,
                            Outcome.ROLLED_BACK,
                            "it did not start: " + (e instanceof BundleException ? e.getMessage() : e)),
                    e);
        }
        if (oneWay || rules.probation().isZero()) {
            return end(change, Outcome.COMMITTED, oneWay ? "one way" : "");
        }
        SwitchClock clock = services.find(SwitchClock.class).orElse(SwitchClock.SYSTEM);
        probations.put(
                change.name(),
                new Probation(
                        change,
                        next,
                        probation,
                        clock,
                        clock.elapsedMillis() + rules.probation().toMillis()));
        Transition watched =
                change.with(now(), Outcome.ON_PROBATION, rules.probation().toSeconds() + " s");
        history.note(watched);
        return watched.describe();
    }

    private void supersede(String name) throws IOException, BundleException {
        Probation probation = probations.get(name);
        if (probation != null) {
            Transition ending = probation.change().with(now(), Outcome.COMMITTED, "healthy until the next change");
            history.intend(ending);
            installer.settle(ending);
            probations.remove(name);
            history.finish(ending);
        }
    }

    private String end(Transition change, Outcome outcome, String why) throws IOException, BundleException {
        Transition ending = change.with(now(), outcome, why);
        try {
            history.intend(ending);
        } catch (IOException e) {
            // A full disk must not keep a bad version in charge.
            if (outcome == Outcome.ROLLED_BACK) {
                installer.settle(ending);
            }
            throw e;
        }
        probations.remove(change.name());
        finish(ending);
        return ending.describe();
    }

    private void finish(Transition ending) throws IOException, BundleException {
        installer.settle(ending);
        history.finish(ending);
        archive.retain(history.needed());
        lastSetback = Optional.of(ending)
                .filter(last ->
                        last.outcome() == Outcome.ROLLED_BACK && !last.note().equals(BY_OPERATOR));
        if (ending.outcome() == Outcome.ROLLED_BACK) {
            LOG.warn("{}", ending.describe());
        } else {
            LOG.info("{}", ending.describe());
        }
    }

    private IllegalArgumentException refusal(Transition change, Set<Option> options, IllegalArgumentException why)
            throws IOException {
        Transition refused = change.with(now(), Outcome.REFUSED, String.valueOf(why.getMessage()));
        if (!options.contains(Option.DRY_RUN)) {
            history.note(refused);
        }
        return new IllegalArgumentException(refused.describe(), why);
    }

    private Transition begin(Kind kind, String name, Optional<Bundle> running, Release to) throws IOException {
        return new Transition(
                now(), kind, name, releaseOf(running), to, installer.startLevelFor(running), Outcome.ON_PROBATION, "");
    }

    private Release releaseOf(Optional<Bundle> running) throws IOException {
        return running.isPresent() ? archive.releaseOf(running.get()) : Release.NONE;
    }

    private Optional<Bundle> running(String name) {
        Probation probation = probations.get(name);
        List<Bundle> installed = probation == null ? installer.named(name) : List.of(probation.bundle());
        if (installed.size() > 1 || installed.stream().anyMatch(bundle -> bundle.getBundleId() == 0)) {
            throw new IllegalArgumentException(name + " is the framework, or is installed more than once");
        }
        return installed.stream().findFirst();
    }

    /** Lets {@code tpi} stand for {@code tetra.ss.tpi}. */
    private String fullName(String given) {
        return Stream.of(given, "tetra.ss." + given)
                .filter(name -> !installer.named(name).isEmpty()
                        || history.history().stream()
                                .anyMatch(past ->
                                        past.name().equals(name) && past.from().exists()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no bundle " + Printable.excerpt(given)));
    }

    private Instant now() {
        return services.find(SwitchClock.class).orElse(SwitchClock.SYSTEM).now();
    }
}
