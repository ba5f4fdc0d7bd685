package tetra.ss.codec.ss;

import java.util.OptionalInt;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.Type3Element;
import tetra.ss.codec.bits.Widths;

/**
 * An SS PDU of any service, as its bits: a header (EN 300 392-9, 8.1 and 8.2), then contents that only the service can
 * read, closing bits included. Immutable.
 */
public record SsPdu(Bits bits) {
    public static final int PDU_TYPE_WIDTH = 5;
    public static final int HEADER_BITS = SsType.WIDTH + PDU_TYPE_WIDTH;
    public static final int MANUFACTURER_WIDTH = 8;
    /** The most that a length indicator can announce. */
    public static final int MAX_BITS = Type3Element.MAX_BITS;

    public static final int NOT_SUPPORTED = 0;
    public static final int ACTION_NOT_SUPPORTED = 1;
    public static final int ISI_PROBLEM = 2;

    public SsPdu {
        if (bits.length() < HEADER_BITS || bits.length() > MAX_BITS) {
            throw new IllegalArgumentException(
                    "an SS PDU has " + HEADER_BITS + " to " + MAX_BITS + " bits, not " + bits.length());
        }
    }

    /** Starts an SS PDU; the caller adds its fields and closing bits. */
    public static BitWriter header(SsType type, int pduType) {
        Widths.require(pduType, PDU_TYPE_WIDTH, "SS PDU type");
        return new BitWriter().uint(type.code(), SsType.WIDTH).uint(pduType, PDU_TYPE_WIDTH);
    }

    public static SsPdu notSupported(SsType type) {
        return new SsPdu(header(type, NOT_SUPPORTED).end().toBits());
    }

    /** Returns the PDU of table 7. */
    public static SsPdu actionNotSupported(SsType type, int requested) {
        Widths.require(requested, PDU_TYPE_WIDTH, "requested SS PDU type");
        return new SsPdu(header(type, ACTION_NOT_SUPPORTED)
                .uint(requested, PDU_TYPE_WIDTH)
                .end()
                .toBits());
    }

    public static SsPdu isiProblem(SsType type) {
        return new SsPdu(header(type, ISI_PROBLEM).end().toBits());
    }

    /** Returns a proprietary PDU (8.4.6). The contents are the manufacturer's, closing bits included. */
    public static SsPdu proprietary(SsType type, int manufacturer, Bits contents) {
        if (!type.isProprietary()) {
            throw new IllegalArgumentException("the SS type of a proprietary PDU must be 48 to 63, not " + type.code());
        }
        Widths.require(manufacturer, MANUFACTURER_WIDTH, "manufacturer identifier");
        return new SsPdu(new BitWriter()
                .uint(type.code(), SsType.WIDTH)
                .uint(manufacturer, MANUFACTURER_WIDTH)
                .bits(contents)
                .toBits());
    }

    public SsType type() {
        return SsType.of(bits.uint(0, SsType.WIDTH));
    }

    /** Returns the five bits after the SS type. In a proprietary PDU they are part of the manufacturer identifier. */
    public int pduType() {
        return bits.uint(SsType.WIDTH, PDU_TYPE_WIDTH);
    }

    /** Returns the manufacturer identifier, if the PDU is proprietary and long enough to hold one. */
    public OptionalInt manufacturer() {
        return type().isProprietary() && bits.length() >= SsType.WIDTH + MANUFACTURER_WIDTH
                ? OptionalInt.of(bits.uint(SsType.WIDTH, MANUFACTURER_WIDTH))
                : OptionalInt.empty();
    }

    /**
     * Tells whether this is one of the three generic rejects of 8.2, which are never answered. A reject of a proprietary
     * SS type has no manufacturer identifier, and is known by its length. "Action not supported" then has the same
     * form as a 17-bit PDU of manufacturers 8 to 15.
     */
    public boolean isReject() {
        if (!type().isProprietary()) {
            return pduType() <= ISI_PROBLEM;
        }
        return pduType() == ACTION_NOT_SUPPORTED
                ? bits.length() == HEADER_BITS + PDU_TYPE_WIDTH + 1 && bits.uint(bits.length() - 1, 1) == 0
                : pduType() <= ISI_PROBLEM && manufacturer().isEmpty();
    }

    /** Returns a reader placed after the PDU type or the manufacturer identifier, whose errors have the name given. */
    public BitReader body(String pduName) {
        BitReader in = new BitReader(pduName, bits);
        in.reserved(manufacturer().isPresent() ? SsType.WIDTH + MANUFACTURER_WIDTH : HEADER_BITS);
        return in;
    }

    /** Names the header only: the contents may say who is listened to, and must stay out of logs. */
    @Override
    public String toString() {
        OptionalInt maker = manufacturer();
        String kind = maker.isPresent() ? " of manufacturer " + maker.getAsInt() : " PDU type " + pduType();
        return type() + kind + ", " + bits.length() + " bits";
    }
}
