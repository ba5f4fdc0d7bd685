package tetra.ss.as;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.Printable;

/** Definition, assignment and interrogation, whichever way they were asked for. Runs on core's thread. */
final class Management {
    private static final int MAX_DEFINITIONS = 16_384;
    private static final int MAX_READ_AT_ONCE = 4;
    private static final int MAX_CHANGED_AT_ONCE = 64;
    private static final int MAX_BYTES = 32 << 20;

    private final ServiceContext context;
    private final Directory directory;
    private final Definitions definitions;
    private final Regions regions;
    private final AreaSiteCache cache;
    private final Assigner assigner;

    Management(
            ServiceContext context, Definitions definitions, Regions regions, AreaSiteCache cache, Assigner assigner) {
        this.context = context;
        this.directory = context.directory();
        this.definitions = definitions;
        this.regions = regions;
        this.cache = cache;
        this.assigner = assigner;
    }

    static boolean subscribes(Directory directory, Tsi party) {
        return directory.subscribes(party, SsType.AS, Traffic.SPEECH)
                || directory.subscribes(party, SsType.AS, Traffic.DATA);
    }

    /** @param areas by number; an empty one is deleted */
    CompletionStage<List<Result>> define(
            Requester user, List<Tsi> parties, Map<Integer, Optional<Definition>> areas, Assignment assignment) {
        checkNumbers(areas.keySet(), parties);
        List<Optional<Result.Failure>> failures =
                parties.stream().map(party -> check(user, party, false)).toList();
        List<Tsi> served = served(parties, failures);
        if (served.isEmpty()) {
            return completedFuture(results(failures, Map.of()));
        }
        Map<Integer, Definition> defined = new TreeMap<>();
        areas.forEach((number, area) -> area.ifPresent(definition -> defined.put(number, definition)));
        AreaSiteCache.Batch batch = cache.new Batch();
        boolean isShort = served.size() * areas.size() <= MAX_CHANGED_AT_ONCE
                && defined.values().stream().map(Definition::area).noneMatch(Shape::isOwnedBy);
        return Slices.supply(context, isShort, () -> {
                    Map<Integer, Shape> shapes = shapesOf(defined, served.size(), batch);
                    List<Change> changes = new ArrayList<>();
                    for (Tsi party : served) {
                        areas.forEach((number, area) -> changes.addAll(
                                area.isPresent()
                                        ? definitions.defining(
                                                party, number, area.get(), requireNonNull(shapes.get(number)))
                                        : definitions.deleting(party, number)));
                        changes.addAll(assigner.ordering(party, areas.keySet(), assignment));
                    }
                    return changes;
                })
                .thenCompose(changes -> cache.commit(batch, changes))
                .thenCompose(stored -> Slices.forEach(context, served, context::profileChanged)
                        .thenCompose(told -> assigner.announce(served, areas.keySet(), assignment))
                        .handle((announced, fault) -> results(failures, defined)));
    }

    CompletionStage<List<Result>> assign(
            Requester user, List<Tsi> parties, Set<Integer> numbers, Assignment assignment) {
        checkNumbers(numbers, parties);
        if (assignment == Assignment.NONE) {
            throw new RefusedException(Refusal.INVALID, "the request asks for no assignment");
        }
        return read(
                        parties,
                        parties.stream().map(party -> check(user, party, false)).toList(),
                        numbers)
                .thenCompose(found -> {
                    List<Result> results = found.stream()
                            .map(result -> result instanceof Result.Areas areas
                                            && areas.definitions().size() < numbers.size()
                                    ? Result.Failure.NOT_DEFINED
                                    : result)
                            .toList();
                    List<Tsi> served = IntStream.range(0, parties.size())
                            .filter(at -> results.get(at) instanceof Result.Areas)
                            .mapToObj(parties::get)
                            .distinct()
                            .toList();
                    return Slices.supply(
                                    context,
                                    served.size() * numbers.size() <= MAX_CHANGED_AT_ONCE,
                                    () -> served.stream()
                                            .flatMap(party -> assigner.ordering(party, numbers, assignment).stream())
                                            .toList())
                            .thenCompose(context::commit)
                            .thenCompose(done -> assigner.announce(served, numbers, assignment))
                            .thenApply(announced -> results);
                });
    }

    /** @param numbers empty for all */
    CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties, Set<Integer> numbers) {
        for (int number : numbers) {
            if (number != AreaSelection.WHOLE_NETWORK) {
                checkNumber(number);
            }
        }
        List<Optional<Result.Failure>> failures = new ArrayList<>();
        for (Tsi party : parties) {
            failures.add(checkInterrogation(user, party));
        }
        return read(parties, failures, numbers);
    }

    CompletionStage<List<AssignedArea>> assignments(Requester user, Tsi radio) {
        if (!radio.equals(user.identity()) && !context.permits(user, AreaSelection.MANAGE, radio)) {
            throw new RefusedException(Refusal.NOT_AUTHORIZED, "that needs " + AreaSelection.MANAGE + " over " + radio);
        }
        if (directory.kindOf(radio) != Directory.Kind.USER) {
            throw new RefusedException(Refusal.INVALID, radio + " is not a user");
        }
        return context.inBackground(() -> assigner.assignedTo(radio));
    }

    static Map<Integer, Optional<Definition>> present(Map<Integer, Definition> definitions) {
        Map<Integer, Optional<Definition>> areas = new TreeMap<>();
        definitions.forEach((number, definition) -> areas.put(number, Optional.of(definition)));
        return areas;
    }

    /** @param numbers empty for all */
    private CompletionStage<List<Result>> read(
            List<Tsi> parties, List<Optional<Result.Failure>> failures, Collection<Integer> numbers) {
        if (!failures.contains(Optional.<Result.Failure>empty())) {
            return completedFuture(results(failures, Map.of()));
        }
        if (parties.size() == 1) {
            // The usual request is short, and must not queue behind geometry or be refused in a burst.
            Tsi party = parties.get(0);
            Collection<Integer> defined = wanted(party, numbers);
            if (defined.size() <= MAX_READ_AT_ONCE) {
                return completedFuture(List.of(new AreaReader(definitions).read(party, defined)));
            }
        }
        return context.inBackground(() -> {
            AreaReader reader = new AreaReader(definitions);
            List<Result> results = new ArrayList<>();
            for (int at = 0; at < parties.size(); at++) {
                Tsi party = parties.get(at);
                results.add(failures.get(at)
                        .map(Result.class::cast)
                        .orElseGet(() -> reader.read(party, wanted(party, numbers))));
            }
            return results;
        });
    }

    private Collection<Integer> wanted(Tsi party, Collection<Integer> numbers) {
        return numbers.isEmpty()
                ? definitions.numbersOf(party)
                : numbers.stream()
                        .filter(number -> definitions.head(party, number).isPresent())
                        .toList();
    }

    private Map<Integer, Shape> shapesOf(Map<Integer, Definition> defined, int parties, AreaSiteCache.Batch batch) {
        Map<Integer, Shape> shapes = new HashMap<>();

        defined.forEach((number, definition) -> {
            if (definition.area() instanceof Area.Named named
                    && regions.digestOf(named.name()).isEmpty()) {
                throw new RefusedException(Refusal.INVALID, "no area is named " + Printable.quote(named.name()));
            }
            shapes.put(number, Shape.of(definition.area()));
        });
        if (shapes.values().stream().mapToLong(Shape::size).sum() * parties > MAX_BYTES) {
            throw new RefusedException(
                    Refusal.RANGE_NOT_SUPPORTED,
                    "one request stores at most " + (MAX_BYTES >> 20)
                            + " MiB; name fewer parties, or use a named area");
        }
        defined.forEach((number, definition) -> {
            if (Shape.isOwnedBy(definition.area())) {
                batch.add(requireNonNull(shapes.get(number)));
            }
        });
        return shapes;
    }

    Optional<Result.Failure> checkInterrogation(Requester user, Tsi party) {
        Tsi self = user.identity();
        return check(user, party, party.equals(self) || directory.isMember(self, party));
    }

    /** Authority comes before existence, so that a stranger cannot probe for identities. */
    Optional<Result.Failure> check(Requester user, Tsi party, boolean ownAffair) {
        if (!ownAffair && !context.permits(user, AreaSelection.MANAGE, party)) {
            return Optional.of(Result.Failure.NOT_AUTHORIZED);
        }
        if (!party.mni().equals(directory.network()) || directory.kindOf(party) == Directory.Kind.UNKNOWN) {
            return Optional.of(Result.Failure.UNKNOWN_IDENTITY);
        }
        return subscribes(directory, party) ? Optional.empty() : Optional.of(Result.Failure.NOT_SUBSCRIBED);
    }

    private static void checkNumbers(Set<Integer> numbers, List<Tsi> parties) {
        if (numbers.isEmpty()) {
            throw new RefusedException(Refusal.INVALID, "the request names no area number");
        }
        numbers.forEach(Management::checkNumber);
        if (numbers.size() * parties.size() > MAX_DEFINITIONS) {
            throw new RefusedException(
                    Refusal.RANGE_NOT_SUPPORTED,
                    "parties times area numbers is at most " + MAX_DEFINITIONS + " in one request");
        }
    }

    static void checkNumber(int number) {
        if (number < 1 || number > AreaSelection.HIGHEST_NUMBER || number == AreaSelection.WHOLE_NETWORK) {
            throw new RefusedException(
                    Refusal.INVALID,
                    "area " + number + " cannot be defined: numbers are 1 to 255, and 15 is always the whole network");
        }
    }

    private static List<Tsi> served(List<Tsi> parties, List<Optional<Result.Failure>> failures) {
        return IntStream.range(0, parties.size())
                .filter(at -> failures.get(at).isEmpty())
                .mapToObj(parties::get)
                .distinct()
                .toList();
    }

    private static List<Result> results(List<Optional<Result.Failure>> failures, Map<Integer, Definition> defined) {
        Result success = new Result.Areas(new TreeMap<>(defined));
        return failures.stream()
                .map(failure -> failure.map(Result.class::cast).orElse(success))
                .toList();
    }
}
