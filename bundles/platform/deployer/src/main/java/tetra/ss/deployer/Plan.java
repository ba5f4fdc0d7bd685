package tetra.ss.deployer;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.osgi.framework.Bundle;
import tetra.ss.deployer.disk.BundleJar;
import tetra.ss.deployer.disk.Transition;
import tetra.ss.deployer.swap.HandoverNotice;

/**
 * A deployment that has passed its checks.
 *
 * @param refreshed the bundles that stay as they are, but must stop and be wired anew
 * @param noWayBack why it could not be rolled back, if it could not
 * @param installedTwice whether something other than the deployer has left two versions of one of the bundles active
 */
record Plan(List<Change> changes, List<Bundle> refreshed, Optional<String> noWayBack, boolean installedTwice) {
    /** One bundle's part. With no jar, the bundle is removed. */
    record Change(Transition transition, Optional<Bundle> running, Optional<BundleJar> jar) {}

    /** Tells whether it needs a step. Otherwise it is one bundle, which can be installed beside its old version. */
    boolean needsStep() {
        Change first = changes.get(0);
        return changes.size() > 1
                || !refreshed.isEmpty()
                || first.jar().isEmpty()
                || installedTwice
                || first.transition().isOf("deployer")
                || first.transition().name().equals(HandoverNotice.BUNDLE);
    }

    List<Transition> transitions() {
        return changes.stream().map(Change::transition).toList();
    }

    String describeDryRun(List<String> rest) {
        List<String> lines = new ArrayList<>();
        lines.add((changes.size() == 1 ? transitions().get(0).subject() : "the step of " + changes.size() + " bundles")
                + " passes every check; nothing was changed");
        if (needsStep()) {
            lines.addAll(describe(transitions(), DeploymentChecks.namesOf(refreshed)));
        }
        lines.addAll(rest);
        noWayBack.ifPresent(why -> lines.add("  it could not be rolled back: " + why));
        return String.join("\n", lines);
    }

    /** Says what a step does, one bundle to a line. */
    static List<String> describe(List<Transition> changes, List<String> refreshed) {
        List<String> lines = new ArrayList<>();
        for (Transition change : changes) {
            String verb = !change.from().exists() ? "install " : change.to().exists() ? "replace " : "remove ";
            lines.add("  " + verb + change.subject());
        }
        refreshed.forEach(name -> lines.add("  refresh " + name));
        return lines;
    }
}
