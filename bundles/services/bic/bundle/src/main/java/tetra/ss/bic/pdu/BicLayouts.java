package tetra.ss.bic.pdu;

import org.osgi.service.component.annotations.Component;
import tetra.ss.barring.pdu.BarringLayouts;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsType;

/** The layouts of barring, under BIC's SS type. */
@Component(service = PduLayouts.class)
public final class BicLayouts extends BarringLayouts {
    public BicLayouts() {
        super(SsType.BIC);
    }
}
