package tetra.ss.lab.radio;

import java.util.List;
import java.util.Set;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.api.RadioCall;

/** The switch, as a radio reaches it. The lab has no mobility management PDUs, and a radio keeps no call state of its own. */
public interface Infrastructure {
    void receive(Radio from, Bits pdu);

    void attach(Radio radio, Tsi group, boolean attached);

    Set<Tsi> groupsOf(Tsi user);

    List<RadioCall> callsOf(Tsi user);
}
