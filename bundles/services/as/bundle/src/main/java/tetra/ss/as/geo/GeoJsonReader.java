package tetra.ss.as.geo;

import com.fasterxml.jackson.core.JsonToken;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;
import tetra.ss.codec.text.Printable;

/** Reads named areas from GeoJSON (RFC 7946). Faults are {@link IllegalArgumentException}s that name the feature. */
public final class GeoJsonReader {
    private static final int MAX_FEATURES = 1_000;
    private static final int MAX_POINTS = 250_000;
    private static final int MAX_DEGREES = 360;
    private static final int MAX_RINGS = 10_000;

    /** WGS 84 and ETRS89, with or without heights. They differ by about a metre. */
    private static final Pattern DEGREES = Pattern.compile("(?i)(.*[:/])?(CRS84h?|4326|4979|4258|4937)");

    private static final String CONVERT = "export them as WGS 84 with: " + OtherFormats.conversionOf("areas.geojson");

    private final String nameProperty;
    private final SortedMap<String, Region> regions = new TreeMap<>();
    private final PolygonCheck check = new PolygonCheck();
    private final Consumer<String> warnings;
    private String label = "";
    private int points;
    private int rings;

    private GeoJsonReader(String nameProperty, Consumer<String> warnings) {
        this.warnings = warnings;
        this.nameProperty = nameProperty;
    }

    public static SortedMap<String, Region> read(byte[] geoJson, String nameProperty) {
        return read(geoJson, nameProperty, warning -> {});
    }

    /** Likewise, and says what it has skipped or has had to assume. */
    public static SortedMap<String, Region> read(byte[] geoJson, String nameProperty, Consumer<String> warnings) {
        Map<?, ?> root = object(JsonTree.parse(geoJson), "the file");
        checkReferenceSystem(root);
        List<?> features = switch (String.valueOf(root.get("type"))) {
            case "FeatureCollection" -> array(root.get("features"), "features");
            case "Feature" -> List.of(root);
            default ->
                throw new IllegalArgumentException("the file is no Feature or FeatureCollection, so it names no area");
        };
        if (features.isEmpty() || features.size() > MAX_FEATURES) {
            throw new IllegalArgumentException("a file has 1 to " + MAX_FEATURES + " features, not " + features.size());
        }
        GeoJsonReader reader = new GeoJsonReader(nameProperty, warnings);
        for (int at = 0; at < features.size(); at++) {
            reader.feature(at + 1, features.get(at));
        }
        if (reader.regions.isEmpty()) {
            throw new IllegalArgumentException("no feature has a geometry");
        }
        return reader.regions;
    }

    /** RFC 7946 dropped this member, but GIS tools still write it when a layer is in another system. */
    private static void checkReferenceSystem(Map<?, ?> root) {
        if (root.get("crs") instanceof Map<?, ?> crs) {
            String name = String.valueOf(crs.get("properties") instanceof Map<?, ?> given ? given.get("name") : null);
            if (!DEGREES.matcher(name).matches()) {
                throw new IllegalArgumentException(
                        "the coordinates are in " + Printable.excerpt(name) + "; " + CONVERT);
            }
        }
    }

    private void feature(int ordinal, Object value) {
        label = "feature " + ordinal;
        try {
            Map<?, ?> feature = object(value, "it");
            if (!hasGeometry(feature)) {
                Object name = nameIn(feature);
                warnings.accept(label + (name instanceof String text ? " " + Printable.excerpt(text) : "")
                        + " has no geometry, and is skipped");
                return;
            }
            String name = name(feature);
            label += " " + Printable.quote(name);
            if (regions.put(name, region(object(feature.get("geometry"), "its geometry"))) != null) {
                throw new IllegalArgumentException("an earlier feature has that name; join them into one MultiPolygon");
            }
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(label + ": " + e.getMessage(), e);
        }
    }

    /** RFC 7946 allows null (3.2), and empty coordinates for the same (3.1). */
    private static boolean hasGeometry(Map<?, ?> feature) {
        Object geometry = feature.get("geometry");
        return geometry instanceof Map<?, ?> members
                ? !List.of().equals(members.get("coordinates"))
                : geometry != null && geometry != JsonToken.VALUE_NULL;
    }

    private static Map<?, ?> propertiesOf(Map<?, ?> feature) {
        return feature.get("properties") instanceof Map<?, ?> given ? given : Map.of();
    }

    private @Nullable Object nameIn(Map<?, ?> feature) {
        Map<?, ?> properties = propertiesOf(feature);
        Object name = properties.get(nameProperty);
        if (name == null) {
            // Layers that began as shapefiles have their columns in capitals.
            name = properties.entrySet().stream()
                    .filter(entry ->
                            nameProperty.equalsIgnoreCase(entry.getKey().toString()))
                    .<Object>map(Map.Entry::getValue)
                    .findFirst()
                    .orElse(null);
        }
        return name;
    }

    private String name(Map<?, ?> feature) {
        Object name = nameIn(feature);
        if (name instanceof String || name instanceof Number) {
            return new Area.Named(name.toString()).name();
        }
        throw new IllegalArgumentException(
                "it has no text in the property " + Printable.excerpt(nameProperty) + "; its properties are "
                        + Printable.excerpt(propertiesOf(feature).keySet().toString()));
    }

    private Region region(Map<?, ?> geometry) {
        String type = String.valueOf(geometry.get("type"));
        List<?> polygons = switch (type) {
            case "Polygon" -> List.of(array(geometry.get("coordinates"), "coordinates"));
            case "MultiPolygon" -> array(geometry.get("coordinates"), "coordinates");
            default -> throw new IllegalArgumentException(Printable.excerpt(type) + " is no Polygon or MultiPolygon");
        };
        return new Region(polygons.stream().map(this::polygon).toList());
    }

    private Region.Polygon polygon(Object value) {
        Region.Polygon polygon = new Region.Polygon(
                array(value, "a polygon").stream().map(this::ring).toList());
        if (polygon.rings().isEmpty()) {
            throw new IllegalArgumentException("a polygon has no ring");
        }
        if (!LongEdges.areIn(polygon)) {
            return valid(polygon);
        }
        if (!LongEdges.plainlyCrossDateLine(polygon)) {
            try {
                return valid(LongEdges.halved(polygon));
            } catch (IllegalArgumentException acrossTheMap) {
                // Then only a crossing of the date line can be meant.
            }
        }
        valid(polygon);
        String warning = label
                + " is read as crossing the date line; if it should span the map, add a point in the middle of each long edge";
        warnings.accept(warning);
        return polygon;
    }

    private Region.Polygon valid(Region.Polygon polygon) {
        check.validate(polygon);
        return polygon;
    }

    private List<Position> ring(Object value) {
        List<?> given = array(value, "a ring");
        points += given.size();
        rings++;
        if (points > MAX_POINTS || rings > MAX_RINGS) {
            throw new IllegalArgumentException(
                    "a file has at most " + MAX_POINTS + " points in " + MAX_RINGS + " rings");
        }
        List<Position> ring = given.stream().map(GeoJsonReader::position).toList();
        if (ring.size() < 4 || !ring.get(0).equals(ring.get(ring.size() - 1))) {
            throw new IllegalArgumentException("a ring has at least 4 positions, and ends where it starts");
        }
        return ring;
    }

    private static Position position(Object value) {
        if (value instanceof List<?> pair
                && pair.size() >= 2
                && pair.get(0) instanceof Number longitude
                && pair.get(1) instanceof Number latitude) {
            if (Math.abs(longitude.doubleValue()) > MAX_DEGREES && Math.abs(latitude.doubleValue()) > MAX_DEGREES) {
                throw new IllegalArgumentException(
                        "the coordinates are not degrees; say with -s_srs what they are, and " + CONVERT);
            }
            // Adding zero makes -0.0 equal to 0.0.
            return new Position(latitude.doubleValue() + 0.0, longitude.doubleValue() + 0.0);
        }
        throw new IllegalArgumentException("a position is two numbers without quotes, [longitude, latitude], not "
                + Printable.excerpt(value.toString().replace("VALUE_NULL", "null")));
    }

    private static Map<?, ?> object(@Nullable Object value, String what) {
        if (value instanceof Map<?, ?> members) {
            return members;
        }
        throw new IllegalArgumentException(what + " must be a JSON object");
    }

    private static List<?> array(@Nullable Object value, String what) {
        if (value instanceof List<?> items) {
            return items;
        }
        throw new IllegalArgumentException(what + " must be a JSON array");
    }
}
