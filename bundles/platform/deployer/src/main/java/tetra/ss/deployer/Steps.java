package tetra.ss.deployer;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.deployer.disk.DeploymentHistory;
import tetra.ss.deployer.disk.Transition;
import tetra.ss.deployer.disk.Transition.Outcome;
import tetra.ss.deployer.swap.StepFile;
import tetra.ss.deployer.swap.StepFile.Member;
import tetra.ss.deployer.swap.StepFile.State;

/**
 * Changes a set of bundles as one step. The deployer may be among them, so a {@link RunnerBundle} does the swap, and
 * all that the next deployer needs is in its {@link StepFile}. At most one step is open. Not thread-safe.
 */
final class Steps {
    private static final String CHANGES = "changes";
    private static final String REFRESHED = "refreshed";
    private static final String OWED = "owed";
    private static final String OWED_BY_ALL = "owedByAll";
    private static final String HEALTHY = "healthy";
    private static final String HOME = "home";
    private static final String ENDED_BY = "endedBy";

    /** Ends a probation that has shown a fault. */
    interface FaultHandler {
        void handle(String complaint) throws IOException, BundleException;
    }

    private record Probation(ProbationCheck check, SwitchClock clock, long endMillis) {}

    private record Open(RunnerBundle runner, StepFile file) {
        List<Transition> changes() {
            return file.get(CHANGES).stream()
                    .flatMap(line -> Transition.parse(line).stream())
                    .toList();
        }
    }

    private final BundleContext context;
    private final ServiceLookup services;
    private final ServiceComponentRuntime components;
    private final DeploymentHistory history;
    private final Supplier<DeployerSettings> settings;
    private final Consumer<List<Transition>> ended;
    private @Nullable Probation probation;
    private volatile Optional<String> stuck = Optional.empty();

    /** @param ended is told of each step that has ended and is in the history */
    Steps(
            ServiceLookup services,
            ServiceComponentRuntime components,
            DeploymentHistory history,
            Supplier<DeployerSettings> settings,
            Consumer<List<Transition>> ended) {
        this.services = services;
        this.components = components;
        this.history = history;
        this.settings = settings;
        this.ended = ended;
        context = services.context();
    }

    /** Returns the home in which an open step's jars and history are. */
    static Optional<Path> homeOfOpenStep(BundleContext context) throws IOException {
        return open(context).map(step -> Path.of(step.file().get(HOME).get(0)));
    }

    static String title(List<Transition> changes) {
        Transition first = changes.get(0);
        return Transition.words(first.kind()) + " step " + first.step() + ", "
                + (changes.size() == 1 ? first.subject() : changes.size() + " bundles");
    }

    /** Returns the changes of the open step, or none. */
    List<Transition> openChanges() throws IOException {
        return open(context).map(Open::changes).orElse(List.of());
    }

    boolean isOnProbation() {
        return probation != null;
    }

    /** Returns why the open step could not be rolled back. Thread-safe. */
    Optional<String> stuck() {
        return stuck;
    }

    /** Starts the swap. Its result completes once a deployer has the step on probation, or fails after the rollback. */
    CompletableFuture<String> begin(Plan plan, List<Member> members, Path home) throws IOException, BundleException {
        int number = history.nextStep();
        Baseline baseline = Baseline.before(plan, context);
        Set<String> running = new TreeSet<>(DeploymentChecks.namesOf(
                plan.refreshed().stream().filter(Steps::isActive).toList()));
        for (Plan.Change change : plan.changes()) {
            // What the operator has stopped stays stopped.
            if (change.running().map(Steps::isActive).orElse(true)) {
                running.add(change.transition().name());
            }
        }
        RunnerBundle runner = RunnerBundle.install(context);
        StepFile file = StepFile.plan(
                runner.bundle(),
                members,
                running,
                settings.get().activation(),
                plan.noWayBack().isPresent());
        file.put(
                CHANGES,
                plan.transitions().stream()
                        .map(change -> change.inStep(number).format())
                        .toList());
        file.put(REFRESHED, DeploymentChecks.namesOf(plan.refreshed()));
        file.put(OWED, baseline.owed());
        file.put(OWED_BY_ALL, baseline.owedByAll());
        file.put(HEALTHY, baseline.healthy());
        file.put(HOME, List.of(home.toString()));
        file.moveTo(State.SWAPPING, "", context);
        return runner.run();
    }

    /** Answers the runner after a swap. It throws if the new bundles do not serve. */
    String afterSwap() throws IOException, BundleException {
        Open step = open(context).orElseThrow();
        if (step.file().hasEnded()) {
            return finish(step);
        }
        StepFile file = step.file();
        DeployerSettings rules = settings.get();
        ProbationCheck check = new ProbationCheck(
                services,
                components,
                new Baseline(
                        Set.copyOf(file.get(OWED)), Set.copyOf(file.get(OWED_BY_ALL)), Set.copyOf(file.get(HEALTHY))));
        check.awaitActivation(
                Stream.of(context.getBundles())
                        .filter(bundle -> file.running().contains(bundle.getSymbolicName()))
                        .toList(),
                rules.activation());
        String bundles = "\n" + String.join("\n", Plan.describe(step.changes(), file.get(REFRESHED)));
        if (file.isOneWay() || rules.probation().isZero()) {
            return commit(
                            file.isOneWay() ? "one way" : "",
                            step.changes().get(0).person())
                    + bundles;
        }
        String length = rules.probation().toSeconds() + " s";
        List<Transition> watched = changesAs(step, Outcome.ON_PROBATION, length);
        history.note(watched);
        file.moveTo(State.ON_PROBATION, length, context);
        SwitchClock clock = services.clock();
        probation = new Probation(
                check, clock, clock.elapsedMillis() + rules.probation().toMillis());
        return title(watched) + ": " + watched.get(0).standing() + bundles;
    }

    /** Ends the probation if it is due, and takes up a step that a crash or an earlier deployer has left. */
    void review(FaultHandler faulty) throws IOException, BundleException {
        Probation watched = probation;
        if (watched != null) {
            Optional<String> complaint =
                    watched.check().complaint(settings.get().toleratedFaults());
            if (complaint.isPresent()) {
                faulty.handle(complaint.get());
            } else if (watched.clock().elapsedMillis() >= watched.endMillis()) {
                commit("", "");
            }
            return;
        }
        Optional<RunnerBundle> runner = RunnerBundle.find(context);
        if (runner.isEmpty()) {
            return;
        }
        // Asked first, since a runner at work may still write the file.
        boolean idle = runner.get().isIdle();
        Optional<Open> step = open(context);
        if (step.isEmpty()) {
            runner.get().bundle().uninstall();
        } else if (idle) {
            StepFile file = step.get().file();
            switch (file.state()) {
                case COMMITTED, ROLLED_BACK -> finish(step.get());
                case STUCK ->
                    stuck = Optional.of(title(step.get().changes()) + " could not be rolled back: " + file.note());
                case UNDOING -> undo(file.note(), "");
                case SWAPPING, ON_PROBATION -> undo("the deployer lost track of it", "");
            }
        }
    }

    String commit(String why, String person) throws IOException, BundleException {
        Open step = open(context).orElseThrow();
        step.file().put(ENDED_BY, List.of(person));
        step.file().moveTo(State.COMMITTED, why, context);
        probation = null;
        return finish(step);
    }

    CompletableFuture<String> undo(String why, String person) throws IOException, BundleException {
        Open step = open(context).orElseThrow();
        probation = null;
        stuck = Optional.empty();
        step.file().put(ENDED_BY, List.of(person));
        try {
            step.file().moveTo(State.UNDOING, why, context);
        } catch (IOException expected) {
            // A full disk must not keep a bad version in charge, and the runner undoes a step on probation too.
        }
        return step.runner().run();
    }

    /** An orderly stop is no fault of a step on probation, so it stays. The next start completes that. */
    void close() throws IOException {
        Probation watched = probation;
        if (watched != null) {
            Optional<String> faults = watched.check().faults(settings.get().toleratedFaults());
            open(context)
                    .orElseThrow()
                    .file()
                    .moveTo(
                            faults.isPresent() ? State.UNDOING : State.COMMITTED,
                            faults.orElse(Deployer.ORDERLY_STOP),
                            context);
        }
    }

    private String finish(Open step) throws IOException, BundleException {
        Outcome outcome = step.file().state() == State.COMMITTED ? Outcome.COMMITTED : Outcome.ROLLED_BACK;
        String person = String.join("", step.file().get(ENDED_BY));
        List<Transition> endings = changesAs(step, outcome, step.file().note()).stream()
                .map(change -> change.by(person))
                .toList();
        // A crash before the runner is gone makes the next deployer come here again.
        if (history.step(endings.get(0).step(), outcome).isEmpty()) {
            history.note(endings);
        }
        step.runner().bundle().uninstall();
        ended.accept(endings);
        return title(endings) + ": " + endings.get(0).standing();
    }

    private List<Transition> changesAs(Open step, Outcome outcome, String note) {
        Instant now = services.clock().now();
        return step.changes().stream()
                .map(change -> change.with(now, outcome, note))
                .toList();
    }

    private static Optional<Open> open(BundleContext context) throws IOException {
        Optional<RunnerBundle> runner = RunnerBundle.find(context);
        return runner.isEmpty()
                ? Optional.empty()
                : StepFile.read(runner.get().bundle()).map(file -> new Open(runner.get(), file));
    }

    private static boolean isActive(Bundle bundle) {
        return bundle.getState() == Bundle.ACTIVE;
    }
}
