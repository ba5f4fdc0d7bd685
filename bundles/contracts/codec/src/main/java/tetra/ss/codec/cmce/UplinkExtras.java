package tetra.ss.codec.cmce;

import java.util.List;
import java.util.stream.Stream;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Type3Element;
import tetra.ss.codec.cmce.element.ElementId;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** The type 3 and 4 elements of an uplink PDU, whose Facility elements start with routeing. Immutable. */
public record UplinkExtras(List<Type3Element> elements) implements Extras {
    public static final UplinkExtras NONE = new UplinkExtras(List.of());

    public UplinkExtras {
        elements = Layouts.ordered(elements);
    }

    /** Returns one Facility element for each facility. */
    public static UplinkExtras of(List<UplinkFacility> facilities) {
        return new UplinkExtras(facilities.stream()
                .map(facility -> ElementId.FACILITY.with(facility.encode()))
                .toList());
    }

    static UplinkExtras read(PduReader in, boolean oBit) {
        List<Type3Element> elements = in.endWithElements(oBit);
        return elements.isEmpty() ? NONE : new UplinkExtras(elements);
    }

    public UplinkExtras with(Type3Element element) {
        return new UplinkExtras(
                Stream.concat(elements.stream(), Stream.of(element)).toList());
    }

    public UplinkExtras with(UplinkFacility facility) {
        return with(ElementId.FACILITY.with(facility.encode()));
    }

    public UplinkExtras with(ExternalNumber number) {
        return with(ElementId.EXTERNAL_NUMBER.with(number.digitBits()));
    }

    /**
     * Returns the Facility elements that hold at least an SS PDU header, in order. One that is cut after naming Ambience
     * Listening stands as "not supported", so that its call is cleared and does not ring as an ordinary one.
     */
    public List<UplinkFacility> facilities() {
        return contents(ElementId.FACILITY).stream()
                .flatMap(UplinkExtras::readable)
                .toList();
    }

    @Override
    public int unreadableFacilities() {
        return contents(ElementId.FACILITY).size() - facilities().size();
    }

    private static Stream<UplinkFacility> readable(Bits contents) {
        if (UplinkFacility.lacksRouteing(contents)) {
            String digits = contents.toString();
            // Routeing 00 and the SS type of AL, or of its 1996 draft; or AL's with no routeing and no whole header.
            boolean cutAl = digits.startsWith("00010101")
                    || (digits.startsWith("010101") && digits.length() < SsPdu.HEADER_BITS);
            if (cutAl || digits.startsWith("00000001")) {
                return Stream.of(
                        new UplinkFacility(Routeing.SAME_SWMI, SsPdu.notSupported(cutAl ? SsType.AL : SsType.CI)));
            }
        }
        try {
            return Stream.of(UplinkFacility.decode(contents));
        } catch (DecodeException countedAsUnreadable) {
            return Stream.empty();
        }
    }
}
