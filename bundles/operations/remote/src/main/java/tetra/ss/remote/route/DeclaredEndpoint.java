package tetra.ss.remote.route;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.remote.Route;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.http.ApiException;
import tetra.ss.remote.http.Exchange;
import tetra.ss.remote.http.Reply;
import tetra.ss.remote.json.Json;
import tetra.ss.remote.json.JsonType;
import tetra.ss.remote.json.JsonTypes;
import tetra.ss.remote.json.RecordType;
import tetra.ss.remote.json.Schemas;

/** Serves a {@link Route}. The constructor throws {@link IllegalArgumentException} if a type has no JSON form. */
public final class DeclaredEndpoint implements Endpoint {
    private final Route<?, ?> route;
    private final Supplier<Mni> home;
    private final RequestForm request;
    private final @Nullable JsonType result;

    public DeclaredEndpoint(Route<?, ?> route, JsonTypes types, Supplier<Mni> home) {
        this.route = route;
        this.home = home;
        request = new RequestForm(
                types,
                route.requestType(),
                route.pathParameters(),
                route.method().matches("PUT|POST"),
                route.shape() == Route.Shape.LIST ? Page.PARAMETERS : List.of());
        result = route.resultType() == Void.class && route.shape() == Route.Shape.SINGLE
                ? null
                : types.ofSuccess(route.resultType());
    }

    @Override
    public String method() {
        return route.method();
    }

    @Override
    public String path() {
        return route.path();
    }

    @Override
    public Supplier<Reply> start(Exchange exchange, Map<String, String> parameters) {
        List<Tsi> parties = route.shape() == Route.Shape.PER_PARTY
                ? JsonType.within(Route.PARTIES, () -> parties(requireNonNull(parameters.get(Route.PARTIES))))
                : List.of();
        Object asked = request.read(exchange, parameters);
        Page page = route.shape() == Route.Shape.LIST ? Page.of(exchange) : null;
        CompletionStage<?> stage = route.serve(exchange.user(), parties, asked);
        return () -> switch (route.shape()) {
            case SINGLE -> single(Backend.resultOf(stage));
            case LIST -> page((List<?>) Backend.resultOf(stage), requireNonNull(page));
            case PER_PARTY -> perParty(parties, (List<?>) Backend.resultOf(stage));
        };
    }

    @Override
    public void describe(OperationDescription operation) {
        operation.summary(route.summary());
        if (route.shape() == Route.Shape.PER_PARTY) {
            operation.parameter(
                    "path",
                    Route.PARTIES,
                    Json.schema("string"),
                    "An identity, a list or a range: 1001, 1001,1003 or 1001..1004");
        }
        request.describe(operation);
        if (result == null) {
            operation.response("204", "Done");
            return;
        }
        Schemas schemas = operation.schemas();
        switch (route.shape()) {
            case SINGLE ->
                operation.response(
                        "200",
                        "Done",
                        Reply.JSON,
                        result.isPlain()
                                ? schemas.reference(
                                        resultName(schemas) + "Reply", () -> holding("result", resultSchema(schemas)))
                                : resultSchema(schemas));
            case LIST -> Page.describe(operation, result);
            case PER_PARTY -> {
                ObjectNode all = perPartySchema(operation);
                operation
                        .response("200", "Done for every party", Reply.JSON, all)
                        .response("207", "Done for some parties. The others have a failure.", Reply.JSON, all);
            }
        }
    }

    /** A range stays a view, so that core can refuse a wide one before it costs anything. */
    private List<Tsi> parties(String text) {
        Mni network = home.get();
        return text.contains("..")
                ? IdentityRange.parse(text, network).asList()
                : Stream.of(text.split(",", -1))
                        .map(one -> Tsi.parse(one, network))
                        .toList();
    }

    private Reply single(@Nullable Object found) {
        if (result == null) {
            return Reply.noContent();
        }
        JsonNode written = success(requireNonNull(found));
        return Reply.json(200, result.isPlain() ? Json.object().set("result", written) : written);
    }

    private Reply page(List<?> all, Page page) {
        long end = page.cursor() + page.limit();
        return Page.reply(
                all.stream().skip(page.cursor()).limit(page.limit()).map(this::success),
                end < all.size() ? OptionalLong.of(end) : OptionalLong.empty());
    }

    private Reply perParty(List<Tsi> parties, List<?> found) {
        ArrayNode results = Json.array();
        List<String> causes = new ArrayList<>();
        for (int at = 0; at < parties.size(); at++) {
            ObjectNode entry = results.addObject().put("party", parties.get(at).toString());
            Optional<String> cause = causeOf(found.get(at));
            if (cause.isPresent()) {
                causes.add(cause.get());
                entry.put("failure", cause.get());
            } else {
                entry.set("result", requireNonNull(result).write(found.get(at)));
            }
        }
        if (!causes.isEmpty() && causes.size() == parties.size()) {
            String shared = Set.copyOf(causes).size() == 1 ? causes.get(0) : "SEVERAL_CAUSES";
            String who = parties.size() == 1 ? parties.get(0).toString() : "every party";
            throw ApiException.failure(shared, who + ": " + words(shared)).withMember("results", results);
        }
        return Reply.json(causes.isEmpty() ? 200 : 207, Json.object().set("results", results));
    }

    private JsonNode success(Object found) {
        causeOf(found).ifPresent(cause -> {
            throw ApiException.failure(cause, words(cause));
        });
        return requireNonNull(result).write(found);
    }

    private Optional<String> causeOf(Object found) {
        if (found instanceof Enum<?> constant) {
            return Optional.of(constant.name())
                    .filter(name -> JsonTypes.isFailure(constant.getDeclaringClass()) || route.isFailure(found));
        }
        return route.isFailure(found)
                ? Optional.of(RecordType.firstConstantIn(found).orElse("ANY_REASON"))
                : Optional.empty();
    }

    private ObjectNode resultSchema(Schemas schemas) {
        return requireNonNull(result).schema(schemas);
    }

    private String resultName(Schemas schemas) {
        ObjectNode one = resultSchema(schemas);
        return one.has("$ref")
                ? one.get("$ref").asText().replaceFirst(".*/", "")
                : Json.camelCase(one.path("type").asText());
    }

    /** Operations with the same result share these schemas, so that a client has one class for them. */
    private ObjectNode perPartySchema(OperationDescription operation) {
        Schemas schemas = operation.schemas();
        ObjectNode one = resultSchema(schemas);
        String name = resultName(schemas);
        ObjectNode entry = schemas.reference(name + "ForParty", () -> {
            ObjectNode schema = holding("party", Json.schema("string"));
            schema.withObjectProperty("properties")
                    .<ObjectNode>set("result", one)
                    .set(
                            "failure",
                            Json.schema("string")
                                    .put(
                                            "description",
                                            "The cause, in place of a result: NOT_AUTHORIZED, for example"));
            return schema;
        });
        return schemas.reference(
                name + "ForParties",
                () -> holding("results", Json.schema("array").set("items", entry)));
    }

    private static ObjectNode holding(String field, ObjectNode type) {
        ObjectNode schema = Json.schema("object");
        schema.putArray("required").add(field);
        schema.putObject("properties").set(field, type);
        return schema;
    }

    private static String words(String cause) {
        return cause.toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
