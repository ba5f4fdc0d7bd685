package tetra.ss.codec.cmce;

import java.util.ArrayList;
import java.util.List;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Type3Element;
import tetra.ss.codec.cmce.element.ElementId;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.codec.ss.SsPdu;

/** The list of SS PDUs in U-FACILITY and D-FACILITY (EN 300 392-9, table 4). */
final class SsPdus {
    static final NumberOf LIST = NumberOf.of("ss_pdus", 4);

    private SsPdus() {}

    static List<SsPdu> read(PduReader in) {
        return LIST.read(
                in, item -> checked(item, LIST.listField(), item.sized(LIST.listField(), Type3Element.LENGTH_WIDTH)));
    }

    static SsPdu checked(PduReader in, String field, Bits bits) {
        if (bits.length() < SsPdu.HEADER_BITS) {
            throw in.invalid(field, "an SS PDU needs " + SsPdu.HEADER_BITS + " bits, not " + bits.length());
        }
        return in.meaning(new SsPdu(bits));
    }

    /** Applies note 4 of the table: there is an SS PDU or a proprietary element. */
    static List<SsPdu> require(List<SsPdu> pdus, Extras extras) {
        if (pdus.isEmpty() && extras.contents(ElementId.PROPRIETARY).isEmpty()) {
            throw new IllegalArgumentException("number_of_ss_pdus may be 0 only beside a proprietary element");
        }
        return LIST.require(pdus);
    }

    static void write(BitWriter out, List<SsPdu> pdus) {
        LIST.write(out, pdus, (item, pdu) -> item.sized(pdu.bits(), Type3Element.LENGTH_WIDTH));
    }

    /** Takes what it can from a list that starts at the reader's position and may be cut or overlong. */
    static List<SsPdu> salvage(BitReader in) {
        List<SsPdu> found = new ArrayList<>();
        int count = in.remaining() < LIST.width() ? 0 : in.uint(LIST.countField(), LIST.width());
        for (int i = 0; i < count && in.remaining() >= Type3Element.LENGTH_WIDTH; i++) {
            int announced = in.uint("length", Type3Element.LENGTH_WIDTH);
            Bits bits = in.bits(LIST.listField(), Math.min(announced, in.remaining()));
            if (bits.length() >= SsPdu.HEADER_BITS) {
                found.add(new SsPdu(bits));
            }
        }
        return List.copyOf(found);
    }
}
