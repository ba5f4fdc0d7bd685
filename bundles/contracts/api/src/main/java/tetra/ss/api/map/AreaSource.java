package tetra.ss.api.map;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * A service that has areas registers one, and the console's map shows those of the highest-ranked. It is asked on any
 * thread, and checks the user's grants each time. A stage fails only with {@link RefusedException}, whose message the
 * user reads.
 *
 * <p>A stream has the areas in the order to show. It may work each one out as it is read, so the caller reads it on a
 * thread of its own, and not in a callback of the stage.
 */
@ConsumerType
public interface AreaSource {
    /** Returns the areas of a user or group. */
    CompletionStage<Stream<MapArea>> areasOf(Requester user, Tsi party);

    /** Returns the areas that belong to nobody in particular, such as districts. */
    CompletionStage<Stream<MapArea>> namedAreas(Requester user);

    /** Returns a party's areas as they were defined. The console's route {@code api/areas} gives the records as JSON. */
    default CompletionStage<List<? extends Record>> definitionsOf(Requester user, Tsi party) {
        return CompletableFuture.completedFuture(List.of());
    }

    /** Returns the named areas as a GeoJSON FeatureCollection, for the console's route {@code api/named-areas}. */
    default CompletionStage<String> namedAreasAsGeoJson(Requester user) {
        return CompletableFuture.completedFuture("{\"type\":\"FeatureCollection\",\"features\":[]}");
    }
}
