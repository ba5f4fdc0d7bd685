package tetra.ss.api.isi;

import java.util.OptionalLong;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/**
 * An SS PDU that another network addresses to a radio or group that is registered here, or that has migrated from here.
 * Immutable.
 *
 * @param call this switch's id for the call whose connection carries it
 */
public record ForRadio(Mni peer, OptionalLong call, Tsi recipient, SsPdu pdu) {
    /** Whether it may be passed on. Later releases may add values. */
    public enum Passage {
        /** It is an answer, and passes while the radio has a request of this service open with that network. */
        IF_ASKED,
        /** That network has reason to send it unasked. */
        UNASKED,
        BARRED
    }

    /** Names nobody, so that one that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return pdu + " from " + peer;
    }
}
