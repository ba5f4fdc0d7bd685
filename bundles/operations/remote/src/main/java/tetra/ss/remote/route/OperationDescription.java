package tetra.ss.remote.route;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.Supplier;
import tetra.ss.remote.http.Reply;
import tetra.ss.remote.json.RecordType;
import tetra.ss.remote.json.Schemas;

/** One operation of the OpenAPI description, as it is being written. */
public final class OperationDescription {
    private final ObjectNode node;
    private final Schemas schemas;
    private final String name;

    OperationDescription(ObjectNode node, Schemas schemas, String name) {
        this.node = node;
        this.schemas = schemas;
        this.name = name;
    }

    public Schemas schemas() {
        return schemas;
    }

    /** Returns a reference to a schema that belongs to this operation alone. */
    ObjectNode ownSchema(String suffix, Supplier<ObjectNode> definition) {
        return schemas.reference(name + suffix, definition);
    }

    public OperationDescription summary(String summary) {
        node.put("summary", summary);
        return this;
    }

    /** Adds a parameter in the {@code path}, the {@code query} or a {@code header}. */
    public OperationDescription parameter(String in, String parameter, ObjectNode schema, String description) {
        add(in, parameter, in.equals("path")).put("description", description).set("schema", schema);
        return this;
    }

    void parameter(String in, RecordType.Field field) {
        ObjectNode parameter = add(in, field.name(), in.equals("path") || field.isRequired());
        (field.type().isPlain() ? parameter : content(parameter, Reply.JSON))
                .set("schema", field.type().schema(schemas));
    }

    public OperationDescription body(String mediaType, ObjectNode schema) {
        content(node.putObject("requestBody").put("required", true), mediaType).set("schema", schema);
        return this;
    }

    public OperationDescription response(String status, String description, String mediaType, ObjectNode schema) {
        content(response(status, description), mediaType).set("schema", schema);
        return this;
    }

    ObjectNode response(String status, String description) {
        return node.withObjectProperty("responses").putObject(status).put("description", description);
    }

    private ObjectNode add(String in, String parameter, boolean required) {
        return node.withArrayProperty("parameters")
                .addObject()
                .put("name", parameter)
                .put("in", in)
                .put("required", required);
    }

    private static ObjectNode content(ObjectNode parent, String mediaType) {
        return parent.putObject("content").putObject(mediaType);
    }
}
