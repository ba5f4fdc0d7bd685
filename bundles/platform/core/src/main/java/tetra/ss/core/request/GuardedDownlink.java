package tetra.ss.core.request;

import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.Downlink;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.run.Counters;

/** Hands SS PDUs to the switch. One that it cannot take is counted, and disturbs nothing else. */
public final class GuardedDownlink {
    private static final Logger LOG = LoggerFactory.getLogger(GuardedDownlink.class);

    private final Downlink downlink;
    private final Counters counters;

    public GuardedDownlink(Downlink downlink, Counters counters) {
        this.downlink = downlink;
        this.counters = counters;
    }

    /** One SS PDU to a D-FACILITY, because some radios read no more. */
    public void send(Tsi recipient, SsPdu pdu) {
        attempt(() -> downlink.send(recipient, DFacility.of(List.of(pdu))));
    }

    public void sendInCall(long call, Tsi recipient, SsPdu pdu) {
        attempt(() -> downlink.sendInCall(call, recipient, pdu));
    }

    private void attempt(Runnable sending) {
        try {
            sending.run();
        } catch (RuntimeException | Error e) {
            if (Long.bitCount(counters.count("faults.downlink")) == 1) {
                // The message could name a listener.
                LOG.error("The switch's Downlink threw {}", e.getClass().getName());
            }
        }
    }
}
