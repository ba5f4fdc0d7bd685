package tetra.ss.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import tetra.ss.remote.json.Json;

/** Makes a request for each operation of an OpenAPI description: the method and path on one line, then the body. */
final class OpenApiExamples {
    private static final int MAX_DEPTH = 8;

    private final JsonNode description;

    private OpenApiExamples(JsonNode description) {
        this.description = description;
    }

    static Map<String, List<String>> byFirstSegment(JsonNode description) {
        OpenApiExamples examples = new OpenApiExamples(description);
        Map<String, List<String>> requests = new TreeMap<>();
        for (Map.Entry<String, JsonNode> path : description.get("paths").properties()) {
            String below = path.getKey().replaceFirst("^(/api/v1)?/", "");
            for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
                for (boolean optionalToo : List.of(false, true)) {
                    String request = operation.getKey().toUpperCase(Locale.ROOT) + " "
                            + examples.request(below, operation.getValue(), optionalToo);
                    requests.computeIfAbsent(below.split("/", 2)[0], any -> new ArrayList<>())
                            .add(request);
                }
            }
        }
        requests.replaceAll((name, all) -> all.stream().distinct().toList());
        return requests;
    }

    private String request(String path, JsonNode operation, boolean optionalToo) {
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        for (JsonNode parameter : operation.path("parameters")) {
            String name = parameter.get("name").asText();
            JsonNode value = example(name, parameter.findPath("schema"), optionalToo, 0);
            String text = URLEncoder.encode(value.isValueNode() ? value.asText() : value.toString(), UTF_8);
            if (path.contains("{" + name + "}")) {
                path = path.replace("{" + name + "}", text);
            } else if (optionalToo || parameter.path("required").asBoolean()) {
                query.add(name + "=" + text);
            }
        }
        JsonNode json = operation.at("/requestBody/content/application~1json/schema");
        String file = operation.has("requestBody") ? "ssi,name\n1001,Anna\n" : "";
        return path + query + "\n" + (json.isMissingNode() ? file : example("", json, optionalToo, 0));
    }

    private JsonNode example(String name, JsonNode schema, boolean optionalToo, int depth) {
        if (depth > MAX_DEPTH) {
            return Json.object();
        } else if (schema.has("$ref")) {
            return example(name, description.at(schema.get("$ref").asText().substring(1)), optionalToo, depth + 1);
        } else if (schema.has("oneOf")) {
            JsonNode choices = schema.get("oneOf");
            return example(name, choices.get(optionalToo ? choices.size() - 1 : 0), optionalToo, depth + 1);
        } else if (schema.has("enum")) {
            return schema.get("enum").get(0);
        }
        return switch (schema.path("type").asText()) {
            case "integer", "number" -> IntNode.valueOf(1);
            case "boolean" -> BooleanNode.TRUE;
            case "array" -> Json.array().add(example(name, schema.path("items"), optionalToo, depth + 1));
            case "string" -> TextNode.valueOf(text(name, schema.path("format").asText()));
            default -> object(schema, optionalToo, depth);
        };
    }

    private JsonNode object(JsonNode schema, boolean optionalToo, int depth) {
        ObjectNode object = Json.object();
        schema.path("properties").properties().stream()
                .filter(field ->
                        optionalToo || schema.path("required").toString().contains('"' + field.getKey() + '"'))
                .forEach(field ->
                        object.set(field.getKey(), example(field.getKey(), field.getValue(), optionalToo, depth + 1)));
        return object;
    }

    private static String text(String name, String format) {
        return switch (format.equals("date-time") ? format : name) {
            case "date-time" -> "2090-01-01T00:00:00Z";
            case "kind" -> "names";
            case "permission" -> "tpi.manage";
            case "group" -> "2500";
            default -> "1001";
        };
    }
}
