package tetra.ss.codec.ss;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Function;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;

/**
 * How one PDU of a service is recognised and read. Immutable.
 *
 * @param name the service's abbreviation and the PDU's name, such as {@code TPI DEFINE ACK}
 * @param pduTypeWidth the width of the field after the SS type: 5, but 4 in the 1996 draft of AL, and 8 where it is a
 *     manufacturer identifier
 * @param directions where it may appear; both for a PDU that travels only between networks
 * @param provisional whether the layout is this project's design, not the standard's
 * @param body reads the fields after the header, up to and including the closing bits
 */
public record SsLayout(
        String name,
        SsType type,
        int pduType,
        int pduTypeWidth,
        Set<Direction> directions,
        boolean provisional,
        Function<PduReader, ? extends SsMessage> body) {

    /** The body carries the source, because a further component would break programs built on release 0.1.0. */
    private record Sourced(PduSource source, Function<PduReader, ? extends SsMessage> body)
            implements Function<PduReader, SsMessage> {
        @Override
        public SsMessage apply(PduReader in) {
            return body.apply(in);
        }
    }

    public SsLayout {
        requireNonNull(name, "name");
        requireNonNull(type, "type");
        requireNonNull(body, "body");
        Widths.require(pduType, pduTypeWidth, "SS PDU type");
        directions = Set.copyOf(directions);
        if (directions.isEmpty()) {
            throw new IllegalArgumentException("directions must not be empty");
        }
    }

    /** Returns a standard layout with the usual header, for either direction. */
    public static SsLayout of(String name, SsType type, int pduType, Function<PduReader, ? extends SsMessage> body) {
        int width = type.isProprietary() ? SsPdu.MANUFACTURER_WIDTH : SsPdu.PDU_TYPE_WIDTH;
        return new SsLayout(name, type, pduType, width, EnumSet.allOf(Direction.class), false, body);
    }

    /** Returns this layout for one direction only. */
    public SsLayout only(Direction direction) {
        return new SsLayout(name, type, pduType, pduTypeWidth, Set.of(direction), provisional, body);
    }

    public SsLayout asProvisional() {
        return new SsLayout(name, type, pduType, pduTypeWidth, directions, true, body);
    }

    /** Returns this layout with its source, which also says whether it is provisional. */
    public SsLayout from(PduSource source) {
        boolean guessed = source.kind() == PduSource.Kind.PROVISIONAL;
        return new SsLayout(name, type, pduType, pduTypeWidth, directions, guessed, new Sourced(source, body));
    }

    /** Returns where the layout comes from. One that does not say, and is not provisional, is the standard's. */
    public PduSource source() {
        if (provisional) {
            return PduSource.PROVISIONAL;
        }
        return body instanceof Sourced sourced ? sourced.source() : PduSource.standard("");
    }

    public SsLayout withPduTypeWidth(int width) {
        return new SsLayout(name, type, pduType, width, directions, provisional, body);
    }

    /** Returns the name of the field after the SS type. */
    public String pduTypeField() {
        return type.isProprietary() && pduTypeWidth == SsPdu.MANUFACTURER_WIDTH
                ? "manufacturer_identifier"
                : "ss_pdu_type";
    }

    /** Tells whether a PDU has this layout's header and direction. */
    public boolean matches(SsPdu pdu, Direction direction) {
        return type.equals(pdu.type())
                && directions.contains(direction)
                && pdu.bits().length() >= SsType.WIDTH + pduTypeWidth
                && pdu.bits().uint(SsType.WIDTH, pduTypeWidth) == pduType;
    }

    /** Reads the whole PDU, or throws {@link DecodeException}. */
    public SsMessage decode(SsPdu pdu) {
        return read(new BitReader(name, pdu.bits()));
    }

    /** Reads the whole PDU, header included, or throws {@link DecodeException}. */
    public SsMessage read(PduReader in) {
        in.name(name);
        SsType found = SsType.read(in);
        if (!found.equals(type)) {
            throw in.invalid("ss_type", "must be " + type.code() + ", not " + found.code());
        }
        int foundPduType = in.uint(pduTypeField(), pduTypeWidth);
        if (foundPduType != pduType) {
            throw in.invalid(pduTypeField(), "must be " + pduType + ", not " + foundPduType);
        }
        in.meaning(name);
        return in.read(body);
    }
}
