package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.List;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;

/**
 * U-FACILITY (EN 300 392-9, table 4): up to 15 call unrelated SS PDUs, and the network that they are meant for.
 * Immutable.
 */
public record UFacility(Routeing routeing, List<SsPdu> pdus, UplinkExtras extras) implements UplinkPdu {
    public UFacility {
        if (routeing.kind() == Routeing.Kind.END_SWMI || routeing.kind() == Routeing.Kind.CALLED_HOME) {
            throw new IllegalArgumentException("routeing " + routeing.kind() + " exists only in a Facility element");
        }
        pdus = SsPdus.require(pdus, requireNonNull(extras, "extras"));
    }

    public static UFacility of(Routeing routeing, List<SsPdu> pdus) {
        return new UFacility(routeing, pdus, UplinkExtras.NONE);
    }

    /** Reads a U-FACILITY from its PDU type on; anything else is a {@link DecodeException}. */
    public static UFacility decode(Bits bits) {
        if (UplinkPdu.decode(bits) instanceof UFacility facility) {
            return facility;
        }
        throw new DecodeException(UplinkType.U_FACILITY.toString(), "pdu_type", 0, "belongs to another PDU");
    }

    /**
     * Returns those SS PDUs, or beginnings of them, that have a whole header in a U-FACILITY that is cut, overlong or
     * has reserved routeing. They are fit to be refused, not to be acted on. Never throws; another PDU type gives none.
     */
    public static List<SsPdu> salvage(Bits bits) {
        int start = Layouts.PDU_TYPE_WIDTH + Routeing.WIDTH;
        if (bits.length() < start || bits.uint(0, Layouts.PDU_TYPE_WIDTH) != UplinkType.U_FACILITY.code()) {
            return List.of();
        }
        if (bits.uint(Layouts.PDU_TYPE_WIDTH, Routeing.WIDTH) == Routeing.NAMED_CODE) {
            start = Math.min(start + Mni.WIDTH, bits.length());
        }
        return SsPdus.salvage(new BitReader(UplinkType.U_FACILITY.toString(), bits.slice(start, bits.length())));
    }

    static UFacility read(PduReader in) {
        return new UFacility(Routeing.readCallUnrelated(in), SsPdus.read(in), UplinkExtras.read(in, in.optionals()));
    }

    @Override
    public UplinkType type() {
        return UplinkType.U_FACILITY;
    }

    @Override
    public Bits encode() {
        BitWriter out = Layouts.start(type());
        routeing.write(out);
        SsPdus.write(out, pdus);
        return Layouts.finish(out, extras);
    }
}
