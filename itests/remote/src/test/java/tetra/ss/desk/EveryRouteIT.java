package tetra.ss.desk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Sends each operation a request that is made from its description alone, so that a new service is tried too. */
class EveryRouteIT {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** By how a string's description begins. Any other string may be an identity. */
    private static final Map<String, String> STRINGS =
            Map.of("A network", "901-1", "A permission", "tpi.manage", "A length", "PT8H");

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private JsonNode description;

    @Test
    void everyDescribedOperationIsServedAndRepliesAsDescribed() throws Exception {
        try (ApiLab lab = new ApiLab()) {
            description = JSON.readTree(send(lab, "get", "/openapi.json", "").body());
            assertThat(send(lab, "get", "/health", "").body()).doesNotContain("is left out");
            int done = 0;
            for (String method : List.of("put", "post", "get", "delete")) {
                for (Map.Entry<String, JsonNode> path : description.get("paths").properties()) {
                    if (path.getValue().has(method) && !path.getKey().equals("/events")) {
                        done += tryOut(
                                        lab,
                                        method,
                                        path.getKey(),
                                        path.getValue().get(method))
                                ? 1
                                : 0;
                    }
                }
            }
            assertThat(done).as("operations that were carried out").isGreaterThan(25);
        }
    }

    private boolean tryOut(ApiLab lab, String method, String template, JsonNode operation) throws Exception {
        String path = template + "?";
        for (JsonNode parameter : operation.path("parameters")) {
            if (parameter.get("required").asBoolean()) {
                String name = parameter.get("name").asText();
                JsonNode value = sample(parameter.findValue("schema"));
                String text = URLEncoder.encode(value.isTextual() ? value.asText() : value.toString(), UTF_8);
                path = parameter.get("in").asText().equals("path")
                        ? path.replace("{" + name + "}", text)
                        : path + name + "=" + text + "&";
            }
        }
        JsonNode body = operation.at("/requestBody/content/application~1json/schema");
        HttpResponse<String> reply =
                send(lab, method, path, body.isMissingNode() ? "" : sample(body).toString());
        String what = method + " " + path + " gave " + reply.body();
        assertThat(reply.statusCode()).as(what).isLessThan(500);
        assertThat(reply.body()).as(what).doesNotContain("NO_SUCH_ROUTE", "there is no field", "is missing");

        JsonNode responses = operation.get("responses");
        JsonNode described = responses.get(reply.statusCode() < 300 ? Integer.toString(reply.statusCode()) : "default");
        assertThat(described).as(what).isNotNull();
        if (reply.headers().firstValue("Content-Type").orElse("").endsWith("json")) {
            assertFits(JSON.readTree(reply.body()), described.findValue("schema"), what);
        }
        return reply.statusCode() < 300;
    }

    private JsonNode sample(JsonNode reference) {
        JsonNode schema = resolve(reference);
        if (schema.has("enum")) {
            return schema.get("enum").get(0);
        }
        return switch (schema.get("type").asText()) {
            case "integer", "number" -> LongNode.valueOf(1);
            case "boolean" -> BooleanNode.TRUE;
            case "array" -> JSON.createArrayNode().add(sample(schema.get("items")));
            case "string" ->
                TextNode.valueOf(STRINGS.entrySet().stream()
                        .filter(form -> schema.path("description").asText().startsWith(form.getKey()))
                        .map(Map.Entry::getValue)
                        .findAny()
                        .orElse(schema.has("format") ? "2099-01-01T00:00:00Z" : "1001"));
            default -> {
                ObjectNode object = JSON.createObjectNode();
                schema.path("required")
                        .forEach(name -> object.set(
                                name.asText(), sample(schema.get("properties").get(name.asText()))));
                schema.path("properties")
                        .propertyStream()
                        .limit(schema.path("minProperties").asInt())
                        .forEach(first -> object.set(first.getKey(), sample(first.getValue())));
                yield object;
            }
        };
    }

    private void assertFits(JsonNode value, JsonNode reference, String what) {
        JsonNode schema = resolve(reference);
        assertThat(value.getNodeType().name())
                .as(what)
                .isEqualToIgnoringCase(schema.get("type").asText().replace("integer", "number"));
        if (schema.has("enum")) {
            assertThat(schema.get("enum")).as(what).contains(value);
        }
        schema.path("required")
                .forEach(name -> assertThat(value.has(name.asText()))
                        .as(what + " lacks " + name)
                        .isTrue());
        if (schema.has("items")) {
            value.forEach(item -> assertFits(item, schema.get("items"), what));
        } else if (schema.has("properties") || schema.has("additionalProperties")) {
            for (Map.Entry<String, JsonNode> field : value.properties()) {
                JsonNode held = schema.has("properties")
                        ? schema.get("properties").get(field.getKey())
                        : schema.get("additionalProperties");
                assertThat(held).as(what + ", with " + field.getKey()).isNotNull();
                assertFits(field.getValue(), held, what);
            }
        }
    }

    private JsonNode resolve(JsonNode schema) {
        return schema.has("$ref") ? description.at(schema.get("$ref").asText().substring(1)) : schema;
    }

    private HttpResponse<String> send(ApiLab lab, String method, String path, String body) throws Exception {
        return http.send(
                HttpRequest.newBuilder(URI.create(lab.url + path.substring(1)))
                        .header("Authorization", "Bearer " + lab.token)
                        .method(method.toUpperCase(Locale.ROOT), HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }
}
