package tetra.ss.cw.pdu;

import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.uint;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** The PDUs as tetra-bluestation reads and writes them. The standard's tables were not in hand. */
@Component
public final class CwLayouts implements PduLayouts {
    /**
     * The ACK of an activation or a deactivation.
     *
     * @param detail if accepted, 1 for active and 0 for inactive; otherwise the cause
     */
    public record Answer(boolean accepted, int detail) {
        public static final Answer REFUSED = new Answer(false, ANY_REASON);

        public static Answer of(boolean active) {
            return new Answer(true, active ? 1 : 0);
        }
    }

    /** No source gives the values of the causes. In part 9 and in HOLD, 0 is "any reason". */
    public static final int ANY_REASON = 0;

    /** In LOCATION CHANGE ACK: no waiting call was lost or has a new identifier. */
    public static final int UNCHANGED = 0;

    private static final PduSet CW = PduSet.of(SsType.CW);
    private static final PduSource PEER = PduSource.peer("tetra-bluestation");
    private static final Layout<Answer> ANSWER = f -> {
        boolean accepted = f.type1(flag("accepted"), Answer::accepted);
        return new Answer(accepted, f.type1(uint(accepted ? "active" : "reject_cause", 1), Answer::detail));
    };

    public static final Pdu<Empty> ACTIVATE = CW.up(5, "ACTIVATE", PEER, Empty.LAYOUT);
    public static final Pdu<Answer> ACTIVATE_ACK = CW.down(6, "ACTIVATE ACK", PEER, ANSWER);
    public static final Pdu<Empty> DEACTIVATE = CW.up(7, "DEACTIVATE", PEER, Empty.LAYOUT);
    public static final Pdu<Answer> DEACTIVATE_ACK = CW.down(8, "DEACTIVATE ACK", PEER, ANSWER);
    public static final Pdu<Integer> INVOCATION_FAILURE =
            CW.down(9, "INVOCATION FAILURE", PEER, Layout.of(uint("failure_cause", 2)));
    public static final Pdu<Empty> INVOKE = CW.up(10, "INVOKE", PEER, Empty.LAYOUT);
    public static final Pdu<Integer> LOCATION_CHANGE =
            CW.up(12, "LOCATION CHANGE", PEER, Layout.of(uint("waiting_calls", 3)));
    public static final Pdu<Integer> LOCATION_CHANGE_ACK =
            CW.down(13, "LOCATION CHANGE ACK", PEER, Layout.of(uint("change", 2)));

    @Override
    public List<SsLayout> layouts() {
        return CW.layouts();
    }
}
