package tetra.ss.console.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.api.map.AreaSource;
import tetra.ss.api.map.MapArea;
import tetra.ss.codec.identity.Tsi;

/** Sites, and the areas that a service contributes. They are asked for apart, so that the map shows whichever the login may see. */
public final class MapView {
    /** For the corners of one answer, and as many again for its sites. Each takes about 100 bytes until it is sent. */
    private static final long MAX_NUMBERS = Runtime.getRuntime().maxMemory() / 1000;

    /** About a centimetre. */
    private static final double STEPS_PER_DEGREE = 1e7;

    /** The areas of one user or group. */
    public record Areas(String party, List<?> areas) {}

    /**
     * An area as the page draws it.
     *
     * @param count of its sites that the switch has; empty if they depend on the call
     * @param unknownSites those that it names and the switch does not have
     * @param rings each with longitudes and latitudes in turn
     */
    public record Drawn(
            String title,
            String description,
            Optional<Integer> count,
            List<Integer> sites,
            List<Integer> unknownSites,
            List<String> importantUsers,
            List<String> remarks,
            List<List<Double>> rings) {}

    private final Set<Integer> knownSites;
    private final Function<Tsi, String> names;
    private long roomForSites;
    private long roomForCorners;

    private MapView(PageRequest request) {
        this(sites(request).stream().map(Site::id).collect(Collectors.toSet()), request::show, MAX_NUMBERS);
    }

    MapView(Set<Integer> knownSites, Function<Tsi, String> names, long maxNumbers) {
        this.knownSites = knownSites;
        this.names = names;
        roomForSites = maxNumbers;
        roomForCorners = maxNumbers;
    }

    public static List<Site> sites(PageRequest request) {
        return request.need(Sites.class, "The switch's site directory").all();
    }

    public static List<Drawn> drawNamedAreas(PageRequest request) {
        Stream<MapArea> areas = PageRequest.await(source(request).namedAreas(request.user()));
        return new MapView(request).draw(areas);
    }

    public static Areas drawAreas(PageRequest request) {
        Tsi party = party(request);
        Stream<MapArea> areas = PageRequest.await(source(request).areasOf(request.user(), party));
        return new Areas(request.show(party), new MapView(request).draw(areas));
    }

    /** Returns GeoJSON text, for programs. */
    public static String namedAreas(PageRequest request) {
        return PageRequest.await(source(request).namedAreasAsGeoJson(request.user()));
    }

    /** Returns the areas as they were defined, for programs. */
    public static Areas numberedAreas(PageRequest request) {
        Tsi party = party(request);
        return new Areas(request.show(party), PageRequest.await(source(request).definitionsOf(request.user(), party)));
    }

    List<Drawn> draw(Stream<MapArea> areas) {
        return areas.sequential().map(this::draw).toList();
    }

    private Drawn draw(MapArea area) {
        List<Integer> sites = new ArrayList<>();
        List<Integer> unknown = new ArrayList<>();
        area.coverage().stream()
                .flatMap(coverage -> coverage.isLimited()
                        ? coverage.sites().boxed()
                        : knownSites.stream().sorted())
                .forEach(site -> (knownSites.contains(site) ? sites : unknown).add(site));
        List<String> remarks = new ArrayList<>(area.remarks());
        boolean listed = sites.size() + unknown.size() <= roomForSites;
        if (listed) {
            roomForSites -= sites.size() + unknown.size();
        } else {
            remarks.add("Its sites are not marked, because the areas have too many in all.");
        }
        long corners =
                area.outline().stream().mapToLong(ring -> ring.corners().size()).sum();
        boolean outlined = corners <= roomForCorners;
        if (outlined) {
            roomForCorners -= corners;
        } else {
            remarks.add("No outline is drawn, because the areas have too many points in all.");
        }
        return new Drawn(
                area.title(),
                area.description(),
                area.coverage().map(any -> sites.size()),
                listed ? sites : List.of(),
                listed ? unknown : List.of(),
                area.importantUsers().stream().sorted().map(names).toList(),
                remarks,
                outlined ? area.outline().stream().map(MapView::degrees).toList() : List.of());
    }

    private static List<Double> degrees(MapArea.Ring ring) {
        return ring.corners().stream()
                .flatMap(corner -> Stream.of(corner.longitude(), corner.latitude()))
                .map(degrees -> Math.rint(degrees * STEPS_PER_DEGREE) / STEPS_PER_DEGREE)
                .toList();
    }

    private static Tsi party(PageRequest request) {
        return request.identity("party").orElse(request.user().identity());
    }

    /** A service that has stopped is named by its own bundle. */
    private static AreaSource source(PageRequest request) {
        Contracts contracts = request.contracts();
        return contracts
                .find(AreaSource.class)
                .orElseThrow(() -> new MissingProviderException(contracts.bundles().stream()
                        .filter(bundle -> bundle.provides(AreaSource.class))
                        .findFirst()
                        .flatMap(InstalledBundle::title)
                        .orElse("A service that has areas")));
    }
}
