package tetra.ss.as;

import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.host.Sites;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.pdu.InvocationFailure;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.identity.Tsi;

/** Finds what an area means for one call. It does no geometry. Runs on core's thread. */
final class Selector {
    private final Sites sites;
    private final Definitions definitions;
    private final Regions regions;
    private final AreaSiteCache cache;

    /** The outcome of a selection. */
    sealed interface Outcome {}

    record Selected(Coverage coverage, Set<Tsi> importantUsers) implements Outcome {}

    record Failed(InvocationFailure.Cause cause) implements Outcome {}

    /** The area is defined, and its sites are not yet known. */
    record NotReady() implements Outcome {}

    Selector(Sites sites, Definitions definitions, Regions regions, AreaSiteCache cache) {
        this.regions = regions;
        this.sites = sites;
        this.definitions = definitions;
        this.cache = cache;
    }

    /** A group's definition of the number comes before the caller's. */
    Outcome byNumber(Tsi caller, Optional<Tsi> group, int number) {
        if (number == AreaSelection.WHOLE_NETWORK) {
            return byArea(caller, Area.Implicit.HOME_NETWORK, Set.of());
        }
        Definitions.Head head = group.flatMap(called -> definitions.head(called, number))
                .or(() -> definitions.head(caller, number))
                .orElse(null);
        if (head == null) {
            return new Failed(InvocationFailure.Cause.AREA_NOT_DEFINED);
        }
        Optional<Coverage> surveyed = cache.surveyed(head);
        if (surveyed.isPresent()) {
            return new Selected(surveyed.get(), head.importantUsers());
        }
        return definitions
                .area(head)
                .map(area -> byArea(caller, area, head.importantUsers()))
                .orElseGet(() -> new Failed(InvocationFailure.Cause.AREA_NOT_DEFINED));
    }

    /** Selects an implicit or named area, or a shape that has been stored. */
    Outcome byArea(Tsi caller, Area area, Set<Tsi> important) {
        if (area instanceof Area.Named named) {
            return regions.digestOf(named.name())
                    .map(digest -> ifReady(cache.of(named, digest), important))
                    .orElseGet(() -> new Failed(InvocationFailure.Cause.AREA_NOT_DEFINED));
        }
        if (!(area instanceof Area.Implicit implicit)) {
            return ifReady(cache.of(Shape.of(area)), important);
        }
        if (implicit == Area.Implicit.HOME_NETWORK) {
            return new Selected(cache.map().everySite(), important);
        }
        return sites.siteOf(caller)
                .map(site -> implicit == Area.Implicit.REGISTERED_CELL
                        ? Coverage.ofSites(IntStream.of(site.id()))
                        : cache.map().locationAreaOf(site))
                .<Outcome>map(coverage -> new Selected(coverage, important))
                .orElseGet(() -> new Failed(InvocationFailure.Cause.CALLER_HAS_NO_SITE));
    }

    private static Outcome ifReady(Optional<Coverage> coverage, Set<Tsi> important) {
        return coverage.<Outcome>map(found -> new Selected(found, important)).orElseGet(NotReady::new);
    }
}
