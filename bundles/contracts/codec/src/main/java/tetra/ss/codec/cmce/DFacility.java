package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.List;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.SsPdu;

/**
 * D-FACILITY (EN 300 392-9, 7.3): up to 15 call unrelated SS PDUs. Unlike U-FACILITY, it has no routeing. Immutable.
 */
public record DFacility(List<SsPdu> pdus, DownlinkExtras extras) implements DownlinkPdu {
    public static final int MAX_PDUS = 15;

    public DFacility {
        pdus = SsPdus.require(pdus, requireNonNull(extras, "extras"));
    }

    public static DFacility of(List<SsPdu> pdus) {
        return new DFacility(pdus, DownlinkExtras.NONE);
    }

    /** Reads a D-FACILITY from its PDU type on; anything else is a {@link DecodeException}. */
    public static DFacility decode(Bits bits) {
        if (DownlinkPdu.decode(bits) instanceof DFacility facility) {
            return facility;
        }
        throw new DecodeException(DownlinkType.D_FACILITY.toString(), "pdu_type", 0, "belongs to another PDU");
    }

    static DFacility read(PduReader in) {
        return new DFacility(SsPdus.read(in), DownlinkExtras.read(in, in.optionals()));
    }

    @Override
    public DownlinkType type() {
        return DownlinkType.D_FACILITY;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        SsPdus.write(out, pdus);
        return Layouts.finish(out, extras);
    }
}
