package tetra.ss.deployer;

import java.util.List;
import java.util.Optional;
import org.osgi.framework.Bundle;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;
import tetra.ss.api.operations.Undeployment;

/**
 * What the deployer uses of the contracts that release 0.1.0 lacks. It must run there too, because it is the first
 * bundle of an upgrade. So only this class, {@link CheckedSettings} and {@link TrailWriter} may name a newer type.
 */
final class NewerContracts {
    static final boolean PRESENT = exists("tetra.ss.api.operations.ProblemSource");

    private NewerContracts() {}

    /** Returns who is acting on this thread, or empty. */
    static String person() {
        return PRESENT ? Acting.current().map(now -> now.person().toString()).orElse("") : "";
    }

    /** Tells core that a service will not come back, until the result is run. */
    static Runnable announceUndeployment(ServiceLookup services, Bundle bundle) {
        return PRESENT
                ? services.context().registerService(Undeployment.class, bundle::getBundleId, null)::unregister
                : () -> {};
    }

    static Optional<String> criticalProblem(ServiceLookup services, Bundle bundle) {
        return !PRESENT
                ? Optional.empty()
                : services.ask(bundle, ProblemSource.class, NewerContracts::problemsOf).stream()
                        .flatMap(List::stream)
                        .filter(problem -> problem.severity() == Problem.Severity.CRITICAL)
                        .map(Problem::cause)
                        .findFirst();
    }

    private static List<Problem> problemsOf(ProblemSource source) {
        try {
            return List.copyOf(source.problems());
        } catch (RuntimeException | LinkageError e) {
            return List.of(Problem.critical("it threw " + e.getClass().getName(), "Roll it back"));
        }
    }

    private static boolean exists(String type) {
        try {
            Class.forName(type);
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }
}
