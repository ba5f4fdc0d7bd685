package tetra.ss.remote.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tetra.ss.codec.text.Printable;

/** A string, number or boolean. */
record PlainType(
        Function<Schemas, ObjectNode> described, Function<JsonNode, Object> reader, Function<Object, JsonNode> writer)
        implements JsonType {
    private static final Pattern LITERAL = Pattern.compile("true|false|-?(0|[1-9]\\d{0,18})(\\.\\d{1,30})?");

    /** @param parser is also given the digits of a whole number, since clients write identities so */
    static <T> PlainType text(
            Class<T> type, ObjectNode schema, Function<String, T> parser, Function<T, String> printer) {
        return new PlainType(
                schemas -> schema.deepCopy(),
                node -> parser.apply(expect(node.isTextual() || node.isIntegralNumber(), "a string", node)
                        .asText()),
                value -> TextNode.valueOf(printer.apply(type.cast(value))));
    }

    static PlainType bool() {
        return new PlainType(
                schemas -> Json.schema("boolean"),
                node -> expect(node.isBoolean(), "true or false", node).booleanValue(),
                value -> BooleanNode.valueOf((Boolean) value));
    }

    static PlainType int32() {
        return new PlainType(
                schemas -> Json.schema("integer").put("format", "int32"),
                node -> expect(node.isIntegralNumber() && node.canConvertToInt(), "a whole number of 32 bits", node)
                        .intValue(),
                value -> LongNode.valueOf((Integer) value));
    }

    static PlainType int64() {
        return new PlainType(
                schemas -> Json.schema("integer").put("format", "int64"),
                node -> expect(node.isIntegralNumber() && node.canConvertToLong(), "a whole number", node)
                        .longValue(),
                value -> LongNode.valueOf((Long) value));
    }

    static PlainType real() {
        return new PlainType(
                schemas -> Json.schema("number").put("format", "double"),
                node -> expect(node.isNumber() && Double.isFinite(node.doubleValue()), "a number", node)
                        .doubleValue(),
                value -> DoubleNode.valueOf((Double) value));
    }

    /** Takes a constant in any case, and with hyphens as the shell writes it. */
    static PlainType constants(Class<?> type, String name) {
        Map<String, Object> byName = new LinkedHashMap<>();
        Stream.of(type.getEnumConstants()).forEach(constant -> byName.put(((Enum<?>) constant).name(), constant));
        ObjectNode schema = Json.schema("string");
        byName.keySet().forEach(schema.putArray("enum")::add);
        return new PlainType(
                schemas -> schemas.reference(type, name, () -> schema),
                node -> {
                    String given = node.asText().toUpperCase(Locale.ROOT).replace('-', '_');
                    expect(byName.containsKey(given), "one of " + String.join(", ", byName.keySet()), node);
                    return requireNonNull(byName.get(given));
                },
                value -> TextNode.valueOf(((Enum<?>) value).name()));
    }

    static JsonNode expect(boolean fits, String wanted, JsonNode node) {
        if (!fits) {
            String given = node.isValueNode()
                    ? Printable.excerpt(node.asText())
                    : "this " + node.getNodeType().name().toLowerCase(Locale.ROOT);
            throw new IllegalArgumentException("must be " + wanted + ", not " + given);
        }
        return node;
    }

    @Override
    public Object read(JsonNode node) {
        return reader.apply(node);
    }

    @Override
    public JsonNode write(Object value) {
        return writer.apply(value);
    }

    @Override
    public ObjectNode schema(Schemas schemas) {
        return described.apply(schemas);
    }

    @Override
    public boolean isPlain() {
        return true;
    }

    @Override
    public JsonNode fromUrl(List<String> values) {
        JsonNode text = JsonType.super.fromUrl(values);
        boolean literal = schema(new Schemas()).path("type").asText().matches("integer|number|boolean");
        return literal && LITERAL.matcher(text.asText()).matches()
                ? Json.parse(text.asText().getBytes(UTF_8))
                : text;
    }
}
