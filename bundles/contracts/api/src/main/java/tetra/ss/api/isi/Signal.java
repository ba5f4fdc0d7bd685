package tetra.ss.api.isi;

import java.util.Optional;
import java.util.OptionalLong;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/**
 * An SS PDU between a service here and the same service in another network. It is never meant for a radio. Immutable.
 * An invalid value is an {@link IllegalArgumentException}.
 *
 * @param peer the other network
 * @param call this switch's id for the call whose connection carries it
 * @param destination the user whose serving network it is meant for
 * @param source the user whose serving network it comes from
 */
public record Signal(Mni peer, OptionalLong call, Optional<Tsi> destination, Optional<Tsi> source, SsPdu pdu) {
    public Signal {
        if (call.isPresent() && (destination.isPresent() || source.isPresent())) {
            throw new IllegalArgumentException("a call related signal names nobody");
        }
    }

    /** Returns a call related signal. */
    public static Signal inCall(long call, Mni peer, SsPdu pdu) {
        return new Signal(peer, OptionalLong.of(call), Optional.empty(), Optional.empty(), pdu);
    }

    /** Names nobody, so that one that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return pdu + " with " + peer;
    }
}
