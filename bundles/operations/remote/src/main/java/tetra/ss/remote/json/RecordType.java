package tetra.ss.remote.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.text.Printable;

/** A record, as an object with a field for each component. */
public final class RecordType implements JsonType {
    /** One component. */
    public record Field(String name, JsonType type, Method accessor) {
        public boolean isRequired() {
            return type.ifAbsent().isEmpty();
        }
    }

    private final Class<?> type;
    private final String name;
    private final Constructor<?> constructor;
    private final List<Field> fields = new ArrayList<>();

    RecordType(Class<?> type, String name) {
        this.type = type;
        this.name = name;
        try {
            constructor = type.getDeclaredConstructor(Stream.of(type.getRecordComponents())
                    .map(RecordComponent::getType)
                    .toArray(Class<?>[]::new));
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
        constructor.setAccessible(true);
    }

    /** Comes after the constructor, since a record may hold its own type. */
    void resolve(JsonTypes types) {
        for (RecordComponent component : type.getRecordComponents()) {
            fields.add(new Field(component.getName(), types.of(component.getGenericType()), component.getAccessor()));
        }
    }

    public List<Field> fields() {
        return Collections.unmodifiableList(fields);
    }

    /** Returns the schema of an object with these fields. */
    public static ObjectNode schemaOf(List<Field> fields, Schemas schemas) {
        ObjectNode schema = Json.schema("object");
        ObjectNode properties = schema.putObject("properties");
        fields.forEach(field -> properties.set(field.name(), field.type().schema(schemas)));
        fields.stream()
                .filter(Field::isRequired)
                .forEach(field -> schema.withArrayProperty("required").add(field.name()));
        return schema;
    }

    /** Refuses a name that is not known, so that a misspelt option is not passed over. */
    public static void refuseUnknown(String what, Collection<String> given, Collection<String> known) {
        for (String each : given) {
            if (!known.contains(each)) {
                throw new IllegalArgumentException("there is no " + what + " " + Printable.excerpt(each) + " here"
                        + (known.isEmpty() ? "" : "; there are: " + String.join(", ", known)));
            }
        }
    }

    /** Returns the name of a record's first component that is an enum constant. */
    public static Optional<String> firstConstantIn(Object record) {
        RecordComponent[] components = record.getClass().getRecordComponents();
        return Stream.of(components == null ? new RecordComponent[0] : components)
                .filter(component -> component.getType().isEnum())
                .findFirst()
                .map(component -> ((Enum<?>) requireNonNull(get(component.getAccessor(), record))).name());
    }

    @Override
    public Object read(JsonNode node) {
        PlainType.expect(node.isObject(), "an object", node);
        refuseUnknown(
                "field",
                node.propertyStream().map(Map.Entry::getKey).toList(),
                fields.stream().map(Field::name).toList());
        Object[] values = fields.stream()
                .map(field -> valueOf(field, node.path(field.name())))
                .toArray();
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw e.getCause() instanceof RuntimeException refusal ? refusal : new IllegalStateException(e);
        }
    }

    @Override
    public JsonNode write(Object value) {
        ObjectNode object = Json.object();
        for (Field field : fields) {
            Object held = get(field.accessor(), value);
            if (held != null && !field.type().isAbsent(held)) {
                object.set(field.name(), field.type().write(held));
            }
        }
        return object;
    }

    @Override
    public ObjectNode schema(Schemas schemas) {
        return schemas.reference(type, name, () -> schemaOf(fields, schemas));
    }

    private static @Nullable Object get(Method accessor, Object record) {
        try {
            accessor.setAccessible(true);
            return accessor.invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Object valueOf(Field field, JsonNode given) {
        if (given.isMissingNode() || given.isNull()) {
            return field.type()
                    .ifAbsent()
                    .orElseThrow(() -> new IllegalArgumentException(field.name() + " is missing"));
        }
        return JsonType.within(field.name(), () -> field.type().read(given));
    }
}
