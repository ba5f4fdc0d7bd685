package tetra.ss.as;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.map.MapArea;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.as.api.SiteId;
import tetra.ss.as.geo.Outlines;
import tetra.ss.as.geo.Region;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** What the console's map shows. The geometry is done by whoever reads a stream, so it holds up no request. Thread-safe. */
public final class MapAreas {
    private static final int MAX_SITES_NAMED = 20;

    /** One of the console's {@code api/areas}. {@code shape} is one of {@link Area}'s forms, which {@code form} names. */
    public record Numbered(int number, String form, Object shape) {}

    /** The sites of a list that are this network's, and the others by name. */
    public record Listed(List<Integer> sites, List<String> abroad) {}

    private final Mni home;
    private final Management management;
    private final Regions regions;
    private final AreaSiteCache cache;
    private final Supplier<Settings> settings;

    MapAreas(Mni home, Management management, Regions regions, AreaSiteCache cache, Supplier<Settings> settings) {
        this.home = home;
        this.management = management;
        this.regions = regions;
        this.cache = cache;
        this.settings = settings;
    }

    /** Whoever may read a definition sees the outline of the named area in it. */
    CompletionStage<Stream<MapArea>> of(Requester user, Tsi party) {
        return read(user, party)
                .thenApply(areas -> areas.entrySet().stream().map(area -> numbered(area.getKey(), area.getValue())));
    }

    /** The caller has checked the grant. An area that is removed meanwhile is left out. */
    Stream<MapArea> named() {
        // Even the names are read only when the stream is.
        return Stream.of(regions)
                .flatMap(all -> all.names().stream())
                .sorted()
                .flatMap(name -> regions.find(name).map(region -> named(name, region)).stream());
    }

    CompletionStage<List<? extends Record>> definitionsOf(Requester user, Tsi party) {
        return read(user, party)
                .thenApply(
                        areas -> areas.entrySet().stream().map(this::asDefined).toList());
    }

    private CompletionStage<SortedMap<Integer, Definition>> read(Requester user, Tsi party) {
        String shown = party.mni().equals(home) ? Integer.toString(party.ssi()) : party.toString();
        return management.interrogate.call(user, List.of(party), Set.of()).thenApply(results -> {
            if (results.get(0) instanceof Result.Areas found) {
                return found.definitions();
            }
            throw switch ((Result.Failure) results.get(0)) {
                case NOT_AUTHORIZED ->
                    new RefusedException(
                            Refusal.NOT_AUTHORIZED, "that needs " + AreaSelection.MANAGE + " over " + shown);
                case UNKNOWN_IDENTITY ->
                    new RefusedException(Refusal.INVALID, shown + " is neither a user nor a group");
                case NOT_SUBSCRIBED ->
                    new RefusedException(Refusal.INVALID, shown + " is not subscribed to Area Selection");
                default -> new RefusedException(Refusal.FAILED, "the areas of " + shown + " cannot be read");
            };
        });
    }

    private MapArea named(String name, Region region) {
        return new MapArea(
                name,
                count(region.polygons().size(), "polygon"),
                Optional.of(cache.sitesOf(Shape.of(region))),
                Set.of(),
                List.of(),
                Outlines.of(region));
    }

    private MapArea numbered(int number, Definition definition) {
        Area area = definition.area();
        Optional<Region> region = area instanceof Area.Named named ? regions.find(named.name()) : Optional.empty();
        Optional<Coverage> sites = area == Area.Implicit.HOME_NETWORK
                ? Optional.of(cache.map().everySite())
                : (Shape.isOwnedBy(area) ? Optional.of(Shape.of(area)) : region.map(Shape::of)).map(cache::sitesOf);
        Set<Tsi> important = definition.importantUsers();
        List<String> remarks = new ArrayList<>();
        if (!important.isEmpty() && !settings.get().inhibitForImportantUsers()) {
            remarks.add("Important users take no part from outside, because inhibitForImportantUsers is off.");
        }
        if (area instanceof Area.SiteList list) {
            aboutOtherNetworks(listed(list).abroad()).ifPresent(remarks::add);
        }
        return new MapArea(
                "Area " + number,
                describe(area),
                sites,
                important,
                remarks,
                region.map(Outlines::of).orElseGet(() -> Outlines.of(area)));
    }

    private static Optional<String> aboutOtherNetworks(List<String> sites) {
        String more = sites.size() > MAX_SITES_NAMED ? " and " + (sites.size() - MAX_SITES_NAMED) + " more." : ".";
        return sites.isEmpty()
                ? Optional.empty()
                : Optional.of(sites.stream()
                        .limit(MAX_SITES_NAMED)
                        .collect(joining(", ", "Sites of other networks, not counted: ", more)));
    }

    private static String describe(Area area) {
        if (area instanceof Area.Circle circle) {
            return "circle of " + distance(circle.metres());
        }
        if (area instanceof Area.Line line) {
            return distance(line.metres()) + " along a route";
        }
        if (area instanceof Area.Named named) {
            return named.name();
        }
        if (area instanceof Area.Implicit implicit) {
            return switch (implicit) {
                case HOME_NETWORK -> "the whole network";
                case REGISTERED_CELL -> "the caller's cell";
                case REGISTERED_LOCATION_AREA -> "the caller's location area";
            };
        }
        return area instanceof Area.Rectangle ? "rectangle" : "list";
    }

    private Numbered asDefined(Map.Entry<Integer, Definition> definition) {
        Area area = definition.getValue().area();
        return area instanceof Area.SiteList list
                ? new Numbered(definition.getKey(), "sites", listed(list))
                : new Numbered(
                        definition.getKey(), area.getClass().getSimpleName().toLowerCase(Locale.ROOT), area);
    }

    private Listed listed(Area.SiteList list) {
        return new Listed(
                list.sites().stream().filter(this::isHome).map(SiteId::number).toList(),
                list.sites().stream()
                        .filter(site -> !isHome(site))
                        .map(SiteId::toString)
                        .toList());
    }

    private boolean isHome(SiteId site) {
        return site.network().orElse(home).equals(home);
    }

    private static String distance(int metres) {
        return metres < 1000
                ? metres + " m"
                : BigDecimal.valueOf(metres, 3).stripTrailingZeros().toPlainString() + " km";
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
