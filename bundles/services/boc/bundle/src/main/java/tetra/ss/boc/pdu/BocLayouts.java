package tetra.ss.boc.pdu;

import org.osgi.service.component.annotations.Component;
import tetra.ss.barring.pdu.BarringLayouts;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsType;

/** The layouts of barring, under BOC's SS type. */
@Component(service = PduLayouts.class)
public final class BocLayouts extends BarringLayouts {
    public BocLayouts() {
        super(SsType.BOC);
    }
}
