package tetra.ss.as.shell;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.SiteId;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;

/** Areas and area numbers as an operator writes them. Faults are {@link IllegalArgumentException}s. */
public final class AreaText {
    static final String FORMS =
            "sites SITE..., circle LAT LON METRES, rectangle SOUTH WEST NORTH EAST, line METRES LAT LON LAT LON..., named \"NAME\", network, cell or location-area";

    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d{1,9}(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d{1,2})?");
    private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:\\.\\.(\\d{1,9}))?");
    private static final Pattern FOREIGN_SITES = Pattern.compile("(\\d+-\\d+)-(.+)");

    private AreaText() {}

    /** Reads {@code 3}, {@code 1,3} or {@code 1..14}. */
    static Set<Integer> numbers(String text) {
        Set<Integer> numbers = new TreeSet<>();
        for (String part : text.split(",", -1)) {
            range(part, AreaSelection.HIGHEST_NUMBER, "an area number").forEach(numbers::add);
        }
        return numbers;
    }

    static Area parse(String form, List<String> values) {
        return switch (form) {
            case "sites" -> sites(values);
            case "circle" ->
                new Area.Circle(position(exactly(3, values, "circle LAT LON METRES"), 0), metres(values.get(2)));
            case "rectangle" ->
                new Area.Rectangle(
                        position(exactly(4, values, "rectangle SOUTH WEST NORTH EAST"), 0), position(values, 2));
            case "line" -> line(values);
            case "named" -> new Area.Named(exactly(1, values, "named \"NAME\"").get(0));
            case "network" -> alone(Area.Implicit.HOME_NETWORK, values);
            case "cell" -> alone(Area.Implicit.REGISTERED_CELL, values);
            case "location-area" -> alone(Area.Implicit.REGISTERED_LOCATION_AREA, values);
            default -> throw new IllegalArgumentException(Printable.excerpt(form) + " is no area: write " + FORMS);
        };
    }

    /** Writes an area the way that {@link #parse} reads it. */
    public static String show(Area area) {
        if (area instanceof Area.SiteList list) {
            return list.sites().stream().map(SiteId::toString).collect(joining(" ", "sites ", ""));
        }
        if (area instanceof Area.Circle circle) {
            return "circle " + show(circle.centre()) + " " + circle.metres();
        }
        if (area instanceof Area.Rectangle box) {
            return "rectangle " + show(box.southWest()) + " " + show(box.northEast());
        }
        if (area instanceof Area.Line line) {
            return "line " + line.metres() + " "
                    + line.points().stream().map(AreaText::show).collect(joining(" "));
        }
        if (area instanceof Area.Named named) {
            return "named " + Printable.quote(named.name());
        }
        return switch ((Area.Implicit) area) {
            case HOME_NETWORK -> "network";
            case REGISTERED_CELL -> "cell";
            case REGISTERED_LOCATION_AREA -> "location-area";
        };
    }

    private static String show(Position point) {
        return Stream.of(point.latitude(), point.longitude())
                .map(degrees -> BigDecimal.valueOf(degrees).stripTrailingZeros().toPlainString())
                .collect(joining(" "));
    }

    private static Area alone(Area.Implicit area, List<String> values) {
        exactly(0, values, show(area) + " with nothing after it");
        return area;
    }

    private static Area line(List<String> values) {
        if (values.size() % 2 == 0) {
            throw new IllegalArgumentException("write line METRES LAT LON LAT LON...");
        }
        return new Area.Line(
                IntStream.range(0, values.size() / 2)
                        .mapToObj(at -> position(values, 1 + 2 * at))
                        .toList(),
                metres(values.get(0)));
    }

    private static Area sites(List<String> values) {
        List<SiteId> sites = new ArrayList<>();
        for (String value :
                values.stream().flatMap(listed -> Stream.of(listed.split(","))).toList()) {
            Matcher foreign = FOREIGN_SITES.matcher(value);
            Optional<Mni> network = foreign.matches() ? Optional.of(Mni.parse(foreign.group(1))) : Optional.empty();
            range(network.isPresent() ? foreign.group(2) : value, Integer.MAX_VALUE, "a site")
                    .forEach(site -> {
                        if (sites.size() == Area.SiteList.MAX_SITES) {
                            throw new IllegalArgumentException(
                                    "a list has at most " + Area.SiteList.MAX_SITES + " sites");
                        }
                        sites.add(new SiteId(network, site));
                    });
        }
        return new Area.SiteList(sites);
    }

    private static IntStream range(String text, int highest, String what) {
        Matcher bounds = RANGE.matcher(text);
        if (bounds.matches()) {
            int first = Integer.parseInt(bounds.group(1));
            int last = bounds.group(2) == null ? first : Integer.parseInt(bounds.group(2));
            if (first <= last && last <= highest) {
                return IntStream.rangeClosed(first, last);
            }
        }
        throw new IllegalArgumentException(
                Printable.excerpt(text) + " is not " + what + " up to " + highest + ", or a rising range such as 1..4");
    }

    private static List<String> exactly(int count, List<String> values, String usage) {
        if (values.size() != count) {
            throw new IllegalArgumentException("write " + usage);
        }
        return values;
    }

    private static Position position(List<String> values, int at) {
        return new Position(decimal(values.get(at)), decimal(values.get(at + 1)));
    }

    private static int metres(String text) {
        double metres = decimal(text);
        if (metres != (int) metres) {
            throw new IllegalArgumentException(
                    Printable.excerpt(text) + " is not a whole number of metres up to " + Area.MAX_METRES);
        }
        return (int) metres;
    }

    private static double decimal(String text) {
        if (!DECIMAL.matcher(text).matches()) {
            throw new IllegalArgumentException(Printable.excerpt(text) + " is not a number such as 52.52 or -0.1");
        }
        return Double.parseDouble(text);
    }
}
