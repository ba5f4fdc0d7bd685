package tetra.ss.console.view;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Result;
import tetra.ss.as.api.SiteId;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** Sites and areas. They are asked for apart, so that the map shows whichever the login may see. */
public final class MapView {
    private static final String AREA_SELECTION = "Area Selection";

    /** An area number of some user or group. {@code shape} is one of {@link Area}'s forms, which {@code form} names. */
    public record Numbered(int number, String form, Object shape) {}

    /** The area numbers of one user or group. */
    public record Areas(String party, List<Numbered> areas) {}

    /** The sites of a list that are this network's, and the others by name. */
    public record Listed(List<Integer> sites, List<String> abroad) {}

    private MapView() {}

    public static List<Site> sites(PageRequest request) {
        return request.need(Sites.class, "The switch's site directory").all();
    }

    /** Returns GeoJSON text. */
    public static String namedAreas(PageRequest request) {
        return PageRequest.await(
                request.need(AreaSelection.class, AREA_SELECTION).exportAreas(request.user(), Set.of()));
    }

    public static Areas numberedAreas(PageRequest request) {
        Tsi party = request.identity("party").orElse(request.user().identity());
        Result result = PageRequest.await(request.need(AreaSelection.class, AREA_SELECTION)
                        .interrogate(request.user(), List.of(party), Set.of()))
                .get(0);
        String shown = request.show(party);
        if (result instanceof Result.Areas found) {
            return new Areas(
                    shown,
                    found.definitions().entrySet().stream()
                            .map(entry ->
                                    numbered(entry.getKey(), entry.getValue().area(), request.network()))
                            .toList());
        }
        throw switch ((Result.Failure) result) {
            case NOT_AUTHORIZED ->
                new RefusedException(Refusal.NOT_AUTHORIZED, "that needs " + AreaSelection.MANAGE + " over " + shown);
            case UNKNOWN_IDENTITY -> new RefusedException(Refusal.INVALID, shown + " is neither a user nor a group");
            case NOT_SUBSCRIBED ->
                new RefusedException(Refusal.INVALID, shown + " is not subscribed to Area Selection");
            default -> new RefusedException(Refusal.FAILED, "the areas of " + shown + " cannot be read");
        };
    }

    private static Numbered numbered(int number, Area area, Mni home) {
        if (area instanceof Area.SiteList list) {
            Predicate<SiteId> isHome = site -> site.network().orElse(home).equals(home);
            return new Numbered(
                    number,
                    "sites",
                    new Listed(
                            list.sites().stream()
                                    .filter(isHome)
                                    .map(SiteId::number)
                                    .toList(),
                            list.sites().stream()
                                    .filter(isHome.negate())
                                    .map(SiteId::toString)
                                    .toList()));
        }
        return new Numbered(number, area.getClass().getSimpleName().toLowerCase(Locale.ROOT), area);
    }
}
