package tetra.ss.remote.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A Java type that travels as another does.
 *
 * @param ifAbsent what stands for a value that is left out
 * @param unwrap gives nothing for a value that is to be left out
 */
record MappedType(
        JsonType inner, Optional<Object> ifAbsent, Function<Object, Object> wrap, Function<Object, Optional<?>> unwrap)
        implements JsonType {
    @Override
    public Object read(JsonNode node) {
        return wrap.apply(inner.read(node));
    }

    @Override
    public JsonNode write(Object value) {
        return unwrap.apply(value).map(inner::write).orElseGet(JsonNodeFactory.instance::nullNode);
    }

    @Override
    public ObjectNode schema(Schemas schemas) {
        return inner.schema(schemas);
    }

    @Override
    public boolean isAbsent(Object value) {
        return unwrap.apply(value).isEmpty();
    }

    @Override
    public boolean isPlain() {
        return inner.isPlain();
    }

    @Override
    public JsonNode fromUrl(List<String> values) {
        return inner.fromUrl(values);
    }
}
