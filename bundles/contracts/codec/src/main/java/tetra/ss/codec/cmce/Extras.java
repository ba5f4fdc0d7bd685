package tetra.ss.codec.cmce;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.Type3Element;
import tetra.ss.codec.cmce.element.ElementId;
import tetra.ss.codec.ss.ExternalNumber;

/**
 * The type 3 and 4 elements of a CMCE PDU. All are kept whole, known or not, in ascending order of identifier; those
 * with the same identifier keep the order given. One whose contents are malformed does not spoil the PDU. Immutable.
 */
@ProviderType
public sealed interface Extras permits UplinkExtras, DownlinkExtras {
    List<Type3Element> elements();

    default boolean isEmpty() {
        return elements().isEmpty();
    }

    /** Returns the contents of each element with this identifier. */
    default List<Bits> contents(ElementId id) {
        return elements().stream()
                .filter(element -> element.id() == id.code())
                .map(Type3Element::contents)
                .toList();
    }

    /** Returns the external subscriber number, if there is one and it is well formed. */
    default Optional<ExternalNumber> externalNumber() {
        return contents(ElementId.EXTERNAL_NUMBER).stream().findFirst().flatMap(ExternalNumber::ofDigitBits);
    }

    /** Returns how many Facility elements hold no whole SS PDU header, and so are left out of the facilities. */
    int unreadableFacilities();
}
