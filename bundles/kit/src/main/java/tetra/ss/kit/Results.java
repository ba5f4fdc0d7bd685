package tetra.ss.kit;

import tetra.ss.api.operations.Shell;
import tetra.ss.codec.ss.FailureCause;

/**
 * What the kit needs to know of a service's result for one party.
 *
 * @param <R> the result, which is a success or a failure
 */
public interface Results<R> {
    /** Returns the service's form of a failure that all services share (EN 300 392-9, table 23). */
    R failure(FailureCause cause);

    boolean isFailure(R result);

    /** Puts a result into the words of a shell command's answer. */
    String describe(Shell shell, R result);
}
