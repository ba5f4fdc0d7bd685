package tetra.ss.codec.cmce;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;

/**
 * What CMCE FUNCTION NOT SUPPORTED refuses (TS 100 392-2, 14.7.3). Immutable.
 *
 * @param pointer 0 for the whole PDU type, else the place of the offending element in the refused PDU
 * @param extract the start of the refused PDU without its type, up to 255 bits; empty if the pointer is 0
 */
public record UnsupportedFunction(int pduType, Optional<Integer> callId, int pointer, Bits extract) {
    private static final int POINTER_WIDTH = 8;
    private static final int LENGTH_WIDTH = 8;

    public UnsupportedFunction {
        Widths.require(pduType, Layouts.PDU_TYPE_WIDTH, "not supported PDU type");
        callId.ifPresent(Layouts::requireCallId);
        Widths.require(pointer, POINTER_WIDTH, "function not supported pointer");
        Widths.require(extract.length(), LENGTH_WIDTH, "extract length in bits");
        if (pointer == 0 && !extract.isEmpty()) {
            throw new IllegalArgumentException("an extract needs a pointer other than 0");
        }
    }

    /** Refuses a whole PDU type. */
    public static UnsupportedFunction ofType(int pduType) {
        return new UnsupportedFunction(pduType, Optional.empty(), 0, Bits.EMPTY);
    }

    static UnsupportedFunction read(PduReader in) {
        int pduType = in.uint("not_supported_pdu_type", Layouts.PDU_TYPE_WIDTH);
        Optional<Integer> callId = in.optional(true, "call_identifier", Layouts::readCallId);
        int pointer = in.uint("function_not_supported_pointer", POINTER_WIDTH);
        in.meaning(pointer == 0 ? "the whole PDU type" : "an element of the PDU");
        return new UnsupportedFunction(
                pduType, callId, pointer, pointer == 0 ? Bits.EMPTY : in.sized("received_pdu_extract", LENGTH_WIDTH));
    }

    void write(BitWriter out) {
        out.uint(pduType, Layouts.PDU_TYPE_WIDTH)
                .optional(callId, (to, id) -> to.uint(id, Layouts.CALL_ID_WIDTH))
                .uint(pointer, POINTER_WIDTH);
        if (pointer != 0) {
            out.sized(extract, LENGTH_WIDTH);
        }
    }
}
