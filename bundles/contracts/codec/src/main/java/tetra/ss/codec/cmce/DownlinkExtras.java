package tetra.ss.codec.cmce;

import java.util.List;
import java.util.stream.Stream;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Type3Element;
import tetra.ss.codec.cmce.element.ElementId;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.SsPdu;

/** The type 3 and 4 elements of a downlink PDU, whose Facility elements are bare SS PDUs. Immutable. */
public record DownlinkExtras(List<Type3Element> elements) implements Extras {
    public static final DownlinkExtras NONE = new DownlinkExtras(List.of());

    public DownlinkExtras {
        elements = Layouts.ordered(elements);
    }

    /** Returns one Facility element for each SS PDU. */
    public static DownlinkExtras of(List<SsPdu> facilities) {
        return new DownlinkExtras(facilities.stream()
                .map(pdu -> ElementId.FACILITY.with(pdu.bits()))
                .toList());
    }

    static DownlinkExtras read(PduReader in, boolean oBit) {
        List<Type3Element> elements = in.endWithElements(oBit);
        return elements.isEmpty() ? NONE : new DownlinkExtras(elements);
    }

    public DownlinkExtras with(Type3Element element) {
        return new DownlinkExtras(
                Stream.concat(elements.stream(), Stream.of(element)).toList());
    }

    public DownlinkExtras with(SsPdu facility) {
        return with(ElementId.FACILITY.with(facility.bits()));
    }

    public DownlinkExtras with(ExternalNumber number) {
        return with(ElementId.EXTERNAL_NUMBER.with(number.digitBits()));
    }

    /** Returns the SS PDUs of the Facility elements that hold at least a header, in order. */
    public List<SsPdu> facilities() {
        return contents(ElementId.FACILITY).stream()
                .filter(bits -> bits.length() >= SsPdu.HEADER_BITS)
                .map(SsPdu::new)
                .toList();
    }

    @Override
    public int unreadableFacilities() {
        return contents(ElementId.FACILITY).size() - facilities().size();
    }
}
