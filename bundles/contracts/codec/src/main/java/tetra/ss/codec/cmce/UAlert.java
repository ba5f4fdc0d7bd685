package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.Duplex;

/** U-ALERT (TS 100 392-2, 14.7.2.1): the called user is being alerted. Immutable. */
public record UAlert(int callId, Duplex duplex, Optional<BasicService> basicService, UplinkExtras extras)
        implements UplinkPdu {
    public UAlert {
        Layouts.requireCallId(callId);
        requireNonNull(duplex, "duplex");
        requireNonNull(basicService, "basicService");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static UAlert of(int callId, Duplex duplex) {
        return new UAlert(callId, duplex, Optional.empty(), UplinkExtras.NONE);
    }

    static UAlert read(PduReader in) {
        int callId = Layouts.readCallId(in);
        in.reserved(1);
        Duplex duplex = Duplex.read(in);
        boolean oBit = in.optionals();
        Optional<BasicService> basicService = in.optional(oBit, BasicService.FIELD, BasicService::read);
        return new UAlert(callId, duplex, basicService, UplinkExtras.read(in, oBit));
    }

    public UAlert withBasicService(BasicService value) {
        return new UAlert(callId, duplex, Optional.of(value), extras);
    }

    public UAlert withExtras(UplinkExtras value) {
        return new UAlert(callId, duplex, basicService, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_ALERT;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.flag(true); // reserved
        out.code(duplex, Duplex.TABLE);
        if (basicService.isEmpty() && extras.isEmpty()) {
            return out.end().toBits();
        }
        return out.flag(true)
                .optional(basicService, (to, value) -> value.write(to))
                .endWith(extras.elements())
                .toBits();
    }
}
