package tetra.ss.as;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.remote.JsonDocument;
import tetra.ss.api.remote.Route;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaImport;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.Kit;

/** The remote API's routes. */
final class AsRoutes {
    record Define(int number, Area area, Set<Tsi> importantUsers, Optional<Assignment> assignment) {}

    record Delete(int number, Optional<Assignment> assignment) {}

    record Numbers(Set<Integer> numbers) {}

    record Assign(Set<Integer> numbers, boolean acknowledged) {}

    record Radio(Tsi radio) {}

    record Invoke(Tsi called, int number) {}

    record Import(JsonDocument geoJson, Optional<String> nameProperty, boolean dryRun) {}

    record Names(Set<String> names) {}

    record Name(String name) {}

    private AsRoutes() {}

    static void declare(Kit kit, AreaSelection as) {
        forParties(
                kit,
                "PUT definitions/{ids}/{number}",
                "Defines an area number",
                Define.class,
                (user, ids, it) -> as.define(
                        user,
                        ids,
                        Map.of(it.number(), new Definition(it.area(), it.importantUsers())),
                        it.assignment().orElse(Assignment.NONE)));
        forParties(
                kit,
                "DELETE definitions/{ids}/{number}",
                "Deletes an area number",
                Delete.class,
                (user, ids, it) -> as.delete(
                        user, ids, Set.of(it.number()), it.assignment().orElse(Assignment.NONE)));
        forParties(
                kit,
                "GET definitions/{ids}",
                "Reads these area numbers, or all",
                Numbers.class,
                (user, ids, it) -> as.interrogate(user, ids, it.numbers()));
        forParties(
                kit,
                "POST assignments/{ids}",
                "Tells radios of their areas",
                Assign.class,
                (user, ids, it) -> as.assign(
                        user,
                        ids,
                        it.numbers(),
                        it.acknowledged() ? Assignment.ACKNOWLEDGED : Assignment.UNACKNOWLEDGED));
        kit.route(Route.listing(
                "GET radios/{radio}/assignments",
                "Tells how far each assignment has come",
                Radio.class,
                AssignedArea.class,
                (user, it) -> as.assignments(user, it.radio())));
        kit.route(Route.of(
                "POST invocations",
                "Selects an area for your next call",
                Invoke.class,
                Coverage.class,
                (user, it) -> as.invoke(user, it.called(), it.number())));
        kit.route(Route.of(
                "POST areas",
                "Adds or replaces named areas",
                Import.class,
                AreaImport.class,
                (user, it) -> as.importAreas(
                        user,
                        it.geoJson().text().getBytes(UTF_8),
                        it.nameProperty().orElse("name"),
                        it.dryRun())));
        kit.route(Route.of(
                "GET areas",
                "Gives these named areas, or all, as GeoJSON",
                Names.class,
                JsonDocument.class,
                (user, it) -> as.exportAreas(user, it.names()).thenApply(JsonDocument::new)));
        kit.route(Route.of(
                "DELETE areas",
                "Removes a named area that no definition uses",
                Name.class,
                Void.class,
                (user, it) -> as.removeArea(user, it.name())));
    }

    private static <Q> void forParties(
            Kit kit, String line, String summary, Class<Q> request, Route.PartiesHandler<Q, List<Result>> handler) {
        kit.route(Route.forParties(line, summary, request, Result.class, handler)
                .failingIf(Result.Failure.class::isInstance));
    }
}
