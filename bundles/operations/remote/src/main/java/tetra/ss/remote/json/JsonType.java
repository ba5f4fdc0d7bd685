package tetra.ss.remote.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.time.DateTimeException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** How one Java type is read, written and described. Thread-safe. */
public interface JsonType {
    /** Throws {@link IllegalArgumentException}, with words for the client, if the value does not fit. */
    Object read(JsonNode node);

    JsonNode write(Object value);

    ObjectNode schema(Schemas schemas);

    /** Returns what stands for a value that the client left out; nothing if they must give it. */
    default Optional<Object> ifAbsent() {
        return Optional.empty();
    }

    /** Tells whether a value is left out of its object. */
    default boolean isAbsent(Object value) {
        return false;
    }

    /** Tells whether a URL carries it as plain text. Any other is JSON there too. */
    default boolean isPlain() {
        return false;
    }

    /** Turns the values of a URL's parameter into what {@link #read} takes. */
    default JsonNode fromUrl(List<String> values) {
        if (values.size() != 1) {
            throw new IllegalArgumentException("is given " + values.size() + " times");
        }
        return isPlain()
                ? TextNode.valueOf(values.get(0))
                : Json.parse(values.get(0).getBytes(UTF_8));
    }

    /** Runs a step of reading, and puts the field's name before its complaint. */
    static <T> T within(String field, Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new IllegalArgumentException(field + ": " + e.getMessage(), e);
        }
    }
}
