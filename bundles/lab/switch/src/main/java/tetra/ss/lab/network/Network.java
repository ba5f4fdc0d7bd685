package tetra.ss.lab.network;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.concurrent.ConcurrentHashMap;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Site;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;

/** A network's subscriber data: what its file describes, and the groups that were made since. Thread-safe. */
public final class Network implements Directory {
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

    private final Mni network;
    private final GroupTable groups = new GroupTable();
    private final Set<Subscription> unsubscribed = ConcurrentHashMap.newKeySet();
    private volatile Description file;

    /** What a network file says. */
    record Description(
            Map<Integer, Site> sites,
            Map<Tsi, User> users,
            Map<Tsi, SortedSet<Tsi>> groups,
            Set<Subscription> unsubscribed,
            Map<Dialled, Tsi> shortNumbers,
            List<InitialGrant> grants) {}

    Network(Mni network, Description file) {
        this.network = network;
        this.file = file;
        adopt();
    }

    @Override
    public Mni network() {
        return network;
    }

    public Map<Integer, Site> sites() {
        return file.sites();
    }

    public Map<Tsi, User> users() {
        return file.users();
    }

    public List<InitialGrant> grants() {
        return file.grants();
    }

    @Override
    public Kind kindOf(Tsi identity) {
        if (users().containsKey(identity)) {
            return Kind.USER;
        }
        return groups.has(identity) ? Kind.GROUP : Kind.UNKNOWN;
    }

    @Override
    public boolean isMember(Tsi user, Tsi group) {
        return groups.isAttached(user, group);
    }

    @Override
    public Optional<Set<Tsi>> groupsOf(Tsi user) {
        return Optional.of(groups.groupsOf(user));
    }

    @Override
    public boolean subscribes(Tsi identity, SsType service, Traffic traffic) {
        return kindOf(identity) != Kind.UNKNOWN && !unsubscribed.contains(new Subscription(identity, service, traffic));
    }

    @Override
    public Optional<Tsi> shortNumber(Tsi user, int number) {
        return Optional.ofNullable(file.shortNumbers().get(new Dialled(user, number)));
    }

    /** Gives or ends a subscription for all kinds of call. */
    public void subscribe(Tsi identity, SsType service, boolean subscribed) {
        for (Traffic traffic : Traffic.values()) {
            if (subscribed) {
                unsubscribed.remove(new Subscription(identity, service, traffic));
            } else {
                unsubscribed.add(new Subscription(identity, service, traffic));
            }
        }
    }

    /** Returns a group's attached members in rising order, a user alone, or nobody. */
    public Set<Tsi> usersOf(Tsi identity) {
        return users().containsKey(identity) ? Set.of(identity) : groups.attached(identity);
    }

    /** Tells whether an identity is a group that the file does not describe. */
    public boolean isDynamic(Tsi group) {
        return groups.has(group) && !file.groups().containsKey(group);
    }

    public GroupTable groups() {
        return groups;
    }

    /** Takes what another file says of this network. Dynamic groups stay, unless the file uses their identities. */
    public synchronized void replaceWith(Network next) {
        List<Tsi> gone = users().keySet().stream()
                .filter(user -> next.kindOf(user) != Kind.USER)
                .toList();
        groups.unnoted(() -> {
            for (Tsi group : groups.all()) {
                if (!isDynamic(group) || next.kindOf(group) != Kind.UNKNOWN) {
                    groups.delete(group);
                } else {
                    groups.remove(group, gone);
                }
            }
            file = next.file;
            adopt();
        });
    }

    private void adopt() {
        unsubscribed.clear();
        unsubscribed.addAll(file.unsubscribed());
        file.groups().forEach((group, members) -> {
            groups.create(group);
            groups.add(group, members, true);
        });
    }
}
