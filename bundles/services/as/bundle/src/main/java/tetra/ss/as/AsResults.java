package tetra.ss.as;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import tetra.ss.api.operations.Shell;
import tetra.ss.as.api.Result;
import tetra.ss.as.shell.AsCommands;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.kit.Results;

/** AS's results, as the kit and the shell see them. */
enum AsResults implements Results<Result> {
    INSTANCE;

    /** {@link Result.Failure} has no cause for a request that is refused as a whole, since that fails the stage. */
    @Override
    public Result failure(FailureCause cause) {
        return switch (cause) {
            case NOT_AUTHORIZED -> Result.Failure.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Result.Failure.UNKNOWN_IDENTITY;
            case NOT_SUBSCRIBED -> Result.Failure.NOT_SUBSCRIBED;
            default -> Result.Failure.NOT_DEFINED;
        };
    }

    @Override
    public boolean isFailure(Result result) {
        return result instanceof Result.Failure;
    }

    @Override
    public String describe(Shell shell, Result result) {
        return AsCommands.describe(shell, result, "no areas", new AtomicInteger());
    }

    static Optional<FailureCause> causeOf(Result result) {
        return !(result instanceof Result.Failure failure)
                ? Optional.empty()
                : Optional.of(
                        switch (failure) {
                            case NOT_AUTHORIZED -> FailureCause.NOT_AUTHORIZED;
                            case UNKNOWN_IDENTITY -> FailureCause.UNKNOWN_IDENTITY;
                            case NOT_SUBSCRIBED -> FailureCause.NOT_SUBSCRIBED;
                            case NOT_DEFINED -> FailureCause.ANY_REASON;
                        });
    }
}
