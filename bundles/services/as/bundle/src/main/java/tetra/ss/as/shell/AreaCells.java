package tetra.ss.as.shell;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.provisioning.Cell;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.SiteId;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** A definition in the cells of a row. Faults are {@link IllegalArgumentException}s. */
public final class AreaCells {
    /** The columns that say where an area is. Each shape fills its own, and leaves the others empty. */
    private static final List<Column> PLACE = List.of(
            Column.optional("sites"),
            degrees("latitude"),
            degrees("longitude"),
            Column.optional("metres"),
            degrees("south"),
            degrees("west"),
            degrees("north"),
            degrees("east"),
            Column.optional("points"),
            Column.optional("name"));

    /** Every column, in order. */
    public static final List<Column> COLUMNS = Stream.of(
                    Stream.of("ssi", "number", "shape").map(Column::required),
                    PLACE.stream(),
                    Stream.of(Column.optional("important")))
            .flatMap(columns -> columns)
            .toList();

    private AreaCells() {}

    /**
     * Returns nothing for the shape {@code none}, which deletes.
     *
     * @param importantSoFar who stays important if the row has no cell for that
     */
    public static Optional<Definition> read(Row row, Supplier<Set<Tsi>> importantSoFar) {
        String shape = row.cell("shape").word().replace(' ', '-');
        Optional<Area> area = shape.equals("none") ? Optional.empty() : Optional.of(area(shape, row));
        Set<String> used = area.map(AreaCells::place).orElse(Map.of()).keySet();
        for (Column column : PLACE) {
            if (!used.contains(column.name()) && !row.cell(column.name()).isEmpty()) {
                throw new IllegalArgumentException(
                        "the shape " + shape + " has no " + column.name() + "; empty that cell");
            }
        }
        Set<Tsi> important = row.has("important")
                ? row.cell("important").items().stream().map(Cell::identity).collect(Collectors.toSet())
                : importantSoFar.get();
        return area.map(found -> new Definition(found, important));
    }

    /** Writes what {@link #read} reads, after a party of this network and a number. */
    public static List<String> write(Tsi party, int number, Definition definition) {
        Map<String, String> cells = new HashMap<>(place(definition.area()));
        cells.put("ssi", Integer.toString(party.ssi()));
        cells.put("number", Integer.toString(number));
        cells.put("shape", AreaText.show(definition.area()).split(" ", 2)[0]);
        cells.put(
                "important",
                definition.importantUsers().stream()
                        .map(user -> user.mni().equals(party.mni()) ? Integer.toString(user.ssi()) : user.toString())
                        .collect(joining(" ")));
        return COLUMNS.stream()
                .map(column -> cells.getOrDefault(column.name(), ""))
                .toList();
    }

    private static Area area(String shape, Row row) {
        return switch (shape) {
            case "sites" ->
                AreaText.parse(
                        shape,
                        row.cell("sites").items().stream().map(Cell::word).toList());
            case "circle" ->
                new Area.Circle(
                        position(row, "latitude", "longitude"),
                        row.cell("metres").whole());
            case "rectangle" -> new Area.Rectangle(position(row, "south", "west"), position(row, "north", "east"));
            case "line" ->
                new Area.Line(
                        points(row.cell("points").decimals()),
                        row.cell("metres").whole());
            case "named" -> new Area.Named(row.cell("name").text());
            case "network", "cell", "location-area" -> AreaText.parse(shape, List.of());
            default ->
                throw new IllegalArgumentException("shape " + Printable.excerpt(shape)
                        + " is not one of sites, circle, rectangle, line, named, network, cell, location-area, none");
        };
    }

    private static Map<String, String> place(Area area) {
        if (area instanceof Area.SiteList list) {
            return Map.of("sites", list.sites().stream().map(SiteId::toString).collect(joining(" ")));
        }
        if (area instanceof Area.Circle circle) {
            return Map.of(
                    "latitude", show(circle.centre().latitude()),
                    "longitude", show(circle.centre().longitude()),
                    "metres", Integer.toString(circle.metres()));
        }
        if (area instanceof Area.Rectangle box) {
            return Map.of(
                    "south", show(box.southWest().latitude()),
                    "west", show(box.southWest().longitude()),
                    "north", show(box.northEast().latitude()),
                    "east", show(box.northEast().longitude()));
        }
        if (area instanceof Area.Line line) {
            String points = line.points().stream()
                    .map(point -> show(point.latitude()) + " " + show(point.longitude()))
                    .collect(joining(" "));
            return Map.of("points", points, "metres", Integer.toString(line.metres()));
        }
        return area instanceof Area.Named named ? Map.of("name", named.name()) : Map.of();
    }

    private static List<Position> points(List<Cell> values) {
        if (values.size() % 2 != 0) {
            throw new IllegalArgumentException("points are written LAT LON LAT LON..., and one lacks its longitude");
        }
        return IntStream.range(0, values.size() / 2)
                .mapToObj(at -> new Position(
                        values.get(2 * at).decimal(), values.get(2 * at + 1).decimal()))
                .toList();
    }

    private static Position position(Row row, String latitude, String longitude) {
        return new Position(row.cell(latitude).decimal(), row.cell(longitude).decimal());
    }

    /** A decimal has no negative zero, and a stored shape does. */
    private static String show(double degrees) {
        return Double.compare(degrees, -0.0) == 0
                ? "-0"
                : BigDecimal.valueOf(degrees).stripTrailingZeros().toPlainString();
    }

    private static Column degrees(String name) {
        return new Column(name, Column.Use.SIGNED_NUMBER);
    }
}
