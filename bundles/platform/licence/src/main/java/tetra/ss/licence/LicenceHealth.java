package tetra.ss.licence;

import java.time.LocalDate;
import java.util.Map;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.apache.felix.hc.api.ResultLog;

/** Critical with no licence in force; a warning from 30 days before one ends, and for a file that is refused. */
public final class LicenceHealth implements HealthCheck {
    static final Map<String, String> PROPERTIES =
            Map.of(HealthCheck.NAME, "tetra-ss licences", HealthCheck.TAGS, "tetra-ss");

    private final Licences licences;

    LicenceHealth(Licences licences) {
        this.licences = licences;
    }

    @Override
    public Result execute() {
        InstalledLicences installed = licences.installed();
        LocalDate today = licences.today();
        int inForce = installed.inForce(today).size();
        ResultLog log = new ResultLog();
        log.add(
                inForce == 0
                        ? new ResultLog.Entry(Result.Status.CRITICAL, "no licence is in force")
                        : new ResultLog.Entry(Result.Status.OK, "licences in force: " + inForce));
        installed.warnings(today).forEach(line -> log.add(new ResultLog.Entry(Result.Status.WARN, line)));
        if (log.getAggregateStatus() != Result.Status.OK) {
            log.add(new ResultLog.Entry(
                    Result.Status.OK,
                    "Add a current licence with ss:licence add, and remove the files that are of no use."));
        }
        return new Result(log);
    }
}
