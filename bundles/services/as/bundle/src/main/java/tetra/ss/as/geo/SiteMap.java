package tetra.ss.as.geo;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.host.Site;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.SiteId;
import tetra.ss.codec.identity.Mni;

/** The switch's sites at one moment. Immutable. */
public final class SiteMap {
    /** A little less than a degree of latitude is anywhere on WGS 84. */
    private static final double LEAST_METRES_PER_DEGREE = 110_000;

    private final Mni network;
    private final List<Site> sites;

    private final List<Site> northwards;
    private final Northwards points;

    private final Coverage everySite;
    private final Map<Integer, Coverage> locationAreas;

    public SiteMap(Mni network, List<Site> sites) {
        this.network = network;
        this.sites = List.copyOf(sites);
        northwards = this.sites.stream()
                .sorted(Comparator.comparingDouble(Site::latitude))
                .toList();
        points = new Northwards(northwards.stream()
                .map(site -> Point.at(site.latitude(), site.longitude()))
                .toList());
        everySite = covering(this.sites);
        locationAreas = this.sites.stream()
                .collect(Collectors.groupingBy(
                        Site::locationArea, Collectors.collectingAndThen(Collectors.toList(), SiteMap::covering)));
    }

    public boolean isOf(List<Site> others) {
        return sites.equals(others);
    }

    public Coverage everySite() {
        return everySite;
    }

    public Coverage locationAreaOf(Site site) {
        Coverage known = locationAreas.get(site.locationArea());
        if (known != null && known.includes(site.id())) {
            return known;
        }
        // The site is newer than this map.
        return Coverage.ofSites(
                IntStream.concat(IntStream.of(site.id()), known == null ? IntStream.empty() : known.sites()));
    }

    public Coverage within(Region region, WorkLimit limit) {
        return Coverage.ofSites(region.covering(points, limit).stream()
                .map(at -> northwards.get(at).id()));
    }

    /** Resolves a circle, rectangle, line or site list. */
    public Coverage within(Area area, WorkLimit limit) {
        if (area instanceof Area.Circle circle) {
            Point centre = Point.at(circle.centre());
            double reach = circle.metres() / LEAST_METRES_PER_DEGREE;
            return where(
                    points.firstFrom(centre.latitude() - reach),
                    points.firstFrom(centre.latitude() + reach),
                    site -> centre.isWithin(circle.metres(), site, limit));
        }
        if (area instanceof Area.Rectangle box) {
            return where(site -> isIn(box, site));
        }
        if (area instanceof Area.Line line) {
            limit.spend(2L * WorkLimit.GEODESIC * line.points().size());
            List<Leg> legs = legsOf(line);
            Point start = Point.at(line.points().get(0));
            double reach = legs.stream().mapToDouble(Leg::length).sum() + line.metres();
            return where(site -> start.chordTo(site) <= reach
                    && legs.stream().anyMatch(leg -> leg.passesWithin(line.metres(), site, limit)));
        }
        if (area instanceof Area.SiteList list) {
            return Coverage.ofSites(list.sites().stream()
                    .filter(site -> site.network().orElse(network).equals(network))
                    .mapToInt(SiteId::number));
        }
        throw new IllegalArgumentException(area + " has no shape of its own");
    }

    static List<Leg> legsOf(Area.Line line) {
        return IntStream.range(1, line.points().size())
                .mapToObj(at -> new Leg(line.points().get(at - 1), line.points().get(at)))
                .toList();
    }

    private static boolean isIn(Area.Rectangle box, Point site) {
        if (site.latitude() < box.southWest().latitude()
                || site.latitude() > box.northEast().latitude()) {
            return false;
        }
        // Every meridian meets at a pole, and the date line has two names.
        return Math.abs(site.latitude()) == 90
                || spans(box, site.longitude())
                || (Math.abs(site.longitude()) == 180 && spans(box, -site.longitude()));
    }

    private static boolean spans(Area.Rectangle box, double longitude) {
        double west = box.southWest().longitude();
        double east = box.northEast().longitude();
        return west <= east ? longitude >= west && longitude <= east : longitude >= west || longitude <= east;
    }

    private Coverage where(Predicate<Point> inside) {
        return where(0, points.size(), inside);
    }

    private Coverage where(int from, int to, Predicate<Point> inside) {
        return Coverage.ofSites(IntStream.range(from, to)
                .filter(at -> inside.test(points.get(at)))
                .map(at -> northwards.get(at).id()));
    }

    private static Coverage covering(List<Site> sites) {
        return Coverage.ofSites(sites.stream().mapToInt(Site::id));
    }
}
