package tetra.ss.tpi.pdu;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** Table 33. */
public enum TpiPduType implements Coded {
    ACTIVATE(5),
    ACTIVATE_ACK(6),
    DEFINE(7),
    DEFINE_ACK(8),
    INTERROGATE(9),
    INTERROGATE_ACK(10),
    INTERROGATE_BY_NAME(11),
    INTERROGATE_BY_NAME_ACK(12),
    NAME_REQ(13),
    NAME_ACK(14),
    TX_PRIORITY_REQUEST(15),
    TX_DEMAND_PRIORITY(16),
    INFORM(17),
    NAME_REQ_BIS(18);

    private static final CodeTable<TpiPduType> TABLE = CodeTable.of(TpiPduType.class, SsPdu.PDU_TYPE_WIDTH);

    private final int code;

    TpiPduType(int code) {
        this.code = code;
    }

    public static Optional<TpiPduType> of(SsPdu pdu) {
        return TABLE.find(pdu.pduType());
    }

    @Override
    public int code() {
        return code;
    }

    /** Returns a reader that stands after the PDU's header. */
    public PduReader body(SsPdu pdu) {
        return pdu.body(title());
    }

    String title() {
        return "TPI " + name().replace('_', ' ');
    }

    BitWriter header() {
        return SsPdu.header(SsType.TPI, code);
    }
}
