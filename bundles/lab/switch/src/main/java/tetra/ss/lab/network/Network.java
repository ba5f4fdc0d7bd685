package tetra.ss.lab.network;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Site;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;

/** A network as its file describes it. It is also the switch's subscriber data. */
public record Network(
        Mni network,
        Map<Integer, Site> sites,
        Map<Tsi, User> users,
        Map<Tsi, SortedSet<Tsi>> groups,
        Set<Subscription> unsubscribed,
        Map<Dialled, Tsi> shortNumbers,
        List<InitialGrant> grants)
        implements Directory {

    /** A subscriber, and where their radio starts. */
    public record User(Tsi identity, int site, Set<Trait> traits) {}

    /** What sets a user apart. */
    public enum Trait {
        CLASS_1,
        UNAUTHENTICATED,
        /** CLIR is invoked unless a U-SETUP says otherwise. */
        CLIR,
        /** Takes part in several calls at once, so is never busy. */
        CONSOLE,
        /** Stands for the external number in a U-SETUP to or from it. */
        GATEWAY
    }

    /** One service for one kind of call. */
    public record Subscription(Tsi identity, SsType service, Traffic traffic) {}

    /** One user's short number. */
    public record Dialled(Tsi user, int number) {}

    /** A grant that the lab gives once, when it first meets it. */
    public record InitialGrant(Tsi holder, Permission permission, IdentityRange over) {}

    @Override
    public Directory.Kind kindOf(Tsi identity) {
        if (users.containsKey(identity)) {
            return Directory.Kind.USER;
        }
        return groups.containsKey(identity) ? Directory.Kind.GROUP : Directory.Kind.UNKNOWN;
    }

    @Override
    public boolean isMember(Tsi user, Tsi group) {
        return groups.containsKey(group) && usersOf(group).contains(user);
    }

    @Override
    public boolean subscribes(Tsi identity, SsType service, Traffic traffic) {
        return kindOf(identity) != Directory.Kind.UNKNOWN
                && !unsubscribed.contains(new Subscription(identity, service, traffic));
    }

    @Override
    public Optional<Tsi> shortNumber(Tsi user, int number) {
        return Optional.ofNullable(shortNumbers.get(new Dialled(user, number)));
    }

    /** Gives or ends a subscription for all kinds of call. Nothing else about a network changes once it is read. */
    public void subscribe(Tsi identity, SsType service, boolean subscribed) {
        for (Traffic traffic : Traffic.values()) {
            if (subscribed) {
                unsubscribed.remove(new Subscription(identity, service, traffic));
            } else {
                unsubscribed.add(new Subscription(identity, service, traffic));
            }
        }
    }

    /** Returns this network with another's subscribers added, which is what the call control of both works from. */
    public Network with(Network other) {
        Set<Subscription> lacking = new HashSet<>(unsubscribed);
        lacking.addAll(other.unsubscribed);
        return new Network(
                network,
                sites,
                joined(users, other.users),
                joined(groups, other.groups),
                lacking,
                joined(shortNumbers, other.shortNumbers),
                grants);
    }

    private static <K, V> Map<K, V> joined(Map<K, V> first, Map<K, V> second) {
        Map<K, V> both = new LinkedHashMap<>(first);
        both.putAll(second);
        return both;
    }

    /** Returns a group's members in rising order, a user alone, or nobody. */
    public Set<Tsi> usersOf(Tsi identity) {
        return users.containsKey(identity)
                ? Set.of(identity)
                : groups.getOrDefault(identity, Collections.emptySortedSet());
    }
}
