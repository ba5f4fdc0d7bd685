package tetra.ss.remote.http;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.Acting;
import tetra.ss.remote.json.Json;

/**
 * What to answer.
 *
 * @param stream writes the body in place of the fixed one, if it may be large or endless
 */
public record Reply(
        int status,
        String mediaType,
        Map<String, String> headers,
        ByteBuffer body,
        @Nullable Streamed stream) {
    public static final String JSON = "application/json";
    public static final String EVENTS = "text/event-stream";

    /** A body that is written as it is made. If it throws before the first bytes are sent, the client gets the problem. */
    @FunctionalInterface
    public interface Streamed {
        void writeTo(Writer out) throws IOException;
    }

    public static Reply json(int status, JsonNode body) {
        return new Reply(status, JSON, Map.of(), ByteBuffer.wrap(Json.bytes(body)), null);
    }

    public static Reply noContent() {
        return new Reply(204, "", Map.of(), ByteBuffer.allocate(0), null);
    }

    public static Reply streamed(String mediaType, Streamed stream) {
        return new Reply(200, mediaType, Map.of(), ByteBuffer.allocate(0), stream);
    }

    /** Returns the same reply, whose streamed body is made in a person's name. */
    public Reply writtenAs(Acting acting) {
        Streamed plain = stream;
        return plain == null
                ? this
                : new Reply(
                        status,
                        mediaType,
                        headers,
                        body,
                        out -> acting.run(() -> {
                            try {
                                plain.writeTo(out);
                            } catch (IOException e) {
                                throw new UncheckedIOException(e);
                            }
                        }));
    }

    public Reply withHeader(String name, String value) {
        Map<String, String> more = new TreeMap<>(headers);
        more.put(name, value);
        return new Reply(status, mediaType, more, body, stream);
    }
}
