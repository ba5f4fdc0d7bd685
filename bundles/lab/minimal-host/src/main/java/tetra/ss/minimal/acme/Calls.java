package tetra.ss.minimal.acme;

import java.util.HashMap;
import java.util.Map;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.UplinkType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.minimal.acme.AcmeSwitch.Connection;
import tetra.ss.minimal.acme.AcmeSwitch.Radio;

/** The calls that run, by call identifier. It belongs to the switch's thread. */
final class Calls {
    private static final int CALL_IDENTIFIERS = (1 << 14) - 1;

    private final Acme acme;
    private final Loop loop;
    private final Map<Integer, CallState> running = new HashMap<>();
    private long lastNumber;

    Calls(Acme acme, Loop loop) {
        this.acme = acme;
        this.loop = loop;
    }

    void receive(Radio from, Bits bits) {
        UplinkPdu pdu = UplinkPdu.decode(bits);
        if (pdu instanceof USetup request) {
            setUp(from, request);
        } else {
            // Every other PDU of a call has the call identifier after its PDU type.
            CallState call = running.get(bits.uint(UplinkType.TABLE.width(), 14));
            if (call != null) {
                call.receive(from, pdu);
            }
        }
    }

    private void setUp(Radio from, USetup request) {
        int airId = (int) (lastNumber++ % CALL_IDENTIFIERS) + 1;
        int called = request.calledParty() instanceof Ssi ssi ? ssi.value() : 0;
        if (acme.usersOf(called).isEmpty() || running.containsKey(airId)) {
            DisconnectCause cause =
                    running.containsKey(airId) ? DisconnectCause.CONGESTION : DisconnectCause.UNKNOWN_IDENTITY;
            acme.transmit(from.ssi(), DRelease.of(0, cause).encode());
            return;
        }
        Connection connection = new Connection(lastNumber, airId, from.ssi(), called, request);
        CallState call = new CallState(acme, loop, connection, () -> running.remove(airId));
        running.put(airId, call);
        call.begin(from);
    }
}
