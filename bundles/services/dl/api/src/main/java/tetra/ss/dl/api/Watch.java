package tetra.ss.dl.api;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Traffic;

/**
 * Which of a party's calls a monitor is told of, and how. Immutable.
 *
 * @param traffic the basic services, at least one
 * @param delaySeconds how long an INFORM stays open for its answer, up to 255; 0 for as long as the call lasts
 */
public record Watch(Set<Traffic> traffic, Calls calls, Joining joining, int delaySeconds) {
    /** Every call, joined as it starts. */
    public static final Watch EVERYTHING = new Watch(Set.of(Traffic.values()), Calls.ALL, Joining.AT_ONCE, 0);

    /** Which calls of a user count. */
    public enum Calls {
        ALL,
        GROUP_ONLY
    }

    /** When the monitor is attached. */
    public enum Joining {
        ON_ACCEPTING,
        AT_ONCE
    }

    public Watch {
        traffic = Set.copyOf(traffic);
        requireNonNull(calls, "calls");
        requireNonNull(joining, "joining");
        if (traffic.isEmpty()) {
            throw new IllegalArgumentException("a watch covers speech, data or both");
        }
        if (delaySeconds < 0 || delaySeconds > 255) {
            throw new IllegalArgumentException("the delay is " + delaySeconds + " s, but must be 0 to 255");
        }
    }

    /** Tells whether a call of the watched party counts. */
    public boolean covers(Call call) {
        return traffic.contains(Traffic.of(call.service())) && (calls == Calls.ALL || call.isGroupCall());
    }
}
