package tetra.ss.api.remote;

import static java.util.Objects.requireNonNull;

/** A JSON object with a format of its own, such as GeoJSON. It travels as an object, not as a string. Immutable. */
public record JsonDocument(String text) {
    public JsonDocument {
        requireNonNull(text, "text");
    }
}
