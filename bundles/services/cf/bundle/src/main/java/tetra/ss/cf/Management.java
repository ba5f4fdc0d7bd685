package tetra.ss.cf;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.cf.api.CallForwarding;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Result;
import tetra.ss.cf.api.TrafficKind;
import tetra.ss.cf.pdu.Kinds;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.state.StoredTable;

/** Who may change and read which rules. PDUs, Java calls, commands and routes all come here, on core's thread. */
final class Management {
    private final ServiceContext context;
    private final Directory directory;
    private final StoredTable<Rules> table;

    Management(ServiceContext context, StoredTable<Rules> table) {
        this.context = context;
        this.table = table;
        directory = context.directory();
    }

    /** A visitor's rules have come from their home, which has checked. Short data needs either subscription. */
    static boolean subscribes(Directory directory, Tsi party, TrafficKind traffic) {
        return !party.mni().equals(directory.network())
                || (traffic != TrafficKind.DATA && directory.subscribes(party, SsType.CF, Traffic.SPEECH))
                || (traffic != TrafficKind.SPEECH && directory.subscribes(party, SsType.CF, Traffic.DATA));
    }

    /** Only its own network knows whether a foreign party exists. */
    static boolean mayExist(Directory directory, Tsi party) {
        return !party.mni().equals(directory.network()) || directory.kindOf(party) != Directory.Kind.UNKNOWN;
    }

    Rules of(Tsi party) {
        return table.get(party).orElse(Rules.NONE);
    }

    /** Returns the changes that set a party's rules. They fail if another change of the row comes first. */
    List<Change> changing(Tsi party, UnaryOperator<Rules> edit) {
        Optional<byte[]> stored = table.raw().get(party.packed());
        Rules before = stored.map(row -> Rules.FORMAT.read(table.name(), row)).orElse(Rules.NONE);
        Rules after = edit.apply(before);
        return after.equals(before)
                ? List.of()
                : List.of(table.raw().expect(party.packed(), stored), table.set(party, after.asRow()));
    }

    CompletionStage<List<Result>> activate(
            Requester user, List<Tsi> parties, Kinds kinds, Rules.Target target, int seconds) {
        return change(
                user,
                parties,
                party -> isAuthorized(user, party, kinds),
                party -> flawOf(party, new Rules.Route(kinds, target)),
                (party, rules) -> rules.with(kinds, target, seconds));
    }

    CompletionStage<List<Result>> deactivate(Requester user, List<Tsi> parties, Kinds kinds) {
        // Without the right to the whole request, a user ends only what they are authorized for or what leads to them.
        Function<Tsi, Kinds> allowed = party -> isManager(user, party)
                ? kinds
                : kinds.within(
                        of(party).allowedTo(user.identity()).plus(of(party).leadingTo(user.identity())));
        return change(
                user,
                parties,
                party -> !allowed.apply(party).isEmpty(),
                party -> Optional.empty(),
                (party, rules) -> rules.without(allowed.apply(party)));
    }

    CompletionStage<List<Result>> enable(Requester user, List<Tsi> parties, Tsi other, Kinds kinds) {
        boolean valid = mayExist(directory, other) && directory.kindOf(other) != Directory.Kind.GROUP;
        return change(
                user,
                parties,
                party -> false,
                party -> failingIf(
                        !valid
                                || other.equals(party)
                                || of(party).enabling(other, kinds).authorized().size() > Rules.MAX_AUTHORIZED,
                        Result.Failure.INVALID_AUTHORIZED_USER),
                (party, rules) -> rules.enabling(other, kinds.within(Kinds.OF_USERS)));
    }

    CompletionStage<List<Result>> disable(Requester user, List<Tsi> parties, Optional<Tsi> other, Kinds kinds) {
        return change(
                user,
                parties,
                party -> false,
                party -> Optional.empty(),
                (party, rules) -> rules.disabling(each -> other.orElse(each).equals(each), kinds));
    }

    PartyRules<Empty, Result> reading() {
        return new PartyRules<Empty, Result>(
                        context,
                        CfResults.INSTANCE,
                        CallForwarding.MANAGE,
                        party -> of(party).profile())
                .orOwn((user, party) ->
                        user.equals(party) || !of(party).allowedTo(user).isEmpty());
    }

    /** Returns why a party cannot have a route, if it cannot. */
    Optional<Result> flawOf(Tsi party, Rules.Route route) {
        Kinds kinds = route.kinds();
        Kinds possible = directory.kindOf(party) == Directory.Kind.GROUP ? Kinds.OF_GROUPS : Kinds.OF_USERS;
        boolean subscribed = Stream.of(Condition.values())
                .flatMap(condition -> kinds.trafficUnder(condition).stream())
                .anyMatch(traffic -> subscribes(directory, party, traffic));
        Tsi to = route.target().to();
        return failingIf(kinds.isEmpty() || !possible.covers(kinds), Result.Failure.CONDITION_NOT_AVAILABLE)
                .or(() -> failingIf(!subscribed, Result.Failure.NOT_SUBSCRIBED))
                .or(() -> failingIf(to.equals(party) || !mayExist(directory, to), Result.Failure.INVALID_FORWARDED_TO));
    }

    /** @param allowed accepts the parties, besides the user themselves, for whom no grant is needed */
    private CompletionStage<List<Result>> change(
            Requester user,
            List<Tsi> parties,
            Predicate<Tsi> allowed,
            Function<Tsi, Optional<Result>> check,
            BiFunction<Tsi, Rules, Rules> edit) {
        Set<Tsi> seen = new HashSet<>();
        return new PartyRules<Empty, Result>(
                        context, CfResults.INSTANCE, CallForwarding.MANAGE, party -> shownTo(user, party))
                .orOwn((asker, party) -> asker.equals(party) || allowed.test(party))
                .checking((party, nothing) -> check.apply(party))
                .changing((party, nothing) ->
                        seen.add(party) ? changing(party, rules -> edit.apply(party, rules)) : List.of())
                .run(user, parties, Empty.VALUE);
    }

    private Result shownTo(Requester user, Tsi party) {
        Rules rules = of(party);
        return (isManager(user, party) || !rules.allowedTo(user.identity()).isEmpty() ? rules : Rules.NONE).profile();
    }

    private boolean isManager(Requester user, Tsi party) {
        return user.identity().equals(party) || context.permits(user, CallForwarding.MANAGE, party);
    }

    private boolean isAuthorized(Requester user, Tsi party, Kinds kinds) {
        return !kinds.isEmpty() && of(party).allowedTo(user.identity()).covers(kinds);
    }

    private static Optional<Result> failingIf(boolean fails, Result.Failure failure) {
        return fails ? Optional.of(failure) : Optional.empty();
    }
}
