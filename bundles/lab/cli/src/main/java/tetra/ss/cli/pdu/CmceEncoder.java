package tetra.ss.cli.pdu;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.cmce.DownlinkType;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.UplinkType;
import tetra.ss.codec.cmce.element.ElementId;
import tetra.ss.codec.ss.Direction;

/**
 * Builds a CMCE PDU from its JSON form. A carried SS PDU may be given as bits, as fields, or as both if they agree.
 * Failures are {@link DecodeException}s that name the key.
 */
final class CmceEncoder {
    private static final String PDU_TYPE = "pdu_type";

    private final Explainer explainer;
    private final SsEncoder ssEncoder;
    private final ObjectNode json;
    private final JsonReader in;

    /** A carried SS PDU given as fields, and its key. */
    private record Carried(String key, ObjectNode fields) {}

    private CmceEncoder(Explainer explainer, ObjectNode json) {
        this.explainer = explainer;
        this.ssEncoder = new SsEncoder(explainer);
        this.json = json;
        this.in = new JsonReader(DirectionOptions.inWords(explainer.direction()) + " PDU", "", json);
    }

    static Bits encode(Explainer explainer, ObjectNode json) {
        return new CmceEncoder(explainer, json.deepCopy()).build();
    }

    /** Tells whether a line names a CMCE PDU, in either direction. */
    static boolean recognises(ObjectNode json) {
        String name = json.path(Json.PDU).asText();
        return json.has(PDU_TYPE)
                || Stream.of(Direction.values())
                        .anyMatch(direction -> typeNamed(name, direction).isPresent());
    }

    private Bits build() {
        Coded type = resolveType();
        in.name(type.toString());
        List<Carried> carried = takeCarried();
        if (type == UplinkType.U_FACILITY || type == DownlinkType.D_FACILITY) {
            fillSsPdus(carried);
        } else {
            fillFacilityElements(carried);
        }
        return in.readAll(from -> (isUplink() ? UplinkPdu.read(from) : DownlinkPdu.read(from)).encode());
    }

    private boolean isUplink() {
        return explainer.direction() == Direction.UP;
    }

    private Coded resolveType() {
        JsonNode name = json.remove(Json.PDU);
        if (name != null) {
            Coded named = typeNamed(name.asText(), explainer.direction())
                    .orElseThrow(
                            () -> in.invalid(Json.PDU, JsonReader.shown(name) + " is no CMCE PDU of this direction"));
            json.putIfAbsent(PDU_TYPE, json.numberNode(named.code()));
        }
        Coded type = isUplink() ? in.code(PDU_TYPE, UplinkType.TABLE) : in.code(PDU_TYPE, DownlinkType.TABLE);
        if (name != null && !type.toString().equals(name.asText())) {
            throw in.invalid(PDU_TYPE, "means " + type + ", but pdu is " + name.asText());
        }
        return type;
    }

    private static Optional<Coded> typeNamed(String name, Direction direction) {
        Coded[] types = direction == Direction.UP ? UplinkType.values() : DownlinkType.values();
        return Stream.of(types).filter(type -> type.toString().equals(name)).findFirst();
    }

    private List<Carried> takeCarried() {
        List<Carried> carried = new ArrayList<>();
        if (json.has(Json.SS)) {
            carried.add(carried(Json.SS, json.remove(Json.SS)));
        }
        if (json.has(Json.FURTHER_SS)) {
            JsonNode further = json.remove(Json.FURTHER_SS);
            if (!further.isArray()) {
                throw in.invalid(Json.FURTHER_SS, "must be a list");
            }
            for (int i = 0; i < further.size(); i++) {
                carried.add(carried(Json.FURTHER_SS + "[" + i + "]", further.get(i)));
            }
        }
        return carried;
    }

    private Carried carried(String key, JsonNode node) {
        if (node instanceof ObjectNode fields) {
            return new Carried(key, fields);
        }
        throw in.invalid(key, "must be an object");
    }

    private void fillSsPdus(List<Carried> carried) {
        if (!json.has(Json.SS_PDUS)) {
            ArrayNode pdus = json.putArray(Json.SS_PDUS);
            carried.forEach(
                    pdu -> pdus.add(ssEncoder.pdu(pdu.fields(), pdu.key() + ".").toString()));
        } else if (!carried.isEmpty()) {
            List<Bits> given = in.list(Json.SS_PDUS, json.get(Json.SS_PDUS).size(), item -> item.rest(Json.SS_PDUS));
            requireSameNumber(carried, given.size(), Json.SS_PDUS);
            for (int i = 0; i < given.size(); i++) {
                requireAgreement(carried.get(i), explainer.ss(given.get(i)), ssEncoder::pdu, Json.SS_PDUS);
            }
        }
    }

    private void fillFacilityElements(List<Carried> carried) {
        if (carried.isEmpty()) {
            return;
        }
        if (JsonView.facilityElements(json).isEmpty()) {
            json.putIfAbsent(Json.TYPE_3, json.arrayNode());
            if (!(json.get(Json.TYPE_3) instanceof ArrayNode all)) {
                throw in.invalid(Json.TYPE_3, "must be a list");
            }
            carried.forEach(unused -> all.addObject().put("id", ElementId.FACILITY.code()));
        }
        List<ObjectNode> elements = JsonView.facilityElements(json);
        requireSameNumber(carried, elements.size(), Json.TYPE_3);
        for (int i = 0; i < elements.size(); i++) {
            ObjectNode element = elements.get(i);
            Carried pdu = carried.get(i);
            if (element.has(Json.BITS)) {
                Bits given = new JsonReader("Facility", Json.TYPE_3 + ".", element).rest(Json.BITS);
                requireAgreement(
                        pdu, explainer.facility(given), ssEncoder::facility, "the bits of its element in type3");
            } else {
                element.put(
                        Json.BITS,
                        ssEncoder.facility(pdu.fields(), pdu.key() + ".").toString());
            }
        }
    }

    private void requireSameNumber(List<Carried> carried, int given, String where) {
        if (carried.size() != given) {
            throw in.invalid(where, "holds " + given + " SS PDUs, but ss and further_ss hold " + carried.size());
        }
    }

    /** Nothing tells which of two forms was edited, so neither may win. */
    private void requireAgreement(
            Carried pdu, Explanation given, BiFunction<ObjectNode, String, Bits> encoder, String where) {
        boolean unedited = new JsonView(explainer).carried(given).equals(pdu.fields());
        if (!unedited && !encoder.apply(pdu.fields(), pdu.key() + ".").equals(given.bits())) {
            throw in.invalid(pdu.key(), "contradicts " + where + "; remove the one that was not edited");
        }
    }
}
