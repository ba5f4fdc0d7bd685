package tetra.ss.remote.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The named schemas of one OpenAPI description. Use it on one thread. */
public final class Schemas {
    private final ObjectNode components = Json.object();
    private final Map<Object, String> names = new HashMap<>();

    /**
     * Returns a reference to a schema, which is defined at its first use.
     *
     * @param key what the schema stands for; another with the same name gets a number after it
     */
    public ObjectNode reference(Object key, String wanted, Supplier<ObjectNode> definition) {
        String name = names.get(key);
        if (name == null) {
            name = wanted;
            for (int number = 2; names.containsValue(name); number++) {
                name = wanted + number;
            }
            names.put(key, name);
            components.set(name, definition.get());
        }
        return Json.object().put("$ref", "#/components/schemas/" + name);
    }

    /** Likewise for a schema that is known by its name alone. */
    public ObjectNode reference(String name, Supplier<ObjectNode> definition) {
        return reference(name, name, definition);
    }

    public ObjectNode components() {
        return components;
    }
}
