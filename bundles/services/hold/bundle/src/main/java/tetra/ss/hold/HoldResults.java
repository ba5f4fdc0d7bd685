package tetra.ss.hold;

import java.util.stream.Collectors;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.hold.api.Result;
import tetra.ss.hold.api.Result.Failure;
import tetra.ss.kit.Results;

/** HOLD's results, as the kit and the shell see them. */
enum HoldResults implements Results<Result> {
    INSTANCE;

    @Override
    public Result failure(FailureCause cause) {
        return switch (cause) {
            case NOT_AUTHORIZED -> Failure.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Failure.UNKNOWN_IDENTITY;
            case NOT_SUBSCRIBED -> Failure.NOT_SUBSCRIBED;
            default -> Failure.ANY_REASON;
        };
    }

    @Override
    public boolean isFailure(Result result) {
        return result instanceof Failure;
    }

    @Override
    public String describe(Shell shell, Result result) {
        if (result instanceof Result.Status status) {
            String calls = status.held().stream().map(id -> "call " + id).collect(Collectors.joining(", "));
            return "holds " + (calls.isEmpty() ? "no call" : calls) + "; may hold " + status.limit();
        }
        return result instanceof Result.Done done ? "done for call " + done.call() : shell.words((Failure) result);
    }
}
