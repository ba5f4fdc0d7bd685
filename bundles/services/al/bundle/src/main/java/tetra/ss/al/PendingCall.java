package tetra.ss.al;

import java.util.Optional;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.state.Format;

/**
 * What must be remembered of a call until it connects.
 *
 * @param second who is to be attached then
 * @param secondRefused whether a second listener was asked for, and cannot be had
 */
@StateFormats(owner = "al", reads = PendingCall.FORMAT, writes = PendingCall.FORMAT)
record PendingCall(Optional<Tsi> second, boolean secondRefused) {
    static final byte FORMAT = 1;
    private static final long NONE = -1;
    private static final long REFUSED = -2;

    static final PendingCall PLAIN = new PendingCall(Optional.empty(), false);

    static final Format<PendingCall> STORED = Format.of(
            FORMAT,
            in -> {
                long second = in.getLong();
                return new PendingCall(
                        second < 0 ? Optional.empty() : Optional.of(Tsi.unpack(second)), second == REFUSED);
            },
            (out, call) -> out.writeLong(call.second.map(Tsi::packed).orElse(call.secondRefused ? REFUSED : NONE)));

    InvocationResult resultOnConnecting() {
        return secondRefused ? InvocationResult.SECOND_PARTY_NOT_INCLUDED : InvocationResult.ACCEPTED;
    }
}
