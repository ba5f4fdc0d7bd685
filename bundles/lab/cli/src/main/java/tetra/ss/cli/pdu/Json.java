package tetra.ss.cli.pdu;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import tetra.ss.codec.text.Printable;

/** The JSON syntax of both commands, and the keys that no layout gives. */
final class Json {
    static final String PDU = "pdu";
    static final String ERROR = "error";
    static final String PROVISIONAL = "provisional";
    static final String PEER = "peer";
    static final String SS = "ss";
    static final String FURTHER_SS = "further_ss";
    static final String SS_PDUS = "ss_pdus";
    static final String TYPE_3 = "type3";
    static final String BITS = "bits";

    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private Json() {}

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    /** Reads one object, or throws {@link IllegalArgumentException}. */
    static ObjectNode parse(String line) {
        try {
            if (MAPPER.readTree(line) instanceof ObjectNode object) {
                return object;
            }
            throw new IllegalArgumentException("not a JSON object");
        } catch (JsonProcessingException e) {
            String place = e.getLocation() == null
                    ? ""
                    : " at column " + e.getLocation().getColumnNr();
            String cause = e.getOriginalMessage().replaceFirst("(?s)(: | \\().*", "");
            throw new IllegalArgumentException("not valid JSON" + place + ": " + Printable.excerpt(cause), e);
        }
    }

    /** Writes one line of printable ASCII, which survives any terminal and locale. */
    static String line(JsonNode node) {
        try {
            return Printable.escape(MAPPER.writeValueAsString(node));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
