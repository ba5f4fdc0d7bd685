package tetra.ss.deployer;

import java.util.Map;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import tetra.ss.api.operations.Health;

/** A warning from when the deployer rolls a version back by itself, until the next change. */
final class DeployerHealth implements HealthCheck {
    static final Map<String, String> PROPERTIES =
            Map.of(HealthCheck.NAME, Health.TAG + " deployments", HealthCheck.TAGS, Health.TAG);

    private final Deployer deployer;

    DeployerHealth(Deployer deployer) {
        this.deployer = deployer;
    }

    @Override
    public Result execute() {
        return deployer.lastSetback()
                .map(change -> new Result(
                        Result.Status.WARN, change.describe() + ". The earlier version runs; deploy a corrected one."))
                .orElseGet(() -> new Result(Result.Status.OK, "the last change did not fail"));
    }
}
