package tetra.ss.remote.route;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import tetra.ss.remote.http.ApiException;
import tetra.ss.remote.http.Retries;
import tetra.ss.remote.json.Json;
import tetra.ss.remote.json.Schemas;

/** Writes the OpenAPI 3 description of the routes that exist now. */
final class OpenApi {
    private static final Pattern PARAMETER = Pattern.compile("\\{(\\w+)}");

    private final Schemas schemas = new Schemas();
    private final ObjectNode root = Json.object().put("openapi", "3.0.3");
    private final Set<String> operationIds = new HashSet<>();

    private OpenApi() {
        root.putObject("info")
                .put("title", "tetra-ss remote API")
                .put("version", "1")
                .put("description", "TETRA supplementary services. It lists the services that are installed now.");
        root.putArray("servers").addObject().put("url", "/api/v1");
        root.putArray("security").addObject().putArray("token");
        root.putObject("paths");
    }

    static JsonNode describe(RouteTable platform, Collection<ServiceRoutes> services) {
        OpenApi api = new OpenApi();
        platform.byPath().forEach(endpoints -> api.add("platform", endpoints));
        ObjectNode events = api.root.putObject("x-events");
        for (ServiceRoutes service : services) {
            service.table.byPath().forEach(endpoints -> api.add(service.name, endpoints));
            service.feeds.forEach((feed, type) -> events.putObject(feed.name())
                    .put("summary", feed.summary())
                    .set("schema", type.schema(api.schemas)));
        }
        ObjectNode components = api.root.putObject("components");
        components
                .putObject("securitySchemes")
                .putObject("token")
                .put("type", "http")
                .put("scheme", "bearer");
        components.set("schemas", api.schemas.components());
        return api.root;
    }

    /** OpenAPI forbids paths that differ only in their parameters' names, so the first endpoint's names hold for all. */
    private void add(String tag, Collection<Endpoint> endpoints) {
        String path = endpoints.iterator().next().path();
        for (Endpoint endpoint : endpoints) {
            String id = idOf(endpoint);
            ObjectNode node = root.withObjectProperty("paths")
                    .withObjectProperty("/" + path)
                    .putObject(endpoint.method().toLowerCase(Locale.ROOT))
                    .put("operationId", id);
            node.putArray("tags").add(tag);
            OperationDescription operation = new OperationDescription(node, schemas, Json.camelCase(id));
            endpoint.describe(operation);
            rename(node, parametersOf(endpoint.path()), parametersOf(path));
            if (!endpoint.method().equals("GET")) {
                operation.parameter(
                        "header",
                        Retries.HEADER,
                        Json.schema("string"),
                        "With the same key, a repeated request is carried out once");
            }
            operation.response("default", "A problem", ApiException.MEDIA_TYPE, ApiException.schema(schemas));
        }
    }

    /** {@code GET dl/watches/{ids}} is {@code getDlWatchesByIds}. */
    private String idOf(Endpoint endpoint) {
        List<String> parameters = parametersOf(endpoint.path());
        String wanted = endpoint.method().toLowerCase(Locale.ROOT)
                + Json.camelCase(PARAMETER.matcher(endpoint.path()).replaceAll(""))
                + (parameters.isEmpty() ? "" : Json.camelCase("by " + String.join(" and ", parameters)));
        String id = wanted;
        for (int number = 2; !operationIds.add(id); number++) {
            id = wanted + number;
        }
        return id;
    }

    private static void rename(ObjectNode operation, List<String> own, List<String> shared) {
        for (JsonNode parameter : operation.path("parameters")) {
            if (parameter.path("in").asText().equals("path")) {
                ((ObjectNode) parameter)
                        .put(
                                "name",
                                shared.get(own.indexOf(parameter.path("name").asText())));
            }
        }
    }

    private static List<String> parametersOf(String path) {
        return PARAMETER.matcher(path).results().map(found -> found.group(1)).toList();
    }
}
