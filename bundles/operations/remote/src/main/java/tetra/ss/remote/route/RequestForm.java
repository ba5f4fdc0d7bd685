package tetra.ss.remote.route;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tetra.ss.remote.http.Exchange;
import tetra.ss.remote.http.Reply;
import tetra.ss.remote.json.JsonType;
import tetra.ss.remote.json.JsonTypes;
import tetra.ss.remote.json.RecordType;

/** Makes a route's request from the path, the query and the body, and describes where each field comes from. */
public final class RequestForm {
    private final Class<?> type;
    private final @Nullable RecordType record;
    private final List<RecordType.Field> inPath = new ArrayList<>();
    private final List<RecordType.Field> inQuery = new ArrayList<>();
    private final List<RecordType.Field> inBody = new ArrayList<>();
    private final List<String> queryNames = new ArrayList<>();

    /**
     * Sorts the fields by where they come from.
     *
     * @param hasBody whether the fields that are not in the path come as JSON, and not in the query
     * @param alsoInQuery parameters that are not the request's
     */
    public RequestForm(
            JsonTypes types, Class<?> type, List<String> pathNames, boolean hasBody, List<String> alsoInQuery) {
        this.type = type;
        if (type.isEnum()) {
            record = null;
        } else if (types.of(type) instanceof RecordType found) {
            record = found;
            found.fields()
                    .forEach(field ->
                            (pathNames.contains(field.name()) ? inPath : hasBody ? inBody : inQuery).add(field));
        } else {
            throw new IllegalArgumentException(type.getSimpleName() + " is one value; put it in a record");
        }
        inQuery.forEach(field -> queryNames.add(field.name()));
        if (!Collections.disjoint(queryNames, alsoInQuery)) {
            throw new IllegalArgumentException("the names " + alsoInQuery + " are taken");
        }
        queryNames.addAll(alsoInQuery);
    }

    /** Throws {@link IllegalArgumentException}, naming the field, if the request does not fit. */
    public Object read(Exchange exchange, Map<String, String> parameters) {
        RecordType.refuseUnknown("query parameter", exchange.query().keySet(), queryNames);
        if (!(exchange.body().json() instanceof ObjectNode fields)) {
            throw new IllegalArgumentException("the body must be a JSON object");
        }
        RecordType.refuseUnknown(
                "field",
                fields.propertyStream().map(Map.Entry::getKey).toList(),
                inBody.stream().map(RecordType.Field::name).toList());
        inPath.forEach(field -> put(fields, field, List.of(requireNonNull(parameters.get(field.name())))));
        inQuery.forEach(field -> Optional.ofNullable(exchange.query().get(field.name()))
                .ifPresent(values -> put(fields, field, values)));
        return record == null ? type.getEnumConstants()[0] : record.read(fields);
    }

    public void describe(OperationDescription operation) {
        inPath.forEach(field -> operation.parameter("path", field));
        inQuery.forEach(field -> operation.parameter("query", field));
        if (!inBody.isEmpty()) {
            operation.body(
                    Reply.JSON, operation.ownSchema("Request", () -> RecordType.schemaOf(inBody, operation.schemas())));
        }
    }

    private static void put(ObjectNode fields, RecordType.Field field, List<String> values) {
        fields.set(
                field.name(), JsonType.within(field.name(), () -> field.type().fromUrl(values)));
    }
}
