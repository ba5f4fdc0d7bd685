package tetra.ss.dl.api;

import java.util.Optional;
import tetra.ss.api.call.Call;
import tetra.ss.codec.identity.Tsi;

/**
 * Something that a monitor is told of a call. Immutable.
 *
 * @param call has a talker only at TALKING
 * @param party the watched party at INFORM, the newcomer at ADD_ON, the talker at TALKING
 */
public record Indication(Kind kind, Tsi monitor, Call call, Optional<Tsi> party) {
    /** The indications of EN 300 392-12-20. Later releases may add kinds. */
    public enum Kind {
        /** A watched party is in a call. There is one for each call, however many watched parties are in it. */
        INFORM,
        /** A further watched user has joined that call. */
        ADD_ON,
        /** Its basic service has changed. */
        MODIFY,
        /** Someone has the floor, in a call that the monitor is hearing. */
        TALKING,
        /** It has ended, or no watched party is left in it. */
        CLEARED
    }

    /** Names nobody, so that one that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return kind + " indication";
    }
}
