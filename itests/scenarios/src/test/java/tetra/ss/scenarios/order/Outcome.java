package tetra.ss.scenarios.order;

import java.util.Optional;
import java.util.Set;

/**
 * What became of a call.
 *
 * @param offeredTo the users who got a D-SETUP
 * @param gaveWay the callers of the other calls that were released with cause 9
 * @param authorizations how often the dispatcher was asked
 */
record Outcome(
        Ending ending,
        Set<Integer> offeredTo,
        Set<Integer> gaveWay,
        int authorizations,
        Optional<Connection> connection) {
    enum Ending {
        CONNECTED,
        REJECTED_BY_DISPATCHER,
        BARRED_OUTGOING,
        BARRED_INCOMING,
        OUTSIDE_AREA,
        BUSY,
        NO_REPLY,
        NOT_REACHABLE,
        NO_CHANNEL
    }

    /**
     * A call that has connected.
     *
     * @param showsCaller whether a called user got the caller's identity
     * @param namesCaller whether the called user of an individual call got the caller's name
     * @param monitored whether the listener hears it
     * @param holdsOtherCall whether the called user still has their earlier call
     */
    record Connection(
            int party,
            int priority,
            boolean showsCaller,
            boolean namesCaller,
            boolean monitored,
            boolean holdsOtherCall) {}
}
