package tetra.ss.cf;

import static tetra.ss.kit.pdu.Elements.EXTERNAL_NUMBER;
import static tetra.ss.kit.pdu.Elements.counted;
import static tetra.ss.kit.pdu.Elements.uint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import tetra.ss.api.call.Party;
import tetra.ss.api.store.StateFormats;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.cf.api.Result;
import tetra.ss.cf.api.TrafficKind;
import tetra.ss.cf.pdu.CfLayouts;
import tetra.ss.cf.pdu.Kinds;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.state.Format;

/**
 * All that is stored for one user or group.
 *
 * @param routes no two have a pair of condition and traffic in common
 * @param afterSeconds 0 for the network's time
 */
@StateFormats(owner = "cf", reads = 1, writes = 1)
record Rules(List<Rules.Route> routes, int afterSeconds, List<Rules.Authorized> authorized) {
    /** With these, the answer to an interrogation still fits one PDU. */
    static final int MAX_AUTHORIZED = 8;

    static final Rules NONE = new Rules(List.of(), 0, List.of());

    /** @param number has no digits unless {@code to} is a gateway */
    record Target(Tsi to, ExternalNumber number) {
        Target(Tsi to, Optional<String> digits) {
            this(to, new ExternalNumber(digits.orElse("")));
        }

        Optional<ExternalNumber> external() {
            return Optional.of(number).filter(given -> !given.digits().isEmpty());
        }

        /** Many subscribers are behind one gateway. */
        boolean leadsTo(Party party) {
            return to.equals(party.identity())
                    && (external().isEmpty() || external().equals(party.externalNumber()));
        }

        /** Core restricts its presentation where the switch says so. */
        Party party() {
            return new Party(to, Party.Presentation.ALLOWED, external(), Optional.empty());
        }
    }

    record Route(Kinds kinds, Target target) {}

    record Authorized(Kinds kinds, Tsi user) {}

    private static final Element<Tsi> TSI = CfLayouts.tsi("party", true);
    private static final Element<List<Route>> ROUTES = counted(
            NumberOf.of("routes", 4),
            Element.of(
                    "route",
                    f -> new Route(
                            f.type1(Kinds.ELEMENT, Route::kinds),
                            new Target(
                                    f.type1(TSI, route -> route.target().to()),
                                    f.type1(
                                            EXTERNAL_NUMBER,
                                            route -> route.target().number())))));
    private static final Element<List<Authorized>> USERS = counted(
            NumberOf.of("users", 4),
            Element.of(
                    "user",
                    f -> new Authorized(f.type1(Kinds.ELEMENT, Authorized::kinds), f.type1(TSI, Authorized::user))));
    private static final Element<Integer> SECONDS = uint("seconds", 9);

    static final Format<Rules> FORMAT = Format.of(
            1,
            Element.of(
                    "rules",
                    f -> new Rules(
                            f.type1(ROUTES, Rules::routes),
                            f.type1(SECONDS, Rules::afterSeconds),
                            f.type1(USERS, Rules::authorized))));

    Rules {
        if (afterSeconds > Forwarding.MAX_AFTER_SECONDS) {
            throw new IllegalArgumentException(
                    "the time to ring must be 1 to " + Forwarding.MAX_AFTER_SECONDS + " seconds");
        }
        routes = routes.stream()
                .filter(route -> !route.kinds().isEmpty())
                .sorted(Comparator.comparingInt(route -> -route.kinds().bits()))
                .toList();
        authorized = authorized.stream().filter(user -> !user.kinds().isEmpty()).toList();
        if (routes.stream()
                .allMatch(
                        route -> route.kinds().trafficUnder(Condition.NO_REPLY).isEmpty())) {
            afterSeconds = 0;
        }
    }

    Optional<Target> targetOf(Kinds kinds) {
        return routes.stream()
                .filter(route -> route.kinds().overlaps(kinds))
                .findFirst()
                .map(Route::target);
    }

    /** Returns what is forwarded to a party. */
    Kinds leadingTo(Tsi party) {
        return routes.stream()
                .filter(route -> route.target().to().equals(party))
                .map(Route::kinds)
                .reduce(Kinds.NONE, Kinds::plus);
    }

    /** Returns what a user has been authorized for. */
    Kinds allowedTo(Tsi user) {
        return authorized.stream()
                .filter(each -> each.user().equals(user))
                .map(Authorized::kinds)
                .reduce(Kinds.NONE, Kinds::plus);
    }

    /** @param seconds 0 to leave the time as it is */
    Rules with(Kinds kinds, Target target, int seconds) {
        Kinds joined = routes.stream()
                .filter(route -> route.target().equals(target))
                .map(Route::kinds)
                .reduce(kinds, Kinds::plus);
        List<Route> all = new ArrayList<>(without(joined).routes);
        all.add(new Route(joined, target));
        return new Rules(all, seconds == 0 ? afterSeconds : seconds, authorized);
    }

    Rules without(Kinds kinds) {
        return new Rules(
                routes.stream()
                        .map(route -> new Route(route.kinds().minus(kinds), route.target()))
                        .toList(),
                afterSeconds,
                authorized);
    }

    Rules enabling(Tsi user, Kinds kinds) {
        List<Authorized> all = new ArrayList<>(disabling(user::equals, Kinds.OF_USERS).authorized);
        all.add(new Authorized(allowedTo(user).plus(kinds), user));
        return new Rules(routes, afterSeconds, all);
    }

    Rules disabling(Predicate<Tsi> users, Kinds kinds) {
        return new Rules(
                routes,
                afterSeconds,
                authorized.stream()
                        .map(each -> users.test(each.user())
                                ? new Authorized(each.kinds().minus(kinds), each.user())
                                : each)
                        .toList());
    }

    /** Returns the row to store: none if nothing is set. */
    Optional<Rules> asRow() {
        return equals(NONE) ? Optional.empty() : Optional.of(this);
    }

    Result.Profile profile() {
        List<Forwarding> shown = new ArrayList<>();
        for (Condition condition : Condition.values()) {
            Optional<Integer> after =
                    Optional.of(afterSeconds).filter(seconds -> seconds > 0 && condition == Condition.NO_REPLY);
            for (Route route : routes) {
                Set<TrafficKind> traffic = route.kinds().trafficUnder(condition);
                if (!traffic.isEmpty()) {
                    shown.add(new Forwarding(
                            condition,
                            traffic,
                            route.target().to(),
                            route.target().external().map(ExternalNumber::digits),
                            after));
                }
            }
        }
        return new Result.Profile(
                shown, authorized.stream().map(Authorized::user).toList());
    }
}
