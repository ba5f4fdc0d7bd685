package tetra.ss.api.host;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import tetra.ss.api.call.Call;
import tetra.ss.codec.identity.Tsi;

/**
 * A call that has been set up and not released, as {@link SupplementaryServices#takeOver} reports it. Immutable.
 *
 * @param call as its next event would show it, with the mode and the coverage that decisions gave it
 * @param listeners the users and groups that are attached, each as {@link CallControl#attach} named it
 */
public record RunningCall(Call call, boolean connected, Set<Tsi> listeners) {
    public RunningCall {
        requireNonNull(call, "call");
        listeners = Set.copyOf(listeners);
    }

    /** Names nobody, so that one that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return call.toString();
    }
}
