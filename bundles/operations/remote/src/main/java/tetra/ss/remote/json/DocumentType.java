package tetra.ss.remote.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import tetra.ss.api.remote.JsonDocument;

/** An object that has a format of its own. */
record DocumentType() implements JsonType {
    @Override
    public Object read(JsonNode node) {
        return new JsonDocument(new String(Json.bytes(PlainType.expect(node.isObject(), "an object", node)), UTF_8));
    }

    /** It is not parsed, since its tree would take many times the memory of its text. */
    @Override
    public JsonNode write(Object value) {
        return JsonNodeFactory.instance.rawValueNode(new RawValue(((JsonDocument) value).text()));
    }

    @Override
    public ObjectNode schema(Schemas schemas) {
        return Json.schema("object");
    }
}
