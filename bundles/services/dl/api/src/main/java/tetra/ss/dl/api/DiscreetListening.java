package tetra.ss.dl.api;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * Watches users and groups, and monitors their calls, on behalf of a user, exactly as that user's PDUs would.
 *
 * <p>Thread-safe. One user's calls take effect in order. A watch is durable, and on record, before its stage completes.
 * A user sees and changes only the watches that they set or monitor. A stage fails with {@link RefusedException} where the request is
 * refused as a whole. Calls are named by {@link MonitoredCall#id}.
 */
@ProviderType
public interface DiscreetListening {
    /** What a monitor needs over a user or group to watch them and hear their calls. */
    Permission LISTEN = new Permission("dl.listen");

    /** What a monitor needs over the watched party to break into a call. */
    Permission INTRUDE = new Permission("dl.intrude");

    /** What a monitor needs over the watched party to release a call. */
    Permission FORCE_RELEASE = new Permission("dl.force-release");

    /** A monitor's answer to being told of a call. */
    enum Answer {
        ACCEPT,
        /** Not now: the call stays open to {@link DiscreetListening#monitor}. */
        NO,
        /** Nothing more is heard of that call. */
        NEVER
    }

    /**
     * Watches parties, adding the kinds of call to those watched already and replacing the options. The monitor is
     * told of calls that are in progress too.
     *
     * @return one result for each party, in order
     */
    CompletionStage<List<WatchResult>> activate(Requester monitor, List<Tsi> parties, Watch watch);

    /**
     * Stops watching these kinds of call, and ends the monitoring of them at once. It needs no licence.
     *
     * @return one result for each party, in order
     */
    CompletionStage<List<WatchResult>> deactivate(Requester monitor, List<Tsi> parties, Set<Traffic> traffic);

    /**
     * Looks up watches.
     *
     * @return one result for each party, in order
     */
    CompletionStage<List<WatchResult>> interrogate(Requester monitor, List<Tsi> parties);

    /**
     * Watches parties as {@link #activate} does, with all parameters. Where the monitor is someone else, both need
     * {@link #LISTEN} over a party, and its watch ends when either loses it. The monitor's other watches stay as they are.
     */
    default CompletionStage<List<ActivationResult>> activateFor(Requester user, List<Tsi> parties, Activation asked) {
        return unsupported();
    }

    /** Ends the watches that a user has set for a monitor. A monitor ends all of theirs, whoever set them. */
    default CompletionStage<List<ActivationResult>> deactivateFor(
            Requester user, Tsi monitor, List<Tsi> parties, Set<Traffic> traffic) {
        return unsupported();
    }

    /** Looks up the watches that a user has set for a monitor. A monitor gets their own, or else one set for them. */
    default CompletionStage<List<ActivationResult>> interrogateFor(Requester user, Tsi monitor, List<Tsi> parties) {
        return unsupported();
    }

    /** Returns the calls that are open to a monitor, oldest first. */
    CompletionStage<List<MonitoredCall>> calls(Requester monitor);

    /** Answers {@link Indication.Kind#INFORM}. */
    CompletionStage<Outcome> answer(Requester monitor, long call, Answer answer);

    /** Joins a call, or joins it again. The stage completes once the monitor is attached. */
    CompletionStage<Outcome> monitor(Requester monitor, long call);

    /** Leaves a call for now. It needs no licence. */
    CompletionStage<Outcome> leave(Requester monitor, long call);

    /** Leaves a call permanently. It needs no licence. */
    CompletionStage<Outcome> release(Requester monitor, long call);

    /** Breaks into a call that the monitor is hearing. Its parties notice. */
    CompletionStage<Outcome> intrude(Requester monitor, long call);

    /** Releases a call for everyone in it, unless it is an emergency call. */
    CompletionStage<Outcome> forceRelease(Requester monitor, long call);

    private static <T> CompletionStage<T> unsupported() {
        return CompletableFuture.failedFuture(new RefusedException(Refusal.FAILED, "this needs DL 0.2.0 or later"));
    }
}
