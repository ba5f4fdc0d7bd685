package tetra.ss.lab.as;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import tetra.ss.as.pdu.AsLayouts;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.Terminal;

/** A radio's side of ASSIGN: it acknowledges when asked to, without its user (EN 300 392-12-8, 4.2.1). */
@Component
public final class AsTerminal implements Application {
    @Override
    public boolean hear(Terminal radio, DownlinkPdu pdu) {
        if (pdu instanceof DFacility facility) {
            facility.pdus().stream()
                    .filter(AsTerminal::asksForAck)
                    .forEach(carried ->
                            radio.send(UFacility.of(toHome(radio), List.of(AsLayouts.ASSIGN_ACK.encode(true)))));
        }
        return false;
    }

    private static boolean asksForAck(SsPdu pdu) {
        try {
            return AsLayouts.ASSIGN.matches(pdu) && AsLayouts.ASSIGN.decode(pdu).acknowledge();
        } catch (DecodeException damaged) {
            return false;
        }
    }

    /** In the lab, a radio's groups have the same home as its user. */
    private static Routeing toHome(Terminal radio) {
        Mni home = radio.identity().mni();
        return home.equals(radio.serving()) ? Routeing.SAME_SWMI : Routeing.to(home);
    }
}
