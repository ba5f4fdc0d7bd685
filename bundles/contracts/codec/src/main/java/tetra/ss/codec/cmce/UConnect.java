package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;

/** U-CONNECT (TS 100 392-2, 14.7.2.3): the called user answers. Immutable. */
public record UConnect(int callId, Hook hook, Duplex duplex, Optional<BasicService> basicService, UplinkExtras extras)
        implements UplinkPdu {
    public UConnect {
        Layouts.requireCallId(callId);
        requireNonNull(hook, "hook");
        requireNonNull(duplex, "duplex");
        requireNonNull(basicService, "basicService");
        requireNonNull(extras, "extras");
    }

    /** Returns the PDU with no optional element. */
    public static UConnect of(int callId, Hook hook, Duplex duplex) {
        return new UConnect(callId, hook, duplex, Optional.empty(), UplinkExtras.NONE);
    }

    static UConnect read(PduReader in) {
        int callId = Layouts.readCallId(in);
        Hook hook = Hook.read(in);
        Duplex duplex = Duplex.read(in);
        boolean oBit = in.optionals();
        Optional<BasicService> basicService = in.optional(oBit, BasicService.FIELD, BasicService::read);
        return new UConnect(callId, hook, duplex, basicService, UplinkExtras.read(in, oBit));
    }

    public UConnect withBasicService(BasicService value) {
        return new UConnect(callId, hook, duplex, Optional.of(value), extras);
    }

    public UConnect withExtras(UplinkExtras value) {
        return new UConnect(callId, hook, duplex, basicService, value);
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_CONNECT;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        out.uint(callId, Layouts.CALL_ID_WIDTH);
        out.code(hook, Hook.TABLE);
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
