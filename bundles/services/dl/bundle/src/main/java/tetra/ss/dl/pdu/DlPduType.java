package tetra.ss.dl.pdu;

import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** The provisional PDU types. */
public enum DlPduType implements Coded {
    ACTIVATE(5, Direction.UP),
    ACTIVATE_ACK(6, Direction.DOWN),
    INTERROGATE(7, Direction.UP),
    INTERROGATE_ACK(8, Direction.DOWN),
    INFORM(9, Direction.DOWN),
    INFORM_ACK(10, Direction.UP),
    MONITOR(11, Direction.UP),
    /** Not among the standard's names. It answers MONITOR, INFORM ACK and RELEASE, so that each can be refused. */
    MONITOR_ACK(12, Direction.DOWN),
    RELEASE(13, Direction.UP),
    INFO_TALKING_ITSI(14, Direction.DOWN),
    MONITORED_CALL_CLEARED(15, Direction.DOWN),
    CI_INV(16, Direction.UP),
    CI_INV_ACK(17, Direction.DOWN),
    FORCED_REL(18, Direction.UP),
    FORCED_REL_ACK(19, Direction.DOWN),
    ADD_ON(20, Direction.DOWN),
    MODIFY(21, Direction.DOWN);

    private static final CodeTable<DlPduType> TABLE = CodeTable.of(DlPduType.class, SsPdu.PDU_TYPE_WIDTH);

    private final int code;
    private final Direction direction;

    DlPduType(int code, Direction direction) {
        this.code = code;
        this.direction = direction;
    }

    /** Returns the type of a PDU that a radio may send. */
    public static Optional<DlPduType> ofRequest(SsPdu pdu) {
        return TABLE.find(pdu.pduType()).filter(type -> type.direction == Direction.UP);
    }

    /** Returns the type of a PDU that a radio may be sent. */
    public static Optional<DlPduType> ofDownlink(SsPdu pdu) {
        return TABLE.find(pdu.pduType()).filter(type -> type.direction == Direction.DOWN);
    }

    /** Tells whether it answers a request. */
    public boolean isAck() {
        return Stream.of(values()).anyMatch(request -> request.direction == Direction.UP && request.ack() == this);
    }

    @Override
    public int code() {
        return code;
    }

    /** Returns the type that answers this request. */
    public DlPduType ack() {
        return switch (this) {
            case ACTIVATE -> ACTIVATE_ACK;
            case INTERROGATE -> INTERROGATE_ACK;
            case CI_INV -> CI_INV_ACK;
            case FORCED_REL -> FORCED_REL_ACK;
            default -> MONITOR_ACK;
        };
    }

    /** Returns a reader that stands after the PDU's header. */
    public PduReader body(SsPdu pdu) {
        return pdu.body(title());
    }

    SsLayout layout(Function<PduReader, SsMessage> body) {
        return SsLayout.of(title(), SsType.DL, code, body).only(direction).asProvisional();
    }

    BitWriter header() {
        return SsPdu.header(SsType.DL, code);
    }

    private String title() {
        return "DL " + name().replace('_', ' ');
    }
}
