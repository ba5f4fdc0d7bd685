package tetra.ss.health;

import java.util.ArrayList;
import java.util.List;
import org.apache.felix.hc.api.Result;
import org.apache.felix.hc.api.ResultLog;

/** What one check has found so far. Not thread-safe. */
final class Findings {
    private final List<ResultLog.Entry> entries = new ArrayList<>();

    void ok(String fact) {
        entries.add(new ResultLog.Entry(Result.Status.OK, fact));
    }

    void add(Result.Status status, String problem, String remedy) {
        entries.add(new ResultLog.Entry(status, problem + ". " + remedy + "."));
    }

    Result result() {
        ResultLog log = new ResultLog();
        entries.stream().distinct().forEach(log::add);
        return new Result(log);
    }
}
