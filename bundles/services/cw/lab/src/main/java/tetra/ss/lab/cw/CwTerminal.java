package tetra.ss.lab.cw;

import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UAlert;
import tetra.ss.codec.cmce.UplinkExtras;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.cw.pdu.CwLayouts;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.RadioCall;
import tetra.ss.lab.api.Terminal;

/** A busy radio's side: it acknowledges a waiting call with INVOKE in its U-ALERT. */
@Component
public final class CwTerminal implements Application {
    @Override
    public boolean hear(Terminal radio, DownlinkPdu pdu) {
        if (pdu instanceof DSetup setup
                && setup.hook() == Hook.HOOK
                && radio.calls(RadioCall.State.WAITING).stream().anyMatch(call -> call.id() == setup.callId())) {
            UplinkFacility invoke = new UplinkFacility(Routeing.SAME_SWMI, CwLayouts.INVOKE.encode(Empty.VALUE));
            radio.send(UAlert.of(setup.callId(), setup.duplex()).withExtras(UplinkExtras.NONE.with(invoke)));
            return true;
        }
        return false;
    }
}
