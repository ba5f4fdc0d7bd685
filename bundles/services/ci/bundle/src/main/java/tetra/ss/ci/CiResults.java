package tetra.ss.ci;

import tetra.ss.api.operations.Shell;
import tetra.ss.ci.api.Result;
import tetra.ss.ci.api.Result.Profile;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.kit.Results;

/** CI's results, as the kit and the shell see them. */
enum CiResults implements Results<Result> {
    INSTANCE;

    @Override
    public Result failure(FailureCause cause) {
        return switch (cause) {
            case NOT_AUTHORIZED -> Result.Failure.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Result.Failure.UNKNOWN_IDENTITY;
            case NOT_SUBSCRIBED -> Result.Failure.NOT_SUBSCRIBED;
            default -> Result.Failure.ANY_REASON;
        };
    }

    @Override
    public boolean isFailure(Result result) {
        return result instanceof Result.Failure;
    }

    @Override
    public String describe(Shell shell, Result result) {
        return result instanceof Profile profile ? Setting.describe(profile) : shell.words((Result.Failure) result);
    }
}
