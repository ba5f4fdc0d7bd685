package tetra.ss.lab.dgna;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dgna.pdu.DgnaLayouts;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.Terminal;

/** A radio's side of DGNA: it accepts every group, and acknowledges when asked to. The switch attaches it. */
@Component
public final class DgnaTerminal implements Application {
    @Override
    public boolean hear(Terminal radio, DownlinkPdu pdu) {
        if (pdu instanceof DFacility facility) {
            Mni home = radio.identity().mni();
            Routeing routeing = home.equals(radio.serving()) ? Routeing.SAME_SWMI : Routeing.to(home);
            facility.pdus().stream()
                    .flatMap(heard -> answer(heard).stream())
                    .forEach(ack -> radio.send(UFacility.of(routeing, List.of(ack))));
        }
        return false;
    }

    private static Optional<SsPdu> answer(SsPdu pdu) {
        if (DgnaLayouts.ASSIGN.matches(pdu)) {
            DgnaLayouts.Assign assign = DgnaLayouts.ASSIGN.decode(pdu);
            List<DgnaLayouts.Assigned> accepted = assign.groups().stream()
                    .map(each -> new DgnaLayouts.Assigned(
                            each.group(),
                            DgnaLayouts.Verdict.ACCEPTED,
                            each.mode().attaches()))
                    .toList();
            return assign.ackRequested() ? Optional.of(DgnaLayouts.ASSIGN_ACK.encode(accepted)) : Optional.empty();
        }
        if (DgnaLayouts.DEASSIGN.matches(pdu)
                && DgnaLayouts.DEASSIGN.decode(pdu).ackRequested()) {
            List<DgnaLayouts.Deassigned> removed = DgnaLayouts.DEASSIGN.decode(pdu).groups().stream()
                    .map(group -> new DgnaLayouts.Deassigned(group, true))
                    .toList();
            return Optional.of(DgnaLayouts.DEASSIGN_ACK.encode(new DgnaLayouts.DeassignAck(removed, true)));
        }
        return Optional.empty();
    }
}
