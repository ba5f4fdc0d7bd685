package tetra.ss.cli.pdu;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.Field;
import tetra.ss.codec.cmce.element.ElementId;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.SsLayout;

/** Shows an explanation as a JSON object that holds the fields and leaves out the framing. */
record JsonView(Explainer explainer) {
    static ObjectNode error(RuntimeException failure) {
        ObjectNode json = Json.object().put(Json.ERROR, failure.getMessage());
        return failure instanceof DecodeException e
                ? json.put("field", e.field()).put("offset", e.offset())
                : json;
    }

    /** Returns a sound CMCE PDU, with the first SS PDU that it carries under {@code ss} and others in a list. */
    ObjectNode cmce(Explanation pdu) {
        ObjectNode json = put(Json.object().put(Json.PDU, pdu.name()), pdu.fields(), true);
        List<ObjectNode> carried = new ArrayList<>();
        if (json.has(Json.SS_PDUS)) {
            json.get(Json.SS_PDUS).forEach(bits -> carried.add(carried(explainer.ss(Bits.parse(bits.asText())))));
        } else {
            facilityElements(json)
                    .forEach(element -> carried.add(carried(
                            explainer.facility(Bits.parse(element.get(Json.BITS).asText())))));
        }
        if (!carried.isEmpty()) {
            json.set(Json.SS, carried.get(0));
        }
        if (carried.size() > 1) {
            json.putArray(Json.FURTHER_SS).addAll(carried.subList(1, carried.size()));
        }
        return json;
    }

    /** Returns a sound SS PDU on its own. Its layout skips type 3 elements, so with those its bits are kept too. */
    ObjectNode ss(Explanation pdu) {
        ObjectNode json = Json.object();
        pdu.layout().ifPresent(layout -> json.put(Json.PDU, layout.name()));
        json.setAll(carried(pdu));
        return json.has(Json.TYPE_3) ? json.put(Json.BITS, pdu.bits().toString()) : json;
    }

    /** Returns an SS PDU as it appears in its carrier: named only if its header does not tell which it is. */
    ObjectNode carried(Explanation pdu) {
        ObjectNode json = Json.object();
        pdu.layout().filter(this::sharesHeader).ifPresent(layout -> json.put(Json.PDU, layout.name()));
        if (pdu.provisional()) {
            json.put(Json.PROVISIONAL, true);
        }
        pdu.layout()
                .map(SsLayout::source)
                .filter(source -> source.kind() == PduSource.Kind.PEER)
                .ifPresent(source -> json.put(Json.PEER, source.reference()));
        put(json, pdu.fields(), false);
        pdu.error().ifPresent(error -> json.put("malformed", error.getMessage()));
        return json;
    }

    static List<ObjectNode> facilityElements(ObjectNode cmce) {
        List<ObjectNode> elements = new ArrayList<>();
        for (JsonNode node : cmce.path(Json.TYPE_3)) {
            if (node instanceof ObjectNode element && element.path("id").intValue() == ElementId.FACILITY.code()) {
                elements.add(element);
            }
        }
        return elements;
    }

    private boolean sharesHeader(SsLayout layout) {
        return explainer
                        .catalog()
                        .withHeader(
                                layout.type().code(), layout.pduTypeField(), layout.pduType(), explainer.direction())
                        .size()
                > 1;
    }

    private static ObjectNode put(ObjectNode json, List<Field> fields, boolean keepsCounts) {
        for (Field field : fields) {
            switch (field.kind()) {
                case NUMBER -> json.put(field.name(), field.number());
                case BITS -> json.put(field.name(), field.bits().toString());
                case TEXT -> json.put(field.name(), field.words());
                case GROUP -> put(json.putObject(field.name()), field.children(), keepsCounts);
                case LIST -> putList(json, field, keepsCounts);
                case FRAMING -> {}
            }
        }
        return json;
    }

    private static void putList(ObjectNode json, Field list, boolean keepsCounts) {
        if (!keepsCounts) {
            json.remove("number_of_" + list.name());
        }
        ArrayNode items = json.putArray(list.name());
        for (Field child : list.children()) {
            if (child.kind() == Field.Kind.GROUP) {
                ObjectNode item = put(Json.object(), child.children(), keepsCounts);
                items.add(item.size() == 1 && item.has(list.name()) ? item.get(list.name()) : item);
            }
        }
    }
}
