package tetra.ss.lab.terminal;

import java.util.List;
import java.util.Optional;
import tetra.ss.as.pdu.AsPduType;
import tetra.ss.as.pdu.Assign;
import tetra.ss.as.pdu.AssignAck;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.radio.Application;
import tetra.ss.lab.radio.Radio;

/** A radio's side of ASSIGN: it acknowledges when asked to, without its user (EN 300 392-12-8, 4.2.1). */
public final class AsTerminal implements Application {
    @Override
    public boolean hear(Radio radio, DownlinkPdu pdu) {
        if (pdu instanceof DFacility facility) {
            facility.pdus().stream()
                    .filter(carried -> AsPduType.of(carried).equals(Optional.of(AsPduType.ASSIGN)))
                    .forEach(carried -> answer(radio, (Assign) AsPduType.ASSIGN.decode(carried)));
        }
        return false;
    }

    private static void answer(Radio radio, Assign assign) {
        if (assign.acknowledgementRequested()) {
            AssignAck ack = new AssignAck(
                    assign.party(),
                    true,
                    assign.areas().stream().map(Assign.Entry::ticket).toList());
            radio.send(UFacility.of(homeOf(assign.party(), radio), List.of(ack.encode())));
        }
    }

    /** The ACK goes to the network that keeps the definition. */
    private static Routeing homeOf(Address party, Radio radio) {
        return party instanceof Tsi full && !full.mni().equals(radio.serving())
                ? Routeing.to(full.mni())
                : Routeing.SAME_SWMI;
    }
}
