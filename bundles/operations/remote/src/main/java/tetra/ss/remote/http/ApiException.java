package tetra.ss.remote.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import tetra.ss.api.request.RefusedException;
import tetra.ss.remote.json.Json;
import tetra.ss.remote.json.Schemas;

/** Ends a request with problem details (RFC 9457). */
public final class ApiException extends RuntimeException {
    public static final String MEDIA_TYPE = "application/problem+json";

    private static final long serialVersionUID = 1L;

    private final int status;
    private final String code;
    private final transient Map<String, String> headers = new TreeMap<>();
    private final transient ObjectNode extensions = Json.object();

    /** @param code names the cause for programs, as in {@code NOT_AUTHORIZED} */
    public ApiException(int status, String code, String detail) {
        super(detail, null, false, false);
        this.status = status;
        this.code = code;
    }

    /** Returns the problem of a request for which nothing was done, and which may be sent again soon. */
    public static ApiException tryLater(int status, String code, String detail) {
        return new ApiException(status, code, detail).withHeader("Retry-After", "1");
    }

    /** Returns the problem of a service's own cause of failure. */
    public static ApiException failure(String cause, String detail) {
        int status = cause.startsWith("UNKNOWN") || cause.startsWith("NO_SUCH")
                ? 404
                : switch (cause) {
                    case "NOT_AUTHORIZED", "NOT_LICENSED" -> 403;
                    case "NOT_RECORDED" -> 503;
                    default -> 422;
                };
        return new ApiException(status, cause, detail);
    }

    public static ApiException of(RefusedException refused) {
        String code = refused.reason().name();
        String detail = String.valueOf(refused.getMessage());
        return switch (refused.reason()) {
            case NOT_AUTHORIZED, NOT_LICENSED -> new ApiException(403, code, detail);
            case INVALID, RANGE_NOT_SUPPORTED -> new ApiException(400, code, detail);
            case BUSY -> tryLater(503, code, detail);
            case FAILED -> new ApiException(500, code, detail);
        };
    }

    public static ObjectNode schema(Schemas schemas) {
        return schemas.reference("Problem", () -> {
            ObjectNode schema = Json.schema("object").put("description", "Problem details (RFC 9457)");
            ObjectNode properties = schema.putObject("properties");
            List.of("type", "title", "detail", "code").forEach(name -> properties.set(name, Json.schema("string")));
            properties.set("status", Json.schema("integer"));
            properties.set("results", Json.schema("array").set("items", Json.schema("object")));
            List.of("type", "title", "status", "detail", "code").forEach(schema.putArray("required")::add);
            return schema;
        });
    }

    public ApiException withHeader(String name, String value) {
        headers.put(name, value);
        return this;
    }

    public ApiException withMember(String name, JsonNode value) {
        extensions.set(name, value);
        return this;
    }

    public Reply reply() {
        String words = code.toLowerCase(Locale.ROOT);
        ObjectNode body = Json.object()
                .put("type", "urn:tetra-ss:problem:" + words.replace('_', '-'))
                .put("title", words.replace('_', ' '))
                .put("status", status)
                .put("detail", getMessage())
                .put("code", code)
                .setAll(extensions);
        return new Reply(status, MEDIA_TYPE, Map.copyOf(headers), ByteBuffer.wrap(Json.bytes(body)), null);
    }
}
