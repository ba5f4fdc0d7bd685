package tetra.ss.lab.ppc;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.identity.Mni;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.Terminal;
import tetra.ss.ppc.pdu.PpcLayouts;

/** A radio's side of a delivery: it acknowledges when asked to. */
@Component
public final class PpcTerminal implements Application {
    private final PpcLayouts pdus = new PpcLayouts();

    @Override
    public boolean hear(Terminal radio, DownlinkPdu pdu) {
        if (pdu instanceof DFacility facility) {
            Mni home = radio.identity().mni();
            Routeing routeing = home.equals(radio.serving()) ? Routeing.SAME_SWMI : Routeing.to(home);
            facility.pdus().stream()
                    .flatMap(asking -> pdus.acceptanceOf(asking).stream())
                    .forEach(ack -> radio.send(UFacility.of(routeing, List.of(ack))));
        }
        return false;
    }
}
