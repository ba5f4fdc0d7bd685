package tetra.ss.codec.cmce;

import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.Type3Element;
import tetra.ss.codec.bits.Widths;
import tetra.ss.codec.ss.SsPdu;

/**
 * The contents of a Facility element in an uplink PDU (EN 300 392-9, table 2). Downlink, it is the SS PDU alone.
 * Immutable.
 */
public record UplinkFacility(Routeing routeing, SsPdu pdu) {
    public UplinkFacility {
        if (routeing.kind() == Routeing.Kind.SENDER_HOME) {
            throw new IllegalArgumentException("routeing SENDER_HOME exists only in U-FACILITY");
        }
        Widths.require(routeing.width() + pdu.bits().length(), Type3Element.LENGTH_WIDTH, "Facility length in bits");
    }

    /**
     * Reads the contents of an element. One that {@link #lacksRouteing} is meant for the same SwMI.
     *
     * @throws DecodeException if it holds no whole SS PDU header
     */
    public static UplinkFacility decode(Bits contents) {
        return new BitReader("Facility", contents).read(in -> {
            Routeing routeing = lacksRouteing(contents) ? Routeing.SAME_SWMI : Routeing.readCallRelated(in);
            return new UplinkFacility(routeing, SsPdus.checked(in, "ss_pdu", in.rest("ss_pdu")));
        });
    }

    /** Tells whether an element is too short for both routeing and a header, like that of TS 100 392-2 table E.7. */
    public static boolean lacksRouteing(Bits contents) {
        return contents.length() < Routeing.WIDTH + SsPdu.HEADER_BITS;
    }

    /** Returns the contents of the element, always with routeing. */
    public Bits encode() {
        BitWriter out = new BitWriter();
        routeing.write(out);
        return out.bits(pdu.bits()).toBits();
    }
}
