package tetra.ss.as;

import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.uint;

import java.util.Optional;
import tetra.ss.as.api.Area;
import tetra.ss.as.pdu.AirArea;
import tetra.ss.as.pdu.AsLayouts;
import tetra.ss.as.store.Formats;
import tetra.ss.codec.identity.Mni;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.state.Format;

/**
 * What the AS PDUs of one call ask for, kept until the decision that needs it.
 *
 * @param from the network that sent it, or this one for a radio's
 * @param number 0 to use the call's own
 * @param area the one that INVOKE EXT has
 * @param refused whether a PDU could not be served
 */
record Invocation(Mni from, int number, Optional<AirArea> area, boolean inhibition, boolean refused) {
    static final Format<Invocation> FORMAT = Format.of(
            Formats.NUMBER,
            Element.of(
                    "invocation",
                    f -> new Invocation(
                            f.type1(uint("network", Mni.WIDTH).map(Mni::unpack, Mni::packed), Invocation::from),
                            f.type1(uint("number", Byte.SIZE), Invocation::number),
                            f.type1(AirArea.ELEMENT, Invocation::area),
                            f.type1(flag("inhibition"), Invocation::inhibition),
                            f.type1(flag("refused"), Invocation::refused))));

    static Invocation of(Mni from, AsLayouts.Invoke pdu) {
        return new Invocation(from, pdu.number(), pdu.area(), pdu.inhibition(), false);
    }

    /** Returns what a call without a PDU asks for. */
    static Invocation plain(Mni from, boolean refused) {
        return new Invocation(from, 0, Optional.empty(), true, refused);
    }

    /** Returns the area, unless the number stands for it. */
    Optional<Area> ownArea(Settings settings) {
        return area.flatMap(given -> given.toArea(settings.lineMetres()));
    }
}
