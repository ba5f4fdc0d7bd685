package tetra.ss.as;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tetra.ss.api.call.Coverage;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Position;
import tetra.ss.as.api.SiteId;
import tetra.ss.as.geo.Region;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.identity.Mni;

/** Says what looks like a slip in an area. It may do geometry, so keep it off core's thread. Thread-safe. */
final class AreaWarnings {
    private static final int MAX_SITES_NAMED = 10;
    private static final String NO_SITE = "covers no site, so its calls reach nobody";
    private static final String SWAPPED = "; it would with latitude and longitude swapped";

    private final Mni home;
    private final Regions regions;
    private final AreaSiteCache cache;

    AreaWarnings(Mni home, Regions regions, AreaSiteCache cache) {
        this.home = home;
        this.regions = regions;
        this.cache = cache;
    }

    /** Returns words that go on from the area's name. */
    Optional<String> about(Area area) {
        return about(area, cache::sitesOf, true);
    }

    /** Likewise for one of many, whose sites the caller works out anyway. */
    Optional<String> about(Area area, Function<Shape, Coverage> sites, boolean withCause) {
        if (area instanceof Area.SiteList list) {
            return aboutSites(list.sites());
        }
        if (area instanceof Area.Named named) {
            return regions.digestOf(named.name())
                    .flatMap(cache::known)
                    .filter(AreaWarnings::isEmpty)
                    .map(none -> NO_SITE);
        }
        if (!Shape.isOwnedBy(area) || !isEmpty(sites.apply(Shape.of(area)))) {
            return Optional.empty();
        }
        boolean swapped = withCause
                && area instanceof Area.Circle circle
                && canSwap(circle.centre())
                && !isEmpty(cache.sitesOf(Shape.of(new Area.Circle(swap(circle.centre()), circle.metres()))));
        return Optional.of(NO_SITE + (swapped ? SWAPPED : ""));
    }

    /** Likewise for a region that is known to cover none. */
    String aboutEmpty(Region region) {
        boolean swapped = region.polygons().stream()
                        .flatMap(polygon -> polygon.rings().stream())
                        .flatMap(List::stream)
                        .allMatch(AreaWarnings::canSwap)
                && !isEmpty(cache.sitesOf(Shape.of(swap(region))));
        return NO_SITE + (swapped ? SWAPPED + ", and GeoJSON has the longitude first" : "");
    }

    /** The sites of other networks are not known here. */
    private Optional<String> aboutSites(List<SiteId> sites) {
        Coverage known = cache.map().everySite();
        List<SiteId> unknown = sites.stream()
                .filter(site -> site.network().orElse(home).equals(home) && !known.includes(site.number()))
                .toList();
        if (unknown.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of((unknown.size() == sites.size() ? NO_SITE + "; it " : "") + "names unknown sites: "
                + unknown.stream().limit(MAX_SITES_NAMED).map(SiteId::toString).collect(joining(" "))
                + (unknown.size() > MAX_SITES_NAMED ? " and " + (unknown.size() - MAX_SITES_NAMED) + " more" : ""));
    }

    private static boolean isEmpty(Coverage coverage) {
        return coverage.sites().findAny().isEmpty();
    }

    private static boolean canSwap(Position point) {
        return Math.abs(point.longitude()) <= 90;
    }

    private static Position swap(Position point) {
        return new Position(point.longitude(), point.latitude());
    }

    private static Region swap(Region region) {
        List<Region.Polygon> polygons = new ArrayList<>();
        for (Region.Polygon polygon : region.polygons()) {
            polygons.add(new Region.Polygon(polygon.rings().stream()
                    .map(ring -> ring.stream().map(AreaWarnings::swap).toList())
                    .toList()));
        }
        return new Region(polygons);
    }
}
