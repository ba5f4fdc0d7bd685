package tetra.ss.as;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Keys;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.Printable;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.pdu.Empty;

/** Definition, assignment and interrogation, whichever way they were asked for. Runs on core's thread. */
final class Management {
    private static final int MAX_DEFINITIONS = 16_384;
    private static final int MAX_READ_AT_ONCE = 4;
    private static final int MAX_CHANGED_AT_ONCE = 64;
    private static final int MAX_BYTES = 32 << 20;

    /**
     * @param areas by number; an empty one is deleted
     * @param keepImportantUsers for a DEFINE, which has no field for them
     */
    record Defining(
            SortedMap<Integer, Optional<Definition>> areas, Assignment assignment, boolean keepImportantUsers) {}

    record Assigning(Set<Integer> numbers, Assignment assignment) {}

    final PartyRules<Empty, Result> changing;
    final PartyRules<Empty, Result> reading;
    final Operation<Defining, Result> define;
    final Operation<Assigning, Result> assign;

    /** With no numbers it asks for all. */
    final Operation<Set<Integer>, Result> interrogate;

    private final ServiceContext context;
    private final Definitions definitions;
    private final Regions regions;
    private final AreaSiteCache cache;
    private final Assigner assigner;

    Management(Kit kit, Definitions definitions, Regions regions, AreaSiteCache cache, Assigner assigner) {
        context = kit.context();
        this.definitions = definitions;
        this.regions = regions;
        this.cache = cache;
        this.assigner = assigner;
        changing = rules(context);
        reading = rules(context)
                .orOwn((user, party) ->
                        party.equals(user) || kit.context().directory().isMember(user, party));
        define = kit.operation(Action.DEFINITION, AsResults.INSTANCE, this::define);
        assign = kit.operation(Action.DEFINITION, AsResults.INSTANCE, this::assign);
        interrogate = kit.operation(Action.INTERROGATION, AsResults.INSTANCE, this::interrogate);
    }

    static void checkNumber(int number) {
        if (number < 1 || number > AreaSelection.HIGHEST_NUMBER || number == AreaSelection.WHOLE_NETWORK) {
            throw new RefusedException(
                    Refusal.INVALID,
                    "area " + number + " cannot be defined: numbers are 1 to 255, and 15 is always the whole network");
        }
    }

    private CompletionStage<List<Result>> define(Requester user, List<Tsi> parties, Defining request) {
        Set<Integer> numbers = request.areas().keySet();
        checkNumbers(numbers, parties);
        SortedMap<Integer, Definition> defined = new TreeMap<>();
        request.areas().forEach((number, area) -> area.ifPresent(definition -> defined.put(number, definition)));
        Result success = new Result.Areas(defined);
        List<Result> results = parties.stream()
                .map(party -> changing.check(user, party, Empty.VALUE).orElse(success))
                .toList();
        List<Tsi> served = served(parties, results);
        if (served.isEmpty()) {
            return completedFuture(results);
        }
        AreaSiteCache.Batch batch = cache.new Batch();
        boolean isShort = served.size() * numbers.size() <= MAX_CHANGED_AT_ONCE
                && defined.values().stream().map(Definition::area).noneMatch(Shape::isOwnedBy);
        return Slices.supply(
                        context,
                        isShort,
                        () -> context.countAhead(changes(served, request, shapesOf(defined, served.size(), batch))))
                .thenCompose(changes -> cache.commit(batch, changes))
                // It is stored, whatever becomes of telling the others.
                .thenCompose(stored -> Slices.forEach(context, served, context::profileChanged)
                        .thenCompose(told -> assigner.announce(served, numbers, request.assignment()))
                        .handle((announced, fault) -> results));
    }

    private CompletionStage<List<Result>> assign(Requester user, List<Tsi> parties, Assigning request) {
        Set<Integer> numbers = request.numbers();
        checkNumbers(numbers, parties);
        return read(changing, user, parties, numbers).thenCompose(found -> {
            List<Result> results = found.stream()
                    .map(result -> result instanceof Result.Areas areas
                                    && areas.definitions().size() < numbers.size()
                            ? Result.Failure.NOT_DEFINED
                            : result)
                    .toList();
            List<Tsi> served = served(parties, results);
            return Slices.supply(
                            context,
                            served.size() * numbers.size() <= MAX_CHANGED_AT_ONCE,
                            () -> context.countAhead(served.stream()
                                    .flatMap(party -> assigner.ordering(party, numbers, request.assignment()).stream())
                                    .toList()))
                    .thenCompose(context::commit)
                    .thenCompose(done -> assigner.announce(served, numbers, request.assignment()))
                    .thenApply(announced -> results);
        });
    }

    private CompletionStage<List<Result>> interrogate(Requester user, List<Tsi> parties, Set<Integer> numbers) {
        numbers.stream().filter(number -> number != AreaSelection.WHOLE_NETWORK).forEach(Management::checkNumber);
        return read(reading, user, parties, numbers);
    }

    private CompletionStage<List<Result>> read(
            PartyRules<Empty, Result> rules, Requester user, List<Tsi> parties, Set<Integer> numbers) {
        List<Optional<Result>> failures = parties.stream()
                .map(party -> rules.check(user, party, Empty.VALUE))
                .toList();
        // The usual request is short, and must not queue behind geometry or be refused in a burst.
        boolean isShort = failures.stream().allMatch(Optional::isPresent)
                || (parties.size() == 1 && defined(parties.get(0), numbers).size() <= MAX_READ_AT_ONCE);
        return Slices.supply(context, isShort, () -> {
            AreaReader reader = new AreaReader(definitions);
            return IntStream.range(0, parties.size())
                    .mapToObj(at -> failures.get(at)
                            .orElseGet(() -> reader.read(parties.get(at), defined(parties.get(at), numbers))))
                    .toList();
        });
    }

    private List<Integer> defined(Tsi party, Set<Integer> numbers) {
        return numbers.isEmpty()
                ? definitions.numbersOf(party)
                : numbers.stream()
                        .filter(number -> definitions.isDefined(Keys.of(party, number)))
                        .toList();
    }

    private List<Change> changes(List<Tsi> parties, Defining request, Map<Integer, Shape> shapes) {
        List<Change> changes = new ArrayList<>();
        for (Tsi party : parties) {
            request.areas().forEach((number, area) -> {
                long key = Keys.of(party, number);
                changes.addAll(area.map(given -> request.keepImportantUsers()
                                ? new Definition(given.area(), definitions.importantUsers(key))
                                : given)
                        .map(definition -> definitions.defining(key, definition, requireNonNull(shapes.get(number))))
                        .orElseGet(() -> definitions.deleting(key)));
            });
            changes.addAll(assigner.ordering(party, request.areas().keySet(), request.assignment()));
        }
        return changes;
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

    /** They only check: the results hold areas, which are read in the background. */
    private static PartyRules<Empty, Result> rules(ServiceContext context) {
        return new PartyRules<Empty, Result>(
                        context, AsResults.INSTANCE, AreaSelection.MANAGE, party -> new Result.Areas(new TreeMap<>()))
                .subscribed(SsType.AS, (request, traffic) -> true);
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

    private static List<Tsi> served(List<Tsi> parties, List<Result> results) {
        return IntStream.range(0, parties.size())
                .filter(at -> results.get(at) instanceof Result.Areas)
                .mapToObj(parties::get)
                .distinct()
                .toList();
    }
}
