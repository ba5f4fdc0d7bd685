package tetra.ss.deployer;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.deployer.Plan.Change;
import tetra.ss.deployer.disk.DeploymentHistory;
import tetra.ss.deployer.disk.JarArchive;
import tetra.ss.deployer.disk.JarSource;
import tetra.ss.deployer.disk.Release;
import tetra.ss.deployer.disk.Transition;
import tetra.ss.deployer.disk.Transition.Kind;
import tetra.ss.deployer.disk.Transition.Outcome;
import tetra.ss.deployer.karaf.FeaturePins;
import tetra.ss.deployer.swap.StepFile.Member;

/**
 * Check, start, switch over, probation, then commit or roll back. Thread-safe; one change runs at a time. A refusal or a
 * failed start throws {@link IllegalArgumentException} with a message for the operator. A step may stop this very
 * deployer, so its answer comes as a future, to be awaited outside the lock.
 */
final class Deployer {
    /** Stands for the last step, in place of a bundle's name. */
    static final String RELEASE = "release";

    static final String SUPERSEDED = "healthy until the next change";
    static final String ORDERLY_STOP = "healthy until an orderly stop";
    private static final Logger LOG = LoggerFactory.getLogger(Deployer.class);
    private static final String BY_OPERATOR = "by the operator";

    /** How to deploy. */
    enum Option {
        /** Only check. */
        DRY_RUN,
        /** Go on although the running version could not come back. There is then no probation. */
        ONE_WAY,
        /** Refuse what would refresh other bundles, or the deployer. */
        NO_STEP
    }

    private interface Check {
        Plan run() throws IOException, BundleException;
    }

    private interface Choice {
        void make(ReleaseSelection selection) throws IOException;
    }

    private final BundleContext context;
    private final ServiceLookup services;
    private final Supplier<DeployerSettings> settings;
    private final DeployerHealth health;
    private final DeploymentRecords records;
    private final JarArchive archive;
    private final DeploymentHistory history;
    private final Installer installer;
    private final SingleChanges singles;
    private final Steps steps;
    private final Planner planner;
    private final Optional<FeaturePins> pins;
    private Path home;
    private Path configuredHome;
    private boolean pinsDue = true;
    private boolean closed;

    Deployer(BundleContext context, ServiceComponentRuntime components, Supplier<DeployerSettings> settings)
            throws IOException {
        this.context = context;
        this.settings = settings;
        services = new ServiceLookup(context);
        records = new DeploymentRecords(entry -> NewerContracts.PRESENT && TrailWriter.write(services, entry));
        // A link on the way may not last.
        home = Files.createDirectories(
                        Steps.homeOfOpenStep(context).orElse(settings.get().home()))
                .toRealPath();
        configuredHome = home;
        archive = new JarArchive(home);
        history = new DeploymentHistory(home);
        installer = new Installer(context, archive, () -> settings.get().activation());
        singles = new SingleChanges(services, components, installer, history, settings, this::ended);
        steps = new Steps(services, components, history, settings, this::ended);
        planner = new Planner(context, installer, archive, history, singles::running);
        health = new DeployerHealth(context, steps::stuck);
        pins = FeaturePins.ifInKaraf(context, archive, singles::running);
    }

    DeployerHealth health() {
        return health;
    }

    DeploymentRecords records() {
        return records;
    }

    /** Ends the changes that were under way when the process last stopped. */
    synchronized void recover() throws IOException, BundleException {
        new TrialResolution(context).removeTrials();
        singles.recover();
        steps.review(this::failProbation);
    }

    /** @param added bundles that are wanted from a release although they are not installed */
    synchronized CompletableFuture<String> deploy(List<Path> files, Set<String> added, Set<Option> options)
            throws IOException, BundleException {
        String source = files.stream().map(Path::toString).collect(Collectors.joining(" "));
        return deploy(source, selection -> selection.choose(JarSource.of(files, archive), added), options);
    }

    /** Upgrades from a kar before Karaf installs it. The answer is empty if the kar upgrades nothing. */
    synchronized CompletableFuture<String> takeKar(Path folder) throws IOException, BundleException {
        Set<String> removed = history.survivors().entrySet().stream()
                .filter(last -> !last.getValue().exists())
                .map(last -> last.getKey())
                .collect(Collectors.toSet());
        try {
            return deploy(
                    folder.getFileName() + ".kar",
                    selection -> selection.chooseFromKar(JarSource.ofUnpackedKar(folder), removed),
                    Set.of());
        } catch (IllegalArgumentException e) {
            health.noteSetback(String.valueOf(e.getMessage()));
            throw e;
        }
    }

    synchronized CompletableFuture<String> rollBack(String given, Set<Option> options)
            throws IOException, BundleException {
        review();
        boolean dryRun = options.contains(Option.DRY_RUN);
        List<Transition> open = steps.openChanges();
        if ((steps.isOnProbation() || steps.stuck().isPresent()) && names(given, open)) {
            Optional<String> noWayBack = steps.isOnProbation() ? planner.whyNotUndo(open) : Optional.empty();
            if (noWayBack.isPresent()) {
                throw refusal(
                        planner.transition(Kind.ROLLBACK, given, Optional.empty(), Release.NONE),
                        options,
                        new IllegalArgumentException(noWayBack.get()));
            }
            return dryRun
                    ? completedFuture("it would roll back " + Steps.title(open))
                    : steps.undo(BY_OPERATOR, NewerContracts.person());
        }
        requireNoSwap();
        String name = given.equals(RELEASE) ? planner.memberOfLastStep() : planner.fullName(given);
        Optional<Transition> watched = singles.onProbation(name);
        if (watched.isPresent() && !given.equals(RELEASE)) {
            return completedFuture(
                    dryRun
                            ? "it would end the probation, and go back to "
                                    + watched.get().from().version()
                            : endByOperator(watched.get(), Outcome.ROLLED_BACK));
        }
        List<Change> changes = planner.reverse(name);
        return carryOut(given, changes, () -> planner.check(changes), List::of, options);
    }

    synchronized String undeploy(String given) throws IOException, BundleException {
        review();
        requireNoSwap();
        String name = planner.fullName(given);
        Bundle bundle =
                singles.running(name).orElseThrow(() -> new IllegalArgumentException(name + " is not installed"));
        Transition change = planner.transition(Kind.UNDEPLOY, name, Optional.of(bundle), Release.NONE);
        try {
            new DeploymentChecks(context).checkDispensable(bundle);
        } catch (IllegalArgumentException e) {
            throw refusal(change, Set.of(), e);
        }
        makeWayFor(Set.of(name));
        archive.keep(bundle);
        Runnable withdraw = NewerContracts.announceUndeployment(services, bundle);
        try {
            return singles.end(change, Outcome.COMMITTED, "");
        } finally {
            withdraw.run();
            tellKaraf();
        }
    }

    /** Ends a probation early. */
    synchronized String commit(String given) throws IOException, BundleException {
        review();
        if (steps.isOnProbation() && names(given, steps.openChanges())) {
            return steps.commit(BY_OPERATOR, NewerContracts.person());
        }
        String name = given.equals(RELEASE) ? given : planner.fullName(given);
        return endByOperator(
                singles.onProbation(name)
                        .orElseThrow(() -> new IllegalArgumentException(name + " is not on probation; see ss:history")),
                Outcome.COMMITTED);
    }

    synchronized List<Transition> history() throws IOException, BundleException {
        review();
        return history.history();
    }

    /** Answers the runner of a step. */
    synchronized String afterSwap() throws IOException, BundleException {
        String said = steps.afterSwap();
        tellKaraf();
        return said;
    }

    /** Rolls back what has turned unhealthy, and commits what has served its probation. */
    synchronized void review() throws IOException, BundleException {
        if (!isRunning()) {
            throw new IllegalStateException("the deployer is stopping");
        }
        singles.review();
        steps.review(this::failProbation);
    }

    /** A faulty step stays if the earlier versions could not work with what has been stored since it began. */
    private void failProbation(String complaint) throws IOException, BundleException {
        Optional<String> noWayBack = planner.whyNotUndo(steps.openChanges());
        if (noWayBack.isPresent()) {
            health.noteSetback(steps.commit("despite a fault (" + complaint + "), since " + noWayBack.get(), ""));
        } else {
            steps.undo(complaint, "");
        }
    }

    /** Moves the history and the jars to where the settings now say. An open step's runner still needs the old place. */
    synchronized void followHome() throws IOException {
        Path wanted = settings.get().home();
        if (!wanted.equals(configuredHome) && steps.openChanges().isEmpty()) {
            Path real = Files.createDirectories(wanted).toRealPath();
            archive.moveTo(real, history);
            home = real;
            configuredHome = wanted;
            singles.recover();
        }
    }

    /** Brings Karaf's pins up to date, if they may be stale. */
    synchronized void pin(boolean due) throws IOException {
        pinsDue |= due;
        if (pinsDue
                && pins.isPresent()
                && (steps.isOnProbation() || steps.openChanges().isEmpty())) {
            pinsDue = !pins.get().update(history.survivors());
        }
    }

    synchronized boolean isRunning() {
        return !closed && context.getBundle(0).getState() != Bundle.STOPPING;
    }

    synchronized void close() throws IOException {
        closed = true;
        steps.close();
        singles.close();
    }

    private CompletableFuture<String> deploy(String source, Choice choice, Set<Option> options)
            throws IOException, BundleException {
        review();
        requireNoSwap();
        try {
            ReleaseSelection selection;
            List<Change> changes;
            try {
                selection =
                        new ReleaseSelection(archive, installer, settings.get().trustedCertificates());
                choice.make(selection);
                changes = planner.changesOf(selection);
            } catch (IllegalArgumentException e) {
                throw refusal(planner.transition(Kind.DEPLOY, source, Optional.empty(), Release.NONE), options, e);
            }
            return changes.isEmpty()
                    ? completedFuture(selection.describeNoChange())
                    : carryOut(
                            source, changes, () -> planner.check(changes, selection), selection::describeRest, options);
        } finally {
            archive.clearStaged();
        }
    }

    private CompletableFuture<String> carryOut(
            String source, List<Change> changes, Check check, Supplier<List<String>> rest, Set<Option> options)
            throws IOException, BundleException {
        Transition first = changes.get(0).transition();
        Plan plan;
        try {
            plan = check.run();
            if (plan.noWayBack().isPresent() && !options.contains(Option.ONE_WAY)) {
                throw new IllegalArgumentException(
                        "it could not be rolled back: " + plan.noWayBack().get() + ". Add one-way to go on regardless");
            }
            if (plan.needsStep() && options.contains(Option.NO_STEP)) {
                throw new IllegalArgumentException("it needs a step of its own; try ss:deploy with dry-run");
            }
        } catch (IllegalArgumentException e) {
            throw refusal(
                    changes.size() == 1
                            ? first
                            : planner.transition(first.kind(), source, Optional.empty(), Release.NONE),
                    options,
                    e);
        }
        if (options.contains(Option.DRY_RUN)) {
            return completedFuture(plan.describeDryRun(rest.get()));
        }
        List<Member> members = keepJars(plan);
        if (plan.needsStep()) {
            makeWayFor(singles.namesOnProbation());
            return steps.begin(plan, members, home);
        }
        makeWayFor(Set.of(first.name()));
        health.expectOverlap(first.name());
        try {
            return completedFuture(singles.switchOver(plan));
        } finally {
            health.expectOverlap("");
            tellKaraf();
        }
    }

    private List<Member> keepJars(Plan plan) throws IOException {
        archive.retain(history.needed(steps.openChanges()));
        List<Member> members = new ArrayList<>();
        for (Change change : plan.changes()) {
            members.add(new Member(
                    change.transition().name(),
                    change.running().isPresent()
                            ? Optional.of(archive.keep(change.running().get()))
                            : Optional.empty(),
                    change.jar().isPresent()
                            ? Optional.of(archive.keep(change.jar().get()))
                            : Optional.empty(),
                    change.transition().startLevel()));
        }
        return members;
    }

    /** Commits what is healthy so far. A step always goes, since it could not be rolled back from under a later change. */
    private void makeWayFor(Set<String> names) throws IOException, BundleException {
        pins.ifPresent(FeaturePins::noteLocations);
        if (steps.isOnProbation()) {
            steps.commit(SUPERSEDED, "");
        }
        for (String name : names) {
            singles.supersede(name);
        }
    }

    private String endByOperator(Transition change, Outcome outcome) throws IOException, BundleException {
        String said = singles.end(change.by(NewerContracts.person()), outcome, BY_OPERATOR);
        tellKaraf();
        return said;
    }

    private void ended(List<Transition> changes) {
        Transition first = changes.get(0);
        String said = first.step() == 0 ? first.describe() : Steps.title(changes) + ": " + first.standing();
        boolean setback =
                first.outcome() == Outcome.ROLLED_BACK && !first.note().equals(BY_OPERATOR);
        health.noteSetback(setback ? said : "");
        if (setback && first.person().isEmpty()) {
            records.add(DeploymentRecords.Stage.DONE, said, "");
        }
        pinsDue = true;
        if (first.outcome() == Outcome.ROLLED_BACK) {
            LOG.warn("{}", said);
        } else {
            LOG.info("{}", said);
        }
    }

    /** The change itself stands if this fails. The timer then tries again, and shows the failure in health. */
    private void tellKaraf() {
        try {
            pin(true);
        } catch (IOException | RuntimeException | LinkageError e) {
            LOG.error("Karaf has not been told of the change", e);
        }
    }

    private void requireNoSwap() throws IOException {
        List<Transition> open = steps.openChanges();
        if (!open.isEmpty() && !steps.isOnProbation()) {
            throw new IllegalArgumentException(steps.stuck()
                    .map(why -> why + ". Try ss:rollback release")
                    .orElse(Steps.title(open) + " is under way"));
        }
    }

    private IllegalArgumentException refusal(Transition change, Set<Option> options, IllegalArgumentException why)
            throws IOException {
        Transition refused = change.with(services.clock().now(), Outcome.REFUSED, String.valueOf(why.getMessage()));
        if (!options.contains(Option.DRY_RUN)) {
            history.note(refused);
        }
        return new IllegalArgumentException(refused.describe(), why);
    }

    private static boolean names(String given, List<Transition> step) {
        return given.equals(RELEASE) || step.stream().anyMatch(change -> change.isOf(given));
    }
}
