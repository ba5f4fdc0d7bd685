package tetra.ss.as;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.host.Sites;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Keys;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.identity.Tsi;

/** Finds the sites that an area means for one call or message. Runs on core's thread. */
final class AreaFinder {
    private final Sites sites;
    private final Definitions definitions;
    private final Regions regions;
    private final AreaSiteCache cache;

    /** What a search comes to. */
    sealed interface Outcome {}

    /**
     * @param area gives the area, unless it is too long to tell another network of
     * @param ofGroup whether the definition is the called group's
     */
    record Found(Coverage coverage, Set<Tsi> importantUsers, Supplier<Optional<Area>> area, boolean ofGroup)
            implements Outcome {
        /** Returns the coverage with those let in who take part from outside. */
        Coverage inhibited(Tsi caller, boolean forCaller, boolean forImportantUsers) {
            if (!forImportantUsers || importantUsers.isEmpty()) {
                return coverage.exempting(forCaller ? Set.of(caller) : Set.of());
            }
            Set<Tsi> exempt = new HashSet<>(importantUsers);
            if (forCaller) {
                exempt.add(caller);
            }
            return coverage.exempting(exempt);
        }
    }

    enum Failure implements Outcome {
        AREA_NOT_DEFINED,
        CALLER_HAS_NO_SITE,
        /** Its sites are not yet known, and take too long to work out now. */
        NOT_READY
    }

    AreaFinder(Sites sites, Definitions definitions, Regions regions, AreaSiteCache cache) {
        this.sites = sites;
        this.definitions = definitions;
        this.regions = regions;
        this.cache = cache;
    }

    /** A group's definition of the number comes before the caller's. */
    Outcome byNumber(Tsi caller, Optional<Tsi> group, int number) {
        if (number == AreaSelection.WHOLE_NETWORK) {
            return byArea(caller, Area.Implicit.HOME_NETWORK, Set.of());
        }
        Outcome ofGroup = group.isEmpty() ? Failure.AREA_NOT_DEFINED : ofGroup(caller, group.get(), number);
        return ofGroup != Failure.AREA_NOT_DEFINED ? ofGroup : stored(caller, Keys.of(caller, number), false);
    }

    Outcome ofGroup(Tsi caller, Tsi group, int number) {
        return stored(caller, Keys.of(group, number), true);
    }

    /** Finds the sites of an area that a PDU has brought. */
    Outcome byArea(Tsi caller, Area area, Set<Tsi> important) {
        Function<Coverage, Outcome> found = coverage -> new Found(coverage, important, () -> Optional.of(area), false);
        return area instanceof Area.Implicit implicit
                ? around(caller, implicit).map(found).orElse(Failure.CALLER_HAS_NO_SITE)
                : Shape.of(area).resolveIfQuick(cache.map()).map(found).orElse(Failure.NOT_READY);
    }

    Set<Tsi> importantUsers(Tsi group, int number) {
        return definitions.importantUsers(Keys.of(group, number));
    }

    private Outcome stored(Tsi caller, long key, boolean ofGroup) {
        Definitions.Head head = definitions.head(key).orElse(null);
        if (head == null) {
            return Failure.AREA_NOT_DEFINED;
        }
        Function<Coverage, Outcome> found =
                coverage -> new Found(coverage, head.importantUsers(), () -> definitions.areaIfShort(key), ofGroup);
        Optional<Coverage> surveyed = cache.surveyed(head);
        if (surveyed.isPresent()) {
            return found.apply(surveyed.get());
        }
        Area area = definitions.area(key).orElse(null);
        if (area instanceof Area.Implicit implicit) {
            return around(caller, implicit).map(found).orElse(Failure.CALLER_HAS_NO_SITE);
        }
        if (area instanceof Area.Named named) {
            return regions.digestOf(named.name())
                    .map(digest -> cache.of(named, digest).map(found).orElse(Failure.NOT_READY))
                    .orElse(Failure.AREA_NOT_DEFINED);
        }
        return area == null
                ? Failure.AREA_NOT_DEFINED
                : cache.of(Shape.of(area)).map(found).orElse(Failure.NOT_READY);
    }

    private Optional<Coverage> around(Tsi caller, Area.Implicit area) {
        if (area == Area.Implicit.HOME_NETWORK) {
            return Optional.of(cache.map().everySite());
        }
        return sites.siteOf(caller)
                .map(site -> area == Area.Implicit.REGISTERED_CELL
                        ? Coverage.ofSites(IntStream.of(site.id()))
                        : cache.map().locationAreaOf(site));
    }
}
