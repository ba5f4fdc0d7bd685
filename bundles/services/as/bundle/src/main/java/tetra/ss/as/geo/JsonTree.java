package tetra.ss.as.geo;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.util.JsonRecyclerPools;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.text.Printable;

/** Reads JSON into maps, lists, strings and numbers. Any other value becomes its token. */
final class JsonTree {
    /** Jackson's usual buffer pool is a thread-local, which would keep an updated bundle's classes alive. */
    static final JsonFactory FACTORY = JsonFactory.builder()
            .recyclerPool(JsonRecyclerPools.nonRecyclingPool())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(32)
                    .maxTokenCount(2_000_000)
                    .build())
            .build();

    private JsonTree() {}

    /** Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. */
    static Object parse(byte[] json) {
        try (JsonParser in = FACTORY.createParser(json)) {
            if (in.nextToken() == null) {
                throw new IllegalArgumentException("the file is empty");
            }
            Object value = value(in);
            if (in.nextToken() != null) {
                throw new IllegalArgumentException("more follows the GeoJSON object" + at(in.currentTokenLocation()));
            }
            return value;
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(
                    "cannot read the JSON" + at(e.getLocation()) + ": " + advice(e.getOriginalMessage()), e);
        } catch (IOException e) {
            throw new IllegalArgumentException("the file is not Unicode text; save it as UTF-8", e);
        }
    }

    /** Jackson's hints about its own features are no help to a planner. */
    private static String advice(String message) {
        return message.startsWith("Invalid UTF-8")
                ? "the text is not UTF-8; save the file as UTF-8"
                : Printable.escape(message.replaceFirst(": enable `.*| \\(not recognized as one since.*", ""));
    }

    private static String at(@Nullable JsonLocation place) {
        return place == null ? "" : " at line " + place.getLineNr();
    }

    private static Object value(JsonParser in) throws IOException {
        JsonToken token = in.currentToken();
        if (token == JsonToken.START_OBJECT) {
            Map<String, Object> members = new LinkedHashMap<>();
            while (in.nextToken() != JsonToken.END_OBJECT) {
                String name = in.currentName();
                in.nextToken();
                members.put(name, value(in));
            }
            return members;
        }
        if (token == JsonToken.START_ARRAY) {
            List<Object> items = new ArrayList<>(2);
            while (in.nextToken() != JsonToken.END_ARRAY) {
                items.add(value(in));
            }
            return items;
        }
        if (token.isNumeric()) {
            return in.getNumberValue();
        }
        return token == JsonToken.VALUE_STRING ? in.getText() : token;
    }
}
