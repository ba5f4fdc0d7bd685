package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.Address;

/** U-CALL RESTORE (TS 100 392-2, 14.7.2.2): the radio asks to restore a call after a change of cell. Immutable. */
public record UCallRestore(
        int callId,
        TransmitRequest transmitRequest,
        Address otherParty,
        Optional<BasicService> basicService,
        UplinkExtras extras)
        implements UplinkPdu {
    public UCallRestore {
        Layouts.requireCallId(callId);
        requireNonNull(transmitRequest, "transmitRequest");
        requireNonNull(otherParty, "otherParty");
        requireNonNull(basicService, "basicService");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with its basic service, which a sender must give although it is coded as optional. */
    public static UCallRestore of(
            int callId, TransmitRequest transmitRequest, Address otherParty, BasicService basicService) {
        return new UCallRestore(callId, transmitRequest, otherParty, Optional.of(basicService), UplinkExtras.NONE);
    }

    static UCallRestore read(PduReader in) {
        int callId = Layouts.readCallId(in);
        TransmitRequest transmitRequest = TransmitRequest.read(in);
        Address otherParty = Address.read(in, "other_party");
        boolean oBit = in.optionals();
        Optional<BasicService> basicService = in.optional(oBit, BasicService.FIELD, BasicService::read);
        return new UCallRestore(callId, transmitRequest, otherParty, basicService, UplinkExtras.read(in, oBit));
    }

    public UCallRestore withExtras(UplinkExtras value) {
        return new UCallRestore(callId, transmitRequest, otherParty, basicService, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_CALL_RESTORE;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.code(transmitRequest, TransmitRequest.TABLE);
        otherParty.write(out);
        if (basicService.isEmpty() && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(basicService, (to, value) -> value.write(to))
                .endWith(extras.elements())
                .toBits();
    }
}
