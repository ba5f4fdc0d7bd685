package tetra.ss.remote.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import tetra.ss.codec.text.Printable;

/** A map, as an object whose names are its keys. */
record MapType(JsonType key, JsonType entry, Supplier<Map<Object, Object>> empty) implements JsonType {
    @Override
    public Object read(JsonNode node) {
        Map<Object, Object> map = empty.get();
        PlainType.expect(node.isObject(), "an object", node)
                .properties()
                .forEach(field -> JsonType.within(Printable.excerpt(field.getKey()), () -> {
                    map.put(key.read(key.fromUrl(List.of(field.getKey()))), entry.read(field.getValue()));
                    return map;
                }));
        return map;
    }

    @Override
    public JsonNode write(Object value) {
        ObjectNode object = Json.object();
        ((Map<?, ?>) value).forEach((name, held) -> object.set(key.write(name).asText(), entry.write(held)));
        return object;
    }

    @Override
    public ObjectNode schema(Schemas schemas) {
        return Json.schema("object").set("additionalProperties", entry.schema(schemas));
    }

    @Override
    public Optional<Object> ifAbsent() {
        return Optional.of(empty.get());
    }
}
