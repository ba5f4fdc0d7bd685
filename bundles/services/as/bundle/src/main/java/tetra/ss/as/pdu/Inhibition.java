package tetra.ss.as.pdu;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;

/** Who is let in from outside the area: as requested on the uplink, as applied on the downlink. */
public record Inhibition(boolean caller, boolean importantUsers) {
    static Inhibition read(PduReader in) {
        return new Inhibition(in.flag("inhibit_for_caller"), in.flag("inhibit_for_important_users"));
    }

    BitWriter write(BitWriter out) {
        return out.flag(caller).flag(importantUsers);
    }
}
