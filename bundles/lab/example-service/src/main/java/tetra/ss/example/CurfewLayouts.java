package tetra.ss.example;

import static tetra.ss.codec.ss.PduSource.standard;
import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.ssi;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** The service's PDUs. After the manufacturer identifier, the layout is the maker's own (EN 300 392-9, 8.4.6). */
@Component
public final class CurfewLayouts implements PduLayouts {
    static final SsType TYPE = SsType.of(48);

    /** A placeholder. ETSI assigns a vendor's own. */
    static final int MANUFACTURER = 255;

    /** Imposes a curfew on a user, or lifts it. */
    record Order(boolean imposed, Ssi user) {}

    /** What became of an order, from code 0 on. */
    enum Result {
        DONE,
        NOT_AUTHORIZED,
        INVALID,
        FAILED
    }

    private static final PduSet CURFEW = PduSet.proprietary("CURFEW", TYPE, MANUFACTURER, 2);

    static final Pdu<Order> ORDER = CURFEW.up(
            0,
            "ORDER",
            standard("Curfew table 1"),
            f -> new Order(f.type1(flag("imposed"), Order::imposed), f.type1(ssi("user_ssi"), Order::user)));

    static final Pdu<Result> ANSWER =
            CURFEW.down(1, "ANSWER", standard("Curfew table 2"), Layout.of(codes("result", 2, Result.values())));

    /** In D-RELEASE: the caller is under curfew. */
    static final Pdu<Empty> BARRED = CURFEW.down(2, "BARRED", standard("Curfew table 3"), Empty.LAYOUT);

    @Override
    public List<SsLayout> layouts() {
        return CURFEW.layouts();
    }
}
