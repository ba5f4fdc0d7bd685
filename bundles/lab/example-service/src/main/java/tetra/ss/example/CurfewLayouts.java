package tetra.ss.example;

import java.util.List;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;

/** Describes the PDUs for traces. They share a header, so the one that reads a PDU is the one that names it. */
@Component
public final class CurfewLayouts implements PduLayouts {
    private static final List<SsLayout> ALL = List.of(
            layout("CURFEW ORDER", CurfewPdu.Order::read).only(Direction.UP),
            layout("CURFEW ANSWER", CurfewPdu.Answer::read).only(Direction.DOWN),
            layout("CURFEW BARRED", CurfewPdu.Barred::read).only(Direction.DOWN));

    @Override
    public List<SsLayout> layouts() {
        return ALL;
    }

    private static SsLayout layout(String name, Function<PduReader, CurfewPdu> body) {
        return SsLayout.of(name, CurfewPdu.TYPE, CurfewPdu.MANUFACTURER, body);
    }
}
