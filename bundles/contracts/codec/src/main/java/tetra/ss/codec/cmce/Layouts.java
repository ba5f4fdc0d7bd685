package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Type3Element;
import tetra.ss.codec.bits.Widths;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.ShortNumber;

/** The fields, checks and closing bits that many CMCE PDUs share. */
final class Layouts {
    static final int PDU_TYPE_WIDTH = 5;
    static final int CALL_ID_WIDTH = 14;
    static final int AREA_WIDTH = 4;
    static final int STATUS_WIDTH = 16;

    private Layouts() {}

    static BitWriter start(Coded pduType) {
        return new BitWriter().uint(pduType.code(), PDU_TYPE_WIDTH);
    }

    static int readCallId(PduReader in) {
        return in.uint("call_identifier", CALL_ID_WIDTH);
    }

    static void requireCallId(int callId) {
        Widths.require(callId, CALL_ID_WIDTH, "call identifier");
    }

    static int readArea(PduReader in) {
        int area = in.uint("area_selection", AREA_WIDTH);
        in.meaning(area == 0 ? "not defined" : "an area of SS-AS");
        return area;
    }

    /** Refuses a short number, which no downlink PDU can carry. */
    static void requireIdentity(Address party, String field) {
        if (requireNonNull(party, field) instanceof ShortNumber) {
            throw new IllegalArgumentException(field + " cannot be a short number");
        }
    }

    static List<Type3Element> ordered(List<Type3Element> elements) {
        return elements.size() < 2
                ? List.copyOf(elements)
                : elements.stream()
                        .sorted(Comparator.comparingInt(Type3Element::id))
                        .toList();
    }

    /** Closes a PDU that defines no type 2 element. */
    static Bits finish(BitWriter out, Extras extras) {
        return (extras.isEmpty() ? out.end() : out.flag(true).endWith(extras.elements())).toBits();
    }
}
