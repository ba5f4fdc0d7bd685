package tetra.ss.deployer;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import tetra.ss.codec.text.Printable;
import tetra.ss.deployer.Plan.Change;
import tetra.ss.deployer.disk.BundleJar;
import tetra.ss.deployer.disk.DeploymentHistory;
import tetra.ss.deployer.disk.JarArchive;
import tetra.ss.deployer.disk.Release;
import tetra.ss.deployer.disk.Transition;
import tetra.ss.deployer.disk.Transition.Kind;
import tetra.ss.deployer.disk.Transition.Outcome;

/** Works out what a deployment changes, and checks it. It touches nothing that runs, and refuses with {@link IllegalArgumentException}. */
final class Planner {
    private final ServiceLookup services;
    private final Installer installer;
    private final JarArchive archive;
    private final DeploymentHistory history;
    private final DeploymentChecks checks;
    private final TrialResolution trial;
    private final Function<String, Optional<Bundle>> running;

    /** @param running gives the bundle that is in charge under a name */
    Planner(
            BundleContext context,
            Installer installer,
            JarArchive archive,
            DeploymentHistory history,
            Function<String, Optional<Bundle>> running) {
        this.installer = installer;
        this.archive = archive;
        this.history = history;
        this.running = running;
        services = new ServiceLookup(context);
        checks = new DeploymentChecks(context);
        trial = new TrialResolution(context);
    }

    /** Returns a change that has not begun. */
    Transition transition(Kind kind, String name, Optional<Bundle> from, Release to) throws IOException {
        return new Transition(
                services.clock().now(),
                kind,
                name,
                installer.releaseOf(from),
                to,
                installer.startLevelFor(from),
                Outcome.ON_PROBATION,
                "",
                0,
                NewerContracts.person());
    }

    /** Returns the changes that the chosen jars make. A bundle that is installed twice changes in any case. */
    List<Change> changesOf(ReleaseSelection selection) throws IOException {
        List<Change> changes = new ArrayList<>();
        for (BundleJar jar : selection.chosen().values()) {
            Change change = change(Kind.DEPLOY, jar.name(), Optional.of(jar));
            if (!change.transition().from().equals(jar.release()) || activeVersions(jar.name()) > 1) {
                changes.add(change);
            }
        }
        return changes;
    }

    /** Returns the changes that undo a bundle's last committed one, with the rest of its step. */
    List<Change> reverse(String name) throws IOException {
        Transition origin = history.origin(name, installer.releaseOf(running.apply(name)))
                .filter(past -> past.from().exists() || past.step() != 0)
                .orElseThrow(() -> new IllegalArgumentException("the history has no earlier version of " + name));
        List<Transition> committed =
                origin.step() == 0 ? List.of(origin) : history.step(origin.step(), Outcome.COMMITTED);
        List<Change> changes = new ArrayList<>();
        for (Transition past : committed) {
            Change change = change(
                    Kind.ROLLBACK,
                    past.name(),
                    Optional.of(past.from()).filter(Release::exists).map(archive::get));
            if (change.transition().from().equals(past.to())) {
                changes.add(change);
            } else if (!change.transition().from().equals(past.from())) {
                throw new IllegalArgumentException(
                        past.name() + " has changed since step " + past.step() + "; roll that change back first");
            }
        }
        return changes;
    }

    /** Checks a deployment, and adds those of the release's other bundles that it cannot resolve without. */
    Plan check(List<Change> changes, ReleaseSelection selection) throws IOException, BundleException {
        TrialResolution.Result resolved = resolve(changes, selection.spares());
        for (String needed : resolved.needed()) {
            selection.take(needed);
        }
        return plan(resolved.needed().isEmpty() ? changes : changesOf(selection), resolved);
    }

    Plan check(List<Change> changes) throws IOException, BundleException {
        return plan(changes, resolve(changes, Map.of()));
    }

    /** Returns why the versions before an open step could not work with what has been stored since, if they could not. */
    Optional<String> whyNotUndo(List<Transition> open) {
        for (Transition change : open) {
            Optional<Bundle> bundle = running.apply(change.name());
            if (bundle.isEmpty() || !change.from().exists()) {
                continue;
            }
            String known;
            try {
                known = archive.get(change.from())
                        .header(Constants.PROVIDE_CAPABILITY)
                        .orElse("");
            } catch (IllegalArgumentException lostJar) {
                // The runner reports that.
                continue;
            }
            for (String owner : DeclaredFormats.declaredBy(bundle.get()).keySet()) {
                Optional<String> why = DeclaredFormats.isDeclaredIn(known, owner)
                        ? Optional.empty()
                        : checks.whyNotIgnorable(change.name(), change.from(), owner);
                if (why.isPresent()) {
                    return why;
                }
            }
        }
        return Optional.empty();
    }

    /** Returns a bundle of the last step that has not been rolled back. */
    String memberOfLastStep() throws IOException {
        for (int number = history.nextStep() - 1; number > 0; number--) {
            List<Transition> step = history.step(number, Outcome.COMMITTED);
            for (Transition past : step) {
                if (history.origin(past.name(), installer.releaseOf(running.apply(past.name())))
                        .equals(Optional.of(past))) {
                    return past.name();
                }
            }
        }
        throw new IllegalArgumentException("the history has no step that can be rolled back");
    }

    /** Lets {@code tpi} stand for {@code tetra.ss.tpi}. */
    String fullName(String given) {
        return Stream.of(given, ReleaseSelection.OURS + given)
                .filter(name -> !installer.named(name).isEmpty()
                        || history.history().stream()
                                .anyMatch(past ->
                                        past.name().equals(name) && past.from().exists()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no bundle " + Printable.excerpt(given)));
    }

    private Change change(Kind kind, String name, Optional<BundleJar> jar) throws IOException {
        Optional<Bundle> from = running.apply(name);
        return new Change(
                transition(kind, name, from, jar.map(BundleJar::release).orElse(Release.NONE)), from, jar);
    }

    private TrialResolution.Result resolve(List<Change> changes, Map<String, Manifest> spares)
            throws IOException, BundleException {
        Map<String, Manifest> coming = new TreeMap<>();
        for (BundleJar jar :
                changes.stream().flatMap(change -> change.jar().stream()).toList()) {
            if (jar.header(Constants.FRAGMENT_HOST).isPresent()) {
                throw new IllegalArgumentException(jar.name() + " is a fragment, which the deployer does not take");
            }
            coming.put(jar.name(), jar.manifest());
        }
        List<Bundle> going = going(changes);
        return trial.run(coming, spares, going, checks.dependents(going));
    }

    private Plan plan(List<Change> changes, TrialResolution.Result resolved) {
        Set<String> noWayBack = new TreeSet<>();
        for (Change change : changes) {
            Transition transition = change.transition();
            checks.checkFormats(
                            transition, change.running(), resolved.formats().getOrDefault(transition.name(), Map.of()))
                    .ifPresent(noWayBack::add);
        }
        return new Plan(
                changes,
                checks.dependents(going(changes)),
                Optional.of(String.join("; ", noWayBack)).filter(why -> !why.isEmpty()),
                changes.stream()
                        .anyMatch(change -> activeVersions(change.transition().name()) > 1));
    }

    private List<Bundle> going(List<Change> changes) {
        return changes.stream()
                .flatMap(change -> installer.named(change.transition().name()).stream())
                .toList();
    }

    private long activeVersions(String name) {
        return installer.named(name).stream()
                .filter(bundle -> bundle.getState() == Bundle.ACTIVE)
                .count();
    }
}
