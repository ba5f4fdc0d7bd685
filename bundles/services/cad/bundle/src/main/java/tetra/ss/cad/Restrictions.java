package tetra.ss.cad;

import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.uint;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.InterceptedCall.Reason;
import tetra.ss.cad.api.Restriction;
import tetra.ss.cad.pdu.CadLayouts;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.state.Format;

/** What a restriction catches, how entries leave it, and how it is stored. */
final class Restrictions {
    // Every element is a constant, since a row is read at each call of its party.
    private static final Element<Mni> NETWORK = uint("network", Mni.WIDTH).map(Mni::unpack, Mni::packed);
    private static final Element<Integer> SSI = uint("ssi", Ssi.WIDTH);

    static final Element<Tsi> TSI =
            Element.of("identity", f -> f.type1(NETWORK, Tsi::mni).tsi(f.type1(SSI, Tsi::ssi)));
    static final Element<CallDirection> DIRECTION =
            codes("direction", 1, CallDirection.OUTGOING, CallDirection.INCOMING);

    private static final Element<List<Tsi>> DISPATCHERS = listOf(TSI);
    private static final Element<Set<Traffic>> TRAFFIC = CadLayouts.traffic("traffic");
    private static final Element<List<IdentityRange>> RANGES = listOf(Element.of(
            "range",
            f -> new IdentityRange(
                    f.type1(NETWORK, IdentityRange::network),
                    f.type1(SSI, IdentityRange::first),
                    f.type1(SSI, IdentityRange::last))));
    private static final Element<List<String>> NUMBERS =
            listOf(Elements.EXTERNAL_NUMBER.map(ExternalNumber::digits, ExternalNumber::new));
    private static final Element<List<Integer>> AREAS = listOf(uint("area", Byte.SIZE));
    private static final Element<Boolean> FLAG = flag("option");

    static final Format<List<Restriction>> FORMAT = Format.of(
            1,
            listOf(Element.<Restriction>of(
                    "restriction",
                    f -> new Restriction(
                            f.type1(DIRECTION, Restriction::direction),
                            f.type1(DISPATCHERS, Restriction::dispatchers),
                            f.type1(TRAFFIC, Restriction::traffic),
                            f.type1(RANGES, Restriction::parties),
                            f.type1(NUMBERS, Restriction::numbers),
                            f.type1(AREAS, Restriction::areas),
                            f.type1(FLAG, Restriction::direct),
                            f.type1(FLAG, Restriction::deactivated)))));

    private Restrictions() {}

    static <T> Element<List<T>> listOf(Element<T> item) {
        return Elements.repeated(item.name(), item).map(Repeated::elements, Repeated::list);
    }

    static Traffic trafficOf(Call call) {
        return call.service().isSpeech() ? Traffic.SPEECH : Traffic.DATA;
    }

    /** Returns the condition under which a call is caught (4.2.2.2), if any. */
    static Optional<Reason> reasonFor(Restriction restriction, Call call) {
        boolean outgoing = restriction.direction() == CallDirection.OUTGOING;
        Party other = outgoing ? call.called() : call.caller();
        if (restriction.coversAllParties()) {
            return Optional.of(Reason.SERVICE);
        }
        if (lists(restriction, other)) {
            return Optional.of(outgoing ? Reason.DESTINATION : Reason.SOURCE);
        }
        return restriction.areas().contains(call.areaSelection()) ? Optional.of(Reason.AREA) : Optional.empty();
    }

    /** Returns nothing if no dispatcher is left, or no condition: it would then catch every call. */
    static Optional<Restriction> without(
            Restriction from,
            List<Tsi> dispatchers,
            List<IdentityRange> parties,
            List<String> numbers,
            List<Integer> areas) {
        List<Tsi> left = minus(from.dispatchers(), dispatchers);
        return Optional.of(left)
                .filter(some -> !some.isEmpty())
                .map(some -> new Restriction(
                        from.direction(),
                        some,
                        from.traffic(),
                        minus(from.parties(), parties),
                        minus(from.numbers(), numbers),
                        minus(from.areas(), areas),
                        from.direct(),
                        from.deactivated()))
                .filter(rest -> rest.coversAllParties() == from.coversAllParties());
    }

    static Optional<List<Restriction>> forgetting(List<Restriction> all, Tsi party) {
        return asRow(all.stream()
                .flatMap(each ->
                        without(each, List.of(party), IdentityRange.covering(List.of(party)), List.of(), List.of())
                                .stream())
                .toList());
    }

    static Optional<List<Restriction>> asRow(List<Restriction> all) {
        return all.isEmpty() ? Optional.empty() : Optional.of(all);
    }

    private static boolean lists(Restriction restriction, Party other) {
        for (IdentityRange range : restriction.parties()) {
            if (range.contains(other.identity())) {
                return true;
            }
        }
        String number = other.externalNumber().map(ExternalNumber::digits).orElse("");
        return !number.isEmpty() && restriction.numbers().stream().anyMatch(number::startsWith);
    }

    private static <T> List<T> minus(List<T> all, List<T> gone) {
        return all.stream().filter(each -> !gone.contains(each)).toList();
    }
}
