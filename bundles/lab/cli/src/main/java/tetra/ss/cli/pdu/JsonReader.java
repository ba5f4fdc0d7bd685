package tetra.ss.cli.pdu;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import tetra.ss.codec.bits.Alphabet;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Type3Element;
import tetra.ss.codec.text.Printable;

/** Feeds a layout from a JSON object. Framing is worked out from the keys; a key that no field takes is refused. */
final class JsonReader implements PduReader {
    private static final String TEXT_AS_BITS = "_bits";
    private static final List<String> FORMS_OF_A_FIELD = List.of("", TEXT_AS_BITS, "_type_identifier", "_ssi");

    private final ObjectNode object;
    private final String path;
    private final Set<String> taken = new HashSet<>();
    private String pdu;

    /** The path, empty or ending in a dot, says in errors where the object is. */
    JsonReader(String pduName, String path, ObjectNode object) {
        this.pdu = pduName;
        this.path = path;
        this.object = object;
    }

    /** Runs a layout that must account for every key. */
    <T> T readAll(Function<PduReader, T> layout) {
        T value = read(layout);
        object.fieldNames().forEachRemaining(key -> {
            if (!taken.contains(key)) {
                throw invalid(Printable.excerpt(key), "is not a field here, or is ruled out by another field");
            }
        });
        return value;
    }

    @Override
    public int uint(String prefix, String suffix, int width) {
        String field = prefix + suffix;
        JsonNode value = take(field);
        if (width == 1 && value.isBoolean()) {
            return value.booleanValue() ? 1 : 0;
        }
        if (!value.isInt() || value.intValue() >>> width != 0) {
            throw invalid(field, "must be a whole number from 0 to " + ((1L << width) - 1) + ", not " + shown(value));
        }
        return value.intValue();
    }

    @Override
    public Bits bits(String field, int width) {
        Bits bits = rest(field);
        if (bits.length() != width) {
            throw invalid(field, "must have " + width + " bits, not " + bits.length());
        }
        return bits;
    }

    @Override
    public Bits sized(String field, int lengthWidth) {
        return withinLength(field, rest(field), lengthWidth, 1);
    }

    @Override
    public Bits rest(String field) {
        return converted(field, Bits::parse);
    }

    @Override
    public Bits text(String field, int lengthWidth, int unitWidth, Alphabet alphabet) {
        String raw = field + TEXT_AS_BITS;
        if (!object.has(raw)) {
            return withinLength(field, converted(field, alphabet::encode), lengthWidth, unitWidth);
        }
        if (object.has(field)) {
            throw invalid(raw, "contradicts " + field + ": give only one of them");
        }
        return withinLength(raw, rest(raw), lengthWidth, unitWidth);
    }

    @Override
    public void reserved(int width) {
        // The encoder sets reserved bits as the standard says.
    }

    @Override
    public int count(String field, int width, String listField) {
        if (object.has(field)) {
            return uint(field, width);
        }
        int size = items(listField).size();
        if (size >>> width != 0) {
            throw invalid(listField, "has " + size + " items, too many for " + field);
        }
        return size;
    }

    @Override
    public <T> List<T> list(String field, int count, Function<PduReader, T> item) {
        JsonNode items = items(field);
        if (items.size() != count) {
            throw invalid(field, "has " + items.size() + " items, but the fields before it call for " + count);
        }
        List<T> values = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            JsonNode node = items.get(i);
            ObjectNode fields =
                    node instanceof ObjectNode given ? given : Json.object().set(field, node);
            values.add(new JsonReader(pdu, path + field + "[" + i + "].", fields).readAll(item));
        }
        return List.copyOf(values);
    }

    @Override
    public <T> T group(String field, Function<PduReader, T> element) {
        if (take(field) instanceof ObjectNode fields) {
            return new JsonReader(pdu, path + field + ".", fields).readAll(element);
        }
        throw invalid(field, "must be an object");
    }

    @Override
    public boolean optionals() {
        return true;
    }

    @Override
    public boolean present(String prefix, String suffix) {
        return FORMS_OF_A_FIELD.stream().anyMatch(form -> object.has(prefix + suffix + form));
    }

    /** Takes no {@code type3}, so that elements which the layout would drop are refused. */
    @Override
    public void endOptionals(boolean oBit) {}

    @Override
    public List<Type3Element> endWithElements(boolean oBit) {
        return list(
                Json.TYPE_3,
                items(Json.TYPE_3).size(),
                in -> new Type3Element(
                        in.uint("id", Type3Element.ID_WIDTH), in.sized(Json.BITS, Type3Element.LENGTH_WIDTH)));
    }

    @Override
    public void name(String pduName) {
        pdu = pduName;
    }

    @Override
    public DecodeException invalid(String field, String problem) {
        return new DecodeException(pdu, path + field, DecodeException.NO_OFFSET, problem);
    }

    static String shown(JsonNode value) {
        if (value.isContainerNode()) {
            return value.isArray() ? "a list" : "an object";
        }
        return value.isTextual() || value.asText().length() > 20 ? Printable.excerpt(value.asText()) : value.asText();
    }

    private JsonNode take(String field) {
        if (!object.has(field)) {
            throw invalid(field, "is missing");
        }
        taken.add(field);
        return object.get(field);
    }

    private JsonNode items(String field) {
        JsonNode items = object.has(field) ? take(field) : object.arrayNode();
        if (!items.isArray()) {
            throw invalid(field, "must be a list, not " + shown(items));
        }
        return items;
    }

    private Bits converted(String field, Function<String, Bits> conversion) {
        JsonNode value = take(field);
        if (!value.isTextual()) {
            throw invalid(field, "must be a string, not " + shown(value));
        }
        try {
            return conversion.apply(value.textValue());
        } catch (IllegalArgumentException e) {
            throw invalid(field, String.valueOf(e.getMessage()));
        }
    }

    private Bits withinLength(String field, Bits bits, int lengthWidth, int unitWidth) {
        int max = ((1 << lengthWidth) - 1) * unitWidth;
        if (bits.length() > max) {
            throw invalid(field, "takes " + bits.length() + " bits, but has room for " + max);
        }
        if (bits.length() % unitWidth != 0) {
            throw invalid(field, "must be a multiple of " + unitWidth + " bits, not " + bits.length());
        }
        return bits;
    }
}
