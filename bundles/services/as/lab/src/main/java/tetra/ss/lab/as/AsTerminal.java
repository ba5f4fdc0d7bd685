package tetra.ss.lab.as;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import tetra.ss.as.pdu.AsPduType;
import tetra.ss.as.pdu.Assign;
import tetra.ss.as.pdu.AssignAck;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.Terminal;

/** A radio's side of ASSIGN: it acknowledges when asked to, without its user (EN 300 392-12-8, 4.2.1). */
@Component
public final class AsTerminal implements Application {
    @Override
    public boolean hear(Terminal radio, DownlinkPdu pdu) {
        if (pdu instanceof DFacility facility) {
            facility.pdus().stream()
                    .filter(carried -> AsPduType.of(carried).equals(Optional.of(AsPduType.ASSIGN)))
                    .forEach(carried -> answer(radio, (Assign) AsPduType.ASSIGN.decode(carried)));
        }
        return false;
    }

    private static void answer(Terminal radio, Assign assign) {
        if (assign.acknowledgementRequested()) {
            AssignAck ack = new AssignAck(
                    assign.party(),
                    true,
                    assign.areas().stream().map(Assign.Entry::ticket).toList());
            radio.send(UFacility.of(homeOf(assign.party(), radio), List.of(ack.encode())));
        }
    }

    /** The ACK goes to the network that keeps the definition. */
    private static Routeing homeOf(Address party, Terminal radio) {
        return party instanceof Tsi full && !full.mni().equals(radio.serving())
                ? Routeing.to(full.mni())
                : Routeing.SAME_SWMI;
    }
}
