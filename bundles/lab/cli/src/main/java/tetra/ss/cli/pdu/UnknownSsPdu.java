package tetra.ss.cli.pdu;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** The layout of last resort: the header, then raw contents. */
final class UnknownSsPdu {
    static final String PDU_TYPE = "ss_pdu_type";
    static final String MANUFACTURER = "manufacturer_identifier";
    static final String CONTENTS = "raw_contents";

    private UnknownSsPdu() {}

    static SsPdu read(PduReader in, boolean proprietary) {
        SsType type = SsType.read(in);
        if (proprietary) {
            return SsPdu.proprietary(type, in.uint(MANUFACTURER, SsPdu.MANUFACTURER_WIDTH), in.rest(CONTENTS));
        }
        BitWriter header = SsPdu.header(type, in.uint(PDU_TYPE, SsPdu.PDU_TYPE_WIDTH));
        return new SsPdu(header.bits(in.rest(CONTENTS)).toBits());
    }
}
