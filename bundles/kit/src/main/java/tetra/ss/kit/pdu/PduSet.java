package tetra.ss.kit.pdu;

import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** The PDUs of one service. Declare them as constants, and offer {@link #layouts} as the service's {@link PduLayouts}. */
public final class PduSet implements PduLayouts {
    private final String prefix;
    private final SsType type;
    private final OptionalInt manufacturer;
    private final int typeWidth;
    private volatile List<SsLayout> layouts = List.of();

    private PduSet(String prefix, SsType type, OptionalInt manufacturer, int typeWidth) {
        this.prefix = prefix;
        this.type = type;
        this.manufacturer = manufacturer;
        this.typeWidth = typeWidth;
    }

    /** Begins the PDUs of a standard service. Each name begins with its abbreviation. */
    public static PduSet of(SsType type) {
        return of(type.toString(), type, SsPdu.PDU_TYPE_WIDTH);
    }

    /** Likewise where the names, or the width of the PDU type, are not the usual ones. */
    public static PduSet of(String prefix, SsType type, int typeWidth) {
        return new PduSet(prefix, type, OptionalInt.empty(), typeWidth);
    }

    /** Begins proprietary PDUs (EN 300 392-9, 8.4.6), with a {@code message_type} after the manufacturer identifier. */
    public static PduSet proprietary(String prefix, SsType type, int manufacturer, int typeWidth) {
        return new PduSet(prefix, type, OptionalInt.of(manufacturer), typeWidth);
    }

    /** Declares a PDU that radios send. */
    public <M> Pdu<M> up(int code, String name, PduSource source, Layout<M> table) {
        return declare(Set.of(Direction.UP), code, name, source, table);
    }

    /** Declares a PDU that radios are sent. */
    public <M> Pdu<M> down(int code, String name, PduSource source, Layout<M> table) {
        return declare(Set.of(Direction.DOWN), code, name, source, table);
    }

    /** Declares a PDU that is read the same in both directions, as those between networks are. */
    public <M> Pdu<M> both(int code, String name, PduSource source, Layout<M> table) {
        return declare(Set.of(Direction.values()), code, name, source, table);
    }

    /** Returns the element of a migration profile or its acknowledgement: the SS type, then these fields. */
    public <P> Element<P> profile(Layout<P> table) {
        Element<Empty> ssType = Elements.constant(SsType.FIELD, SsType.WIDTH, type.code());
        return Element.of(prefix + " profile", f -> {
            f.type1(ssType, profile -> Empty.VALUE);
            return table.fields(f);
        });
    }

    @Override
    public List<SsLayout> layouts() {
        return layouts;
    }

    private synchronized <M> Pdu<M> declare(
            Set<Direction> directions, int code, String name, PduSource source, Layout<M> table) {
        String title = prefix + " " + name;
        BitWriter header = new BitWriter().uint(type.code(), SsType.WIDTH);
        manufacturer.ifPresent(maker -> header.uint(maker, SsPdu.MANUFACTURER_WIDTH));
        Element<Empty> messageType = Elements.constant("message_type", typeWidth, code);
        Pdu<M> pdu = new Pdu<>(header.uint(code, typeWidth).toBits(), table, body -> {
            int width = manufacturer.isEmpty() ? typeWidth : SsPdu.MANUFACTURER_WIDTH;
            SsLayout layout = new SsLayout(title, type, manufacturer.orElse(code), width, directions, false, in -> {
                manufacturer.ifPresent(maker -> messageType.read(in));
                return body.apply(in);
            });
            return layout.from(source);
        });
        layouts = Stream.concat(layouts.stream(), Stream.of(pdu.layout())).toList();
        return pdu;
    }
}
