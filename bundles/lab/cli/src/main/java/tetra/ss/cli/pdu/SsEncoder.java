package tetra.ss.cli.pdu;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** Builds an SS PDU from its JSON form. Failures are {@link DecodeException}s that name the key. */
record SsEncoder(Explainer explainer) {
    private static final String UNNAMED = "SS PDU";

    /** Encodes a line that is an SS PDU on its own. */
    Bits line(ObjectNode json) {
        if (!json.has(Json.BITS)) {
            return pdu(json, "");
        }
        JsonReader in = new JsonReader(UNNAMED, "", json);
        Bits bits = in.rest(Json.BITS);
        if (!new JsonView(explainer).ss(explainer.ss(bits)).equals(json)) {
            throw in.invalid(Json.BITS, "contradicts the other keys; to edit them, remove bits and type3");
        }
        return bits;
    }

    /** Encodes the contents of a Facility element. On the uplink, routeing is to the same SwMI unless given. */
    Bits facility(ObjectNode json, String path) {
        if (explainer.direction() == Direction.DOWN) {
            return pdu(json, path);
        }
        ObjectNode routeingFields = json.deepCopy().retain("routeing", "mni");
        routeingFields.putIfAbsent("routeing", json.numberNode(0));
        SsPdu pdu = new SsPdu(pdu(json.deepCopy().remove(List.of("routeing", "mni")), path));
        return new JsonReader("Facility", path, routeingFields)
                .readAll(in -> new UplinkFacility(Routeing.readCallRelated(in), pdu).encode());
    }

    Bits pdu(ObjectNode json, String path) {
        if (json.has(UnknownSsPdu.CONTENTS)) {
            return new JsonReader(UNNAMED, path, json)
                    .readAll(in -> UnknownSsPdu.read(in, json.has(UnknownSsPdu.MANUFACTURER)))
                    .bits();
        }
        JsonReader header = new JsonReader(UNNAMED, path, json);
        SsLayout layout = json.has(Json.PDU) ? byName(json.get(Json.PDU), header) : byHeader(json, header);
        if (json.has(Json.PROVISIONAL) && !json.get(Json.PROVISIONAL).equals(json.booleanNode(layout.provisional()))) {
            throw header.invalid(Json.PROVISIONAL, "is " + layout.provisional() + " for " + layout.name());
        }
        ObjectNode fields = json.deepCopy().remove(List.of(Json.PDU, Json.PROVISIONAL, Json.PEER));
        fields.putIfAbsent(SsType.FIELD, json.numberNode(layout.type().code()));
        fields.putIfAbsent(layout.pduTypeField(), json.numberNode(layout.pduType()));
        return new JsonReader(layout.name(), path, fields)
                .readAll(in -> layout.read(in).encode())
                .bits();
    }

    private SsLayout byName(JsonNode name, JsonReader header) {
        return explainer.catalog().layouts().stream()
                .filter(layout -> layout.name().equals(name.asText())
                        && layout.directions().contains(explainer.direction()))
                .findFirst()
                .orElseThrow(() -> header.invalid(
                        Json.PDU,
                        JsonReader.shown(name) + " is no known " + DirectionOptions.inWords(explainer.direction())
                                + " SS PDU"));
    }

    private SsLayout byHeader(ObjectNode json, JsonReader header) {
        int ssType = SsType.read(header).code();
        boolean proprietary = json.has(UnknownSsPdu.MANUFACTURER);
        String field = proprietary ? UnknownSsPdu.MANUFACTURER : UnknownSsPdu.PDU_TYPE;
        int pduType = header.uint(field, proprietary ? SsPdu.MANUFACTURER_WIDTH : SsPdu.PDU_TYPE_WIDTH);
        List<SsLayout> candidates = explainer.catalog().withHeader(ssType, field, pduType, explainer.direction());
        if (candidates.isEmpty()) {
            throw header.invalid(field, "no layout is known for it in this direction; give " + UnknownSsPdu.CONTENTS);
        }
        if (candidates.size() > 1) {
            throw header.invalid(
                    Json.PDU,
                    "is missing; it must be one of "
                            + candidates.stream().map(SsLayout::name).toList());
        }
        return candidates.get(0);
    }
}
