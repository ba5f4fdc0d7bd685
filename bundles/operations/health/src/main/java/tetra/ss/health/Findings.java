package tetra.ss.health;

import java.util.LinkedHashSet;
import java.util.Set;
import org.apache.felix.hc.api.Result;
import org.apache.felix.hc.api.ResultLog;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;

/** What one check has found so far. Not thread-safe. */
final class Findings {
    private record Finding(Result.Status status, String message) {}

    /** Several components of a bundle may find the same. */
    private final Set<Finding> found = new LinkedHashSet<>();

    void ok(String fact) {
        found.add(new Finding(Result.Status.OK, fact));
    }

    void add(Result.Status status, String problem, String remedy) {
        found.add(new Finding(status, sentence(problem) + " " + sentence(remedy)));
    }

    void addAll(ProblemSource source) {
        try {
            for (Problem problem : source.problems()) {
                boolean critical = problem.severity() == Problem.Severity.CRITICAL;
                add(critical ? Result.Status.CRITICAL : Result.Status.WARN, problem.cause(), problem.remedy());
            }
        } catch (RuntimeException | Error e) {
            // The message could name someone who is listened to.
            add(
                    Result.Status.CRITICAL,
                    "it threw " + e.getClass().getName() + " when asked for its problems",
                    "Restart the bundle; if it was lately upgraded, run ss:rollback");
        }
    }

    Result result() {
        ResultLog log = new ResultLog();
        found.forEach(finding -> log.add(new ResultLog.Entry(finding.status(), finding.message())));
        return new Result(log);
    }

    private static String sentence(String text) {
        return text.endsWith(".") ? text : text + ".";
    }
}
