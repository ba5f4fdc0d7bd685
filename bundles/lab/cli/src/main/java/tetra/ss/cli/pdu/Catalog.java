package tetra.ss.cli.pdu;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.GenericRejects;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** Every SS PDU layout that the commands know: those of the services, and the generic rejects. */
final class Catalog implements PduLayouts {
    private final List<SsLayout> layouts;

    Catalog(Iterable<PduLayouts> services) {
        List<SsLayout> all = new ArrayList<>();
        services.forEach(service -> all.addAll(service.layouts()));
        IntStream.range(0, 1 << SsType.WIDTH).forEach(code -> all.addAll(GenericRejects.of(SsType.of(code))));
        layouts = List.copyOf(all);
    }

    /** Returns the catalog of the services on the class path. */
    static Catalog load() {
        return new Catalog(ServiceLoader.load(PduLayouts.class));
    }

    @Override
    public List<SsLayout> layouts() {
        return layouts;
    }

    /** A PDU long enough to name its manufacturer is never taken for a generic reject. */
    @Override
    public Optional<SsLayout> find(SsPdu pdu, Direction direction) {
        if (pdu.manufacturer().isEmpty()) {
            return PduLayouts.super.find(pdu, direction);
        }
        PduLayouts proprietary = () -> layouts.stream()
                .filter(layout -> layout.pduTypeWidth() >= SsPdu.MANUFACTURER_WIDTH)
                .toList();
        return proprietary.find(pdu, direction);
    }

    /** Returns the layouts that a header with these values could mean. */
    List<SsLayout> withHeader(int ssType, String pduTypeField, int pduType, Direction direction) {
        return layouts.stream()
                .filter(layout ->
                        layout.type().code() == ssType && layout.directions().contains(direction))
                .filter(layout ->
                        layout.pduType() == pduType && layout.pduTypeField().equals(pduTypeField))
                .toList();
    }
}
