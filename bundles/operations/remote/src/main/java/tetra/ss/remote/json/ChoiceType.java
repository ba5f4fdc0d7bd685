package tetra.ss.remote.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A sealed type, as an object with one field that names the alternative: {@code {"circle": {...}}}. Client generators
 * handle that better than {@code oneOf}.
 */
record ChoiceType(String name, Map<Class<?>, JsonType> alternatives) implements JsonType {
    @Override
    public Object read(JsonNode node) {
        List<String> keys =
                alternatives.keySet().stream().map(ChoiceType::keyOf).toList();
        // A generated client may send null for the alternatives that it does not mean.
        List<String> given = node.propertyStream()
                .filter(field -> !field.getValue().isNull())
                .map(Map.Entry::getKey)
                .toList();
        PlainType.expect(given.size() == 1, "an object with one of " + String.join(", ", keys), node);
        RecordType.refuseUnknown("field", given, keys);
        String key = given.get(0);
        JsonType chosen = List.copyOf(alternatives.values()).get(keys.indexOf(key));
        return JsonType.within(key, () -> chosen.read(node.get(key)));
    }

    @Override
    public JsonNode write(Object value) {
        Map.Entry<Class<?>, JsonType> chosen = alternatives.entrySet().stream()
                .filter(alternative -> alternative.getKey().isInstance(value))
                .findFirst()
                .orElseThrow();
        return Json.object().set(keyOf(chosen.getKey()), chosen.getValue().write(value));
    }

    @Override
    public ObjectNode schema(Schemas schemas) {
        return schemas.reference(alternatives.keySet(), name, () -> {
            ObjectNode schema = Json.schema("object")
                    .put("description", "Has exactly one of its fields")
                    .put("minProperties", 1)
                    .put("maxProperties", 1);
            ObjectNode properties = schema.putObject("properties");
            alternatives.forEach((type, json) -> properties.set(keyOf(type), json.schema(schemas)));
            return schema;
        });
    }

    private static String keyOf(Class<?> type) {
        return type.getSimpleName().substring(0, 1).toLowerCase(Locale.ROOT)
                + type.getSimpleName().substring(1);
    }
}
