package tetra.ss.cf;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tetra.ss.api.call.Party;
import tetra.ss.api.store.StateFormats;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.cf.api.Result;
import tetra.ss.cf.api.TrafficKind;
import tetra.ss.cf.pdu.Kinds;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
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

    /** In whole bytes, since each call to a party reads its row. */
    static final Format<Rules> FORMAT = Format.of(1, Rules::read, Rules::write);

    /** @param external only if {@code to} is a gateway */
    record Target(Tsi to, Optional<ExternalNumber> external) {
        Target {
            external = external.filter(given -> !given.digits().isEmpty());
        }

        /** Many subscribers are behind one gateway. */
        boolean leadsTo(Party party) {
            return to.equals(party.identity()) && (external.isEmpty() || external.equals(party.externalNumber()));
        }

        /** Core restricts its presentation where the switch says so. */
        Party party() {
            return new Party(to, Party.Presentation.ALLOWED, external, Optional.empty());
        }
    }

    record Route(Kinds kinds, Target target) {}

    record Authorized(Kinds kinds, Tsi user) {}

    Rules {
        if (afterSeconds > Forwarding.MAX_AFTER_SECONDS) {
            throw new IllegalArgumentException(
                    "the time to ring must be 1 to " + Forwarding.MAX_AFTER_SECONDS + " seconds");
        }
    }

    /** Returns rules without their empty parts and in one order, so that those which mean the same are equal. */
    static Rules tidy(Stream<Route> routes, int afterSeconds, Stream<Authorized> authorized) {
        List<Route> kept = routes.filter(route -> !route.kinds().isEmpty())
                .sorted(Comparator.comparingInt(route -> -route.kinds().bits()))
                .toList();
        boolean rings = kept.stream()
                .anyMatch(
                        route -> !route.kinds().trafficUnder(Condition.NO_REPLY).isEmpty());
        return new Rules(
                kept,
                rings ? afterSeconds : 0,
                authorized.filter(user -> !user.kinds().isEmpty()).toList());
    }

    Optional<Target> targetOf(Kinds kinds) {
        for (Route route : routes) {
            if (route.kinds().overlaps(kinds)) {
                return Optional.of(route.target());
            }
        }
        return Optional.empty();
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
        return tidy(
                Stream.concat(without(joined).routes.stream(), Stream.of(new Route(joined, target))),
                seconds == 0 ? afterSeconds : seconds,
                authorized.stream());
    }

    Rules without(Kinds kinds) {
        return tidy(
                routes.stream().map(route -> new Route(route.kinds().minus(kinds), route.target())),
                afterSeconds,
                authorized.stream());
    }

    Rules enabling(Tsi user, Kinds kinds) {
        Stream<Authorized> others =
                authorized.stream().filter(each -> !each.user().equals(user));
        Authorized enabled = new Authorized(allowedTo(user).plus(kinds), user);
        return tidy(routes.stream(), afterSeconds, Stream.concat(others, Stream.of(enabled)));
    }

    Rules disabling(Predicate<Tsi> users, Kinds kinds) {
        return tidy(
                routes.stream(),
                afterSeconds,
                authorized.stream()
                        .map(each -> users.test(each.user())
                                ? new Authorized(each.kinds().minus(kinds), each.user())
                                : each));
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

    private static Rules read(ByteBuffer in) {
        Route[] routes = new Route[in.get() & 0xFF];
        for (int at = 0; at < routes.length; at++) {
            Kinds kinds = new Kinds(in.getShort());
            Tsi to = Tsi.unpack(in.getLong());
            byte[] digits = new byte[in.get() & 0xFF];
            in.get(digits);
            Optional<ExternalNumber> number = digits.length == 0
                    ? Optional.empty()
                    : Optional.of(new ExternalNumber(new String(digits, US_ASCII)));
            routes[at] = new Route(kinds, new Target(to, number));
        }
        int seconds = in.getChar();
        Authorized[] users = new Authorized[in.get() & 0xFF];
        for (int at = 0; at < users.length; at++) {
            users[at] = new Authorized(new Kinds(in.getShort()), Tsi.unpack(in.getLong()));
        }
        return new Rules(List.of(routes), seconds, List.of(users));
    }

    private static void write(DataOutput out, Rules rules) throws IOException {
        out.writeByte(rules.routes.size());
        for (Route route : rules.routes) {
            String digits =
                    route.target().external().map(ExternalNumber::digits).orElse("");
            out.writeShort(route.kinds().bits());
            out.writeLong(route.target().to().packed());
            out.writeByte(digits.length());
            out.writeBytes(digits);
        }
        out.writeShort(rules.afterSeconds);
        out.writeByte(rules.authorized.size());
        for (Authorized each : rules.authorized) {
            out.writeShort(each.kinds().bits());
            out.writeLong(each.user().packed());
        }
    }

    /** Tells whether a row from a back-up or another network is one that the service could have kept. */
    boolean isSound() {
        Kinds seen = Kinds.NONE;
        for (Route route : routes) {
            if (route.kinds().isEmpty() || !Kinds.OF_USERS.minus(seen).covers(route.kinds())) {
                return false;
            }
            seen = seen.plus(route.kinds());
        }
        return authorized.size() <= MAX_AUTHORIZED;
    }
}
