package tetra.ss.remote.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A list or set.
 *
 * @param commas whether a URL may list several elements in one value, as it may unless they are free text
 */
record ArrayType(JsonType element, boolean commas, Function<List<Object>, Object> collect) implements JsonType {
    @Override
    public Object read(JsonNode node) {
        PlainType.expect(node.isArray(), "an array", node);
        return collect.apply(IntStream.range(0, node.size())
                .mapToObj(at -> JsonType.within("item " + (at + 1), () -> element.read(node.get(at))))
                .toList());
    }

    @Override
    public JsonNode write(Object value) {
        Stream<JsonNode> items = ((Collection<?>) value).stream().map(element::write);
        // The order of Set.of differs from one run to the next.
        boolean unordered = value instanceof Set && !(value instanceof SortedSet);
        return Json.array()
                .addAll((unordered ? items.sorted(Comparator.comparing(JsonNode::toString)) : items).toList());
    }

    @Override
    public ObjectNode schema(Schemas schemas) {
        return Json.schema("array").set("items", element.schema(schemas));
    }

    @Override
    public Optional<Object> ifAbsent() {
        return Optional.of(collect.apply(List.of()));
    }

    @Override
    public boolean isPlain() {
        return element.isPlain();
    }

    @Override
    public JsonNode fromUrl(List<String> values) {
        if (!isPlain()) {
            return JsonType.super.fromUrl(values);
        }
        return Json.array()
                .addAll(values.stream()
                        .flatMap(value -> commas ? Stream.of(value.split(",", -1)) : Stream.of(value))
                        .map(value -> element.fromUrl(List.of(value)))
                        .toList());
    }
}
