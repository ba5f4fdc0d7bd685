package tetra.ss.remote.route;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import tetra.ss.codec.text.Printable;
import tetra.ss.remote.http.Exchange;
import tetra.ss.remote.http.Reply;
import tetra.ss.remote.json.Json;
import tetra.ss.remote.json.JsonType;

/**
 * The part of a list that a client asks for.
 *
 * @param cursor where it begins; 0 for the list's start
 */
public record Page(long cursor, int limit) {
    public static final List<String> PARAMETERS = List.of("cursor", "limit");

    private static final int DEFAULT_LIMIT = 100;
    private static final int MAX_LIMIT = 1_000;

    public static Page of(Exchange exchange) {
        return new Page(
                number(exchange, "cursor", 0), limit(OptionalLong.of(number(exchange, "limit", DEFAULT_LIMIT))));
    }

    /** Checks the size of a page. */
    public static int limit(OptionalLong asked) {
        long limit = asked.orElse(DEFAULT_LIMIT);
        if (limit < 1 || limit > MAX_LIMIT) {
            throw new IllegalArgumentException("limit is 1 to " + MAX_LIMIT + ", not " + limit);
        }
        return (int) limit;
    }

    /** Returns a page, with the cursor of the next if there is one. */
    public static Reply reply(Stream<JsonNode> items, OptionalLong next) {
        ObjectNode page = Json.object();
        items.forEach(page.putArray("items")::add);
        next.ifPresent(cursor -> page.put("next", Long.toString(cursor)));
        return Reply.json(200, page);
    }

    public static void describe(OperationDescription operation, JsonType entry) {
        ObjectNode limit = Json.schema("integer")
                .put("minimum", 1)
                .put("maximum", MAX_LIMIT)
                .put("default", DEFAULT_LIMIT);
        operation
                .parameter("query", "cursor", Json.schema("string"), "The earlier page's next")
                .parameter("query", "limit", limit, "The most items on the page")
                .response("200", "One page. The last has no next.", Reply.JSON, operation.ownSchema("Page", () -> {
                    ObjectNode schema = Json.schema("object");
                    schema.putArray("required").add("items");
                    schema.putObject("properties")
                            .<ObjectNode>set(
                                    "items", Json.schema("array").set("items", entry.schema(operation.schemas())))
                            .set("next", Json.schema("string"));
                    return schema;
                }));
    }

    private static long number(Exchange exchange, String name, long otherwise) {
        return number(name, String.join(",", exchange.query().getOrDefault(name, List.of(Long.toString(otherwise)))));
    }

    /** Reads a parameter that is a whole number. */
    public static long number(String name, String given) {
        if (!given.matches("\\d{1,18}")) {
            throw new IllegalArgumentException(name + " cannot be " + Printable.excerpt(given));
        }
        return Long.parseLong(given);
    }
}
