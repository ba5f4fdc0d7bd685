package tetra.ss.cw;

import tetra.ss.api.operations.Shell;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.cw.api.Result;
import tetra.ss.kit.Results;

/** CW's results, as the kit and the shell see them. */
enum CwResults implements Results<Result> {
    INSTANCE;

    @Override
    public Result failure(FailureCause cause) {
        return switch (cause) {
            case NOT_AUTHORIZED -> Result.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Result.UNKNOWN_IDENTITY;
            case NOT_SUBSCRIBED -> Result.NOT_SUBSCRIBED;
            default -> Result.ANY_REASON;
        };
    }

    @Override
    public boolean isFailure(Result result) {
        return result.isFailure();
    }

    @Override
    public String describe(Shell shell, Result result) {
        return shell.words(result);
    }
}
