package tetra.ss.cad.api;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.Traffic;
import tetra.ss.codec.identity.Tsi;

/**
 * What a dispatcher is told of a call (EN 300 392-10-6, 4.2.2.2.1). It names the parties despite CLIR (4.3.3). Immutable.
 *
 * @param call the switch's number for the call, which {@link CallAuthorization} takes
 * @param identifier the call identifier that radios know it by
 * @param direction OUTGOING if the caller is restricted, and INCOMING if the called party is
 * @param called the party that the call is for, also while a dispatcher has it. If another party answers an
 *     accepted outgoing call, a second event ACCEPTED names them.
 * @param area the selected area number, or 0
 */
public record InterceptedCall(
        long call,
        int identifier,
        State state,
        CallDirection direction,
        Reason reason,
        Tsi caller,
        Optional<String> callerNumber,
        Tsi called,
        Optional<String> calledNumber,
        Traffic traffic,
        int area,
        int priority,
        List<Tsi> dispatchers,
        Instant since) {
    /** Where the call stands. Only the first two are listed; the others end its events. */
    public enum State {
        WAITING,
        /** It rings at a dispatcher, or is connected to one. */
        TAKEN,
        ACCEPTED,
        REJECTED,
        /** No dispatcher decided in time. */
        UNANSWERED,
        /** It was ended, or taken up elsewhere, with no decision here. */
        CANCELLED
    }

    /** The condition that caught the call. */
    public enum Reason {
        SERVICE,
        DESTINATION,
        SOURCE,
        AREA
    }

    public InterceptedCall {
        dispatchers = List.copyOf(dispatchers);
    }
}
