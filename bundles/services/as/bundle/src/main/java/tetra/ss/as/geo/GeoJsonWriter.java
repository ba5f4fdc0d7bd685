package tetra.ss.as.geo;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tetra.ss.as.api.Position;

/** Writes named areas as a FeatureCollection, with the points as imported and rings wound as RFC 7946 asks. */
public final class GeoJsonWriter {
    private GeoJsonWriter() {}

    /** Reads one region at a time, and passes over a name that has none. It leaves the writer open. */
    public static void write(Collection<String> names, Function<String, Optional<Region>> regions, Writer text) {
        try (JsonGenerator out =
                JsonTree.FACTORY.createGenerator(text).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
            out.writeStartObject();
            out.writeStringField("type", "FeatureCollection");
            out.writeArrayFieldStart("features");
            for (String name : names) {
                Optional<Region> region = regions.apply(name);
                if (region.isPresent()) {
                    feature(out, name, region.get());
                }
            }
            out.writeEndArray();
            out.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void feature(JsonGenerator out, String name, Region region) throws IOException {
        out.writeStartObject();
        out.writeStringField("type", "Feature");
        out.writeObjectFieldStart("properties");
        out.writeStringField("name", name);
        out.writeEndObject();
        out.writeObjectFieldStart("geometry");
        boolean single = region.polygons().size() == 1;
        out.writeStringField("type", single ? "Polygon" : "MultiPolygon");
        out.writeFieldName("coordinates");
        if (single) {
            polygon(out, region.polygons().get(0));
        } else {
            out.writeStartArray();
            for (Region.Polygon polygon : region.polygons()) {
                polygon(out, polygon);
            }
            out.writeEndArray();
        }
        out.writeEndObject();
        out.writeEndObject();
    }

    private static void polygon(JsonGenerator out, Region.Polygon polygon) throws IOException {
        out.writeStartArray();
        for (int at = 0; at < polygon.rings().size(); at++) {
            List<Position> ring = new ArrayList<>(polygon.rings().get(at));
            if (FlatRing.of(ring).isAnticlockwise() != (at == 0)) {
                Collections.reverse(ring);
            }
            out.writeStartArray();
            for (Position point : ring) {
                out.writeArray(new double[] {point.longitude(), point.latitude()}, 0, 2);
            }
            out.writeEndArray();
        }
        out.writeEndArray();
    }
}
