package tetra.ss.api.operations;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import tetra.ss.api.call.CallMode;
import tetra.ss.codec.identity.Tsi;

/**
 * A connected call. Immutable.
 *
 * @param id the switch's number for it. A gap would tell of a hidden call, so only a viewer who is shown all of this
 *     network's calls gets it.
 * @param talker who holds the floor
 * @param sites those that it is limited to; empty where there is no limit
 */
public record CallInfo(
        OptionalLong id,
        Tsi caller,
        Tsi called,
        boolean group,
        int priority,
        CallMode mode,
        Optional<Tsi> talker,
        Optional<List<Integer>> sites) {
    public CallInfo {
        sites = sites.map(List::copyOf);
    }
}
