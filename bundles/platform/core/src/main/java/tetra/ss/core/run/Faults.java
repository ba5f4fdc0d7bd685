package tetra.ss.core.run;

import java.util.concurrent.CompletionException;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.bits.DecodeException;

/** Turns whatever a stage failed with into a refusal. */
public final class Faults {
    private Faults() {}

    /** Strips the wrapper that stages put round a failure. */
    public static Throwable cause(Throwable fault) {
        return fault instanceof CompletionException && fault.getCause() != null ? fault.getCause() : fault;
    }

    /** Tells a refusal or bad input from a bug. */
    public static boolean isExpected(Throwable fault) {
        return cause(fault) instanceof RefusedException || cause(fault) instanceof DecodeException;
    }

    /** Returns the refusal for a failure in core's own code. */
    public static RefusedException ofCore(Throwable fault) {
        return new RefusedException(
                Refusal.FAILED, "core failed with " + fault.getClass().getName());
    }

    public static RefusedException asRefusal(Throwable fault) {
        Throwable cause = cause(fault);
        if (cause instanceof RefusedException refused) {
            return refused;
        }
        if (cause instanceof DecodeException bad) {
            return new RefusedException(Refusal.INVALID, String.valueOf(bad.getMessage()));
        }
        return new RefusedException(
                Refusal.FAILED, "the service failed with " + cause.getClass().getName());
    }
}
