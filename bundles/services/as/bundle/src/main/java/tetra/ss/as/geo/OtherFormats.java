package tetra.ss.as.geo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.regex.Pattern;

/** Recognises the files that planners have in place of GeoJSON, and says how to convert them. */
public final class OtherFormats {
    private static final int HEAD_BYTES = 4_096;
    private static final String XML = "(\u00EF\u00BB\u00BF)?\\s*+<";

    private record Format(String name, String example, Pattern start) {
        Format(String name, String example, String start) {
            this(name, example, Pattern.compile(start, Pattern.DOTALL));
        }
    }

    private static final List<Format> FORMATS = List.of(
            new Format("KML", "areas.kml", XML + "(.*<)?(\\w+:)?kml\\b"),
            new Format("GML or other XML", "areas.gml", XML),
            new Format("KMZ, which is packed KML", "areas.kmz", "PK\3\4.*\\.kml"),
            new Format("a ZIP archive, perhaps of a shapefile", "/vsizip/areas.zip", "PK\3\4"),
            new Format("a shapefile", "areas.shp", "\0\0'\n"),
            new Format("part of a shapefile", "areas.shp", "\3.{3}.{4}.{4}\0\0|GEOGCS\\[|PROJCS\\["),
            new Format("a GeoPackage", "areas.gpkg", "SQLite format 3\0"));

    private OtherFormats() {}

    /** Throws {@link IllegalArgumentException} for a file that begins as one of them. */
    public static void refuse(byte[] file) {
        String head = new String(file, 0, Math.min(file.length, HEAD_BYTES), ISO_8859_1);
        for (Format format : FORMATS) {
            if (format.start.matcher(head).lookingAt()) {
                throw new IllegalArgumentException(
                        "this is " + format.name + ", not GeoJSON; convert it with: " + conversionOf(format.example));
            }
        }
    }

    static String conversionOf(String file) {
        return "ogr2ogr -f GeoJSON -t_srs EPSG:4326 converted.geojson " + file;
    }
}
