package tetra.ss.deployer;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.deployer.disk.DeploymentHistory;
import tetra.ss.deployer.disk.Transition;
import tetra.ss.deployer.disk.Transition.Outcome;

/**
 * Changes one bundle on which no other depends: the new version is installed beside the old one, which stays until the
 * probation has ended. Not thread-safe.
 */
final class SingleChanges {
    private static final Logger LOG = LoggerFactory.getLogger(SingleChanges.class);

    private record Probation(
            Transition change, Bundle bundle, ProbationCheck check, SwitchClock clock, long endMillis) {}

    private final ServiceLookup services;
    private final ServiceComponentRuntime components;
    private final Installer installer;
    private final DeploymentHistory history;
    private final Supplier<DeployerSettings> settings;
    private final Consumer<List<Transition>> ended;
    private final Map<String, Probation> probations = new TreeMap<>();

    /** @param ended is told of each change that has ended and is in the history */
    SingleChanges(
            ServiceLookup services,
            ServiceComponentRuntime components,
            Installer installer,
            DeploymentHistory history,
            Supplier<DeployerSettings> settings,
            Consumer<List<Transition>> ended) {
        this.services = services;
        this.components = components;
        this.installer = installer;
        this.history = history;
        this.settings = settings;
        this.ended = ended;
    }

    /** Ends the changes that were under way when the deployer last stopped. */
    void recover() throws IOException {
        for (Transition ending : history.unfinished()) {
            try {
                if (!probations.containsKey(ending.name())) {
                    finish(ending);
                }
            } catch (IOException | BundleException | RuntimeException e) {
                LOG.error("Could not finish this, and will try again at the next start: {}", ending.describe(), e);
            }
        }
    }

    /** Returns the bundle that is in charge under a name. */
    Optional<Bundle> running(String name) {
        return Optional.ofNullable(probations.get(name)).map(Probation::bundle).or(() -> installer.inCharge(name));
    }

    Set<String> namesOnProbation() {
        return Set.copyOf(probations.keySet());
    }

    Optional<Transition> onProbation(String name) {
        return Optional.ofNullable(probations.get(name)).map(Probation::change);
    }

    /** Takes a plan of one change, whose jars are kept. A failed start throws {@link IllegalArgumentException}. */
    String switchOver(Plan plan) throws IOException, BundleException {
        Transition change = plan.transitions().get(0);
        Optional<Bundle> running = plan.changes().get(0).running();
        boolean oneWay = plan.noWayBack().isPresent();
        DeployerSettings rules = settings.get();
        ProbationCheck check = new ProbationCheck(services, components, Baseline.before(plan, services.context()));
        // Once a one-way version has run at all, the old one may be unable to read the state.
        history.intend(change.with(
                now(), oneWay ? Outcome.COMMITTED : Outcome.ROLLED_BACK, "the switch stopped in mid-change"));
        Bundle next;
        try {
            next = installer.bringIn(change, running);
            check.awaitActivation(List.of(next), rules.activation());
            if (running.isPresent()) {
                installer.stop(running.get());
            }
        } catch (IOException | BundleException | RuntimeException | LinkageError e) {
            String why = "it did not start: " + (e instanceof BundleException ? e.getMessage() : e);
            throw new IllegalArgumentException(end(change, Outcome.ROLLED_BACK, why), e);
        }
        if (oneWay || rules.probation().isZero()) {
            return end(change, Outcome.COMMITTED, oneWay ? "one way" : "");
        }
        SwitchClock clock = services.clock();
        long endMillis = clock.elapsedMillis() + rules.probation().toMillis();
        probations.put(change.name(), new Probation(change, next, check, clock, endMillis));
        Transition watched =
                change.with(now(), Outcome.ON_PROBATION, rules.probation().toSeconds() + " s");
        history.note(watched);
        return watched.describe();
    }

    /** Rolls back what has turned unhealthy, and commits what has served its probation. */
    void review() throws IOException, BundleException {
        for (Probation probation : List.copyOf(probations.values())) {
            Optional<String> complaint =
                    probation.check().complaint(settings.get().toleratedFaults());
            if (complaint.isPresent()) {
                end(probation.change().by(""), Outcome.ROLLED_BACK, complaint.get());
            } else if (probation.clock().elapsedMillis() >= probation.endMillis()) {
                end(probation.change().by(""), Outcome.COMMITTED, "");
            }
        }
    }

    /** Commits a version on probation, to make way for the next change. */
    void supersede(String name) throws IOException, BundleException {
        Probation probation = probations.get(name);
        if (probation != null) {
            Transition ending = probation.change().by("").with(now(), Outcome.COMMITTED, Deployer.SUPERSEDED);
            history.intend(ending);
            installer.settle(ending);
            probations.remove(name);
            history.finish(ending);
        }
    }

    String end(Transition change, Outcome outcome, String why) throws IOException, BundleException {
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

    /** An orderly stop is no fault of a version on probation, so it stays. The next start completes that. */
    void close() throws IOException {
        for (Probation probation : probations.values()) {
            Optional<String> faults = probation.check().faults(settings.get().toleratedFaults());
            history.intend(probation
                    .change()
                    .by("")
                    .with(
                            now(),
                            faults.isPresent() ? Outcome.ROLLED_BACK : Outcome.COMMITTED,
                            faults.orElse(Deployer.ORDERLY_STOP)));
        }
    }

    private void finish(Transition ending) throws IOException, BundleException {
        installer.settle(ending);
        history.finish(ending);
        ended.accept(List.of(ending));
    }

    private Instant now() {
        return services.clock().now();
    }
}
