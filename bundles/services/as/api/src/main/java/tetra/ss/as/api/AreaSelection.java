package tetra.ss.as.api;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * Area Selection (EN 300 392-12-8), on behalf of a named user. Thread-safe; one user's requests are served in order.
 *
 * <p>A stage completes once its change is durable. It fails only with {@link RefusedException}. Lists of results
 * have one entry for each party, in the order asked. Area numbers are 1 to 255, except {@link #WHOLE_NETWORK}; the
 * field in U-SETUP reaches those up to 15.
 */
@ProviderType
public interface AreaSelection {
    /** Lets its holder define, assign and interrogate. Changing named areas needs it over the whole network. */
    Permission MANAGE = new Permission("as.manage");

    /** The number that always means this whole network, and cannot be defined. */
    int WHOLE_NETWORK = 15;

    int HIGHEST_NUMBER = 255;

    /** The most GeoJSON that one import takes. */
    int MAX_GEOJSON_BYTES = 16 << 20;

    /**
     * The earlier name.
     *
     * @deprecated use {@link #MAX_GEOJSON_BYTES}
     */
    @Deprecated
    int MOST_GEOJSON_BYTES = MAX_GEOJSON_BYTES;

    /** Defines or redefines area numbers. Running calls keep the area that they started with. */
    CompletionStage<List<Result>> define(
            Requester user, List<Tsi> parties, Map<Integer, Definition> definitions, Assignment assignment);

    /** Deletes definitions. A number that has none is no failure. */
    CompletionStage<List<Result>> delete(
            Requester user, List<Tsi> parties, Set<Integer> numbers, Assignment assignment);

    /** Tells radios of definitions that exist. An area that the air cannot carry goes as "defined by the SwMI". */
    CompletionStage<List<Result>> assign(
            Requester user, List<Tsi> parties, Set<Integer> numbers, Assignment assignment);

    /**
     * Reads definitions. Users may read their own and their groups' without a grant.
     *
     * @param numbers empty for all
     */
    CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties, Set<Integer> numbers);

    /** Returns what has been assigned to a radio, for its user and for their groups. */
    CompletionStage<List<AssignedArea>> assignments(Requester user, Tsi radio);

    /**
     * Invokes an area for the user's next call, if that goes to this party, starts within 30 seconds and names no area
     * itself. It is INVOKE for a dispatcher whose calls carry no Facility element.
     *
     * @return what a call would cover now
     */
    CompletionStage<Coverage> invoke(Requester user, Tsi called, int number);

    /**
     * Adds or replaces named areas from the Polygon and MultiPolygon features of GeoJSON (RFC 7946): all of them, or none.
     *
     * @param nameProperty the property that holds each feature's name
     * @return how many sites lie in each, by name
     */
    CompletionStage<SortedMap<String, Integer>> importAreas(Requester user, byte[] geoJson, String nameProperty);

    /**
     * Likewise, with warnings, such as that an area covers no site.
     *
     * @param dryRun whether to check everything and change nothing
     */
    default CompletionStage<AreaImport> importAreas(
            Requester user, byte[] geoJson, String nameProperty, boolean dryRun) {
        return dryRun
                ? CompletableFuture.failedFuture(new RefusedException(Refusal.INVALID, "this version has no dry run"))
                : importAreas(user, geoJson, nameProperty).thenApply(sites -> new AreaImport(sites, List.of()));
    }

    /**
     * Returns named areas as a GeoJSON FeatureCollection.
     *
     * @param names empty for all
     */
    CompletionStage<String> exportAreas(Requester user, Set<String> names);

    /** Removes a named area, unless a definition uses it. */
    CompletionStage<Void> removeArea(Requester user, String name);
}
