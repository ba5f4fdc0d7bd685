package tetra.ss.as.geo;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;
import tetra.ss.codec.text.Printable;

/** Reads named areas from GeoJSON (RFC 7946). Faults are {@link IllegalArgumentException}s that name the feature. */
public final class GeoJsonReader {
    private static final int MAX_FEATURES = 1_000;
    private static final int MAX_POINTS = 250_000;
    private static final int MAX_RINGS = 10_000;
    private static final Pattern WGS_84 = Pattern.compile(".*:(CRS84|4326)");

    private final String nameProperty;
    private final SortedMap<String, Region> regions = new TreeMap<>();
    private final PolygonCheck check = new PolygonCheck();
    private int points;
    private int rings;

    private GeoJsonReader(String nameProperty) {
        this.nameProperty = nameProperty;
    }

    public static SortedMap<String, Region> read(byte[] geoJson, String nameProperty) {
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
        GeoJsonReader reader = new GeoJsonReader(nameProperty);
        for (int at = 0; at < features.size(); at++) {
            reader.feature(at + 1, features.get(at));
        }
        return reader.regions;
    }

    /** RFC 7946 dropped this member, but GIS tools still write it when a layer is in another system. */
    private static void checkReferenceSystem(Map<?, ?> root) {
        if (root.get("crs") instanceof Map<?, ?> crs) {
            String name = String.valueOf(crs.get("properties") instanceof Map<?, ?> given ? given.get("name") : null);
            if (!WGS_84.matcher(name).matches()) {
                throw new IllegalArgumentException(
                        "the coordinates are in " + Printable.excerpt(name) + "; export them as WGS 84 (EPSG:4326)");
            }
        }
    }

    private void feature(int ordinal, Object value) {
        String label = "feature " + ordinal;
        try {
            Map<?, ?> feature = object(value, "it");
            String name = name(feature);
            label += " " + Printable.quote(name);
            if (regions.put(name, region(object(feature.get("geometry"), "its geometry"))) != null) {
                throw new IllegalArgumentException("an earlier feature has that name; join them into one MultiPolygon");
            }
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(label + ": " + e.getMessage(), e);
        }
    }

    private String name(Map<?, ?> feature) {
        Map<?, ?> properties = feature.get("properties") instanceof Map<?, ?> given ? given : Map.of();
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
        if (name instanceof String || name instanceof Number) {
            return new Area.Named(name.toString()).name();
        }
        throw new IllegalArgumentException(
                "it has no text in the property " + Printable.excerpt(nameProperty) + "; its properties are "
                        + Printable.excerpt(properties.keySet().toString()));
    }

    private Region region(Map<?, ?> geometry) {
        String type = String.valueOf(geometry.get("type"));
        List<?> polygons = switch (type) {
            case "Polygon" -> List.of(array(geometry.get("coordinates"), "coordinates"));
            case "MultiPolygon" -> array(geometry.get("coordinates"), "coordinates");
            default -> throw new IllegalArgumentException(Printable.excerpt(type) + " is no Polygon or MultiPolygon");
        };
        if (polygons.isEmpty()) {
            throw new IllegalArgumentException("it has no polygon");
        }
        return new Region(polygons.stream().map(this::polygon).toList());
    }

    private Region.Polygon polygon(Object value) {
        Region.Polygon polygon = new Region.Polygon(
                array(value, "a polygon").stream().map(this::ring).toList());
        if (polygon.rings().isEmpty()) {
            throw new IllegalArgumentException("a polygon has no ring");
        }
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
