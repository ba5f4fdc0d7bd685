package tetra.ss.lab.network;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** A network's groups and their members, indexed both ways. Thread-safe; reading takes no lock. */
public final class GroupTable {
    /** Each group's members, and whether they are attached. */
    private final Map<Tsi, Map<Tsi, Boolean>> members = new ConcurrentHashMap<>();

    private final Map<Tsi, Set<Tsi>> attachedTo = new ConcurrentHashMap<>();
    private Consumer<String> journal = line -> {};

    GroupTable() {}

    public int count() {
        return members.size();
    }

    public boolean has(Tsi group) {
        return members.containsKey(group);
    }

    /** Tells whether a user is a member, attached or not. */
    public boolean isMember(Tsi user, Tsi group) {
        return of(group).containsKey(user);
    }

    public boolean isAttached(Tsi user, Tsi group) {
        return of(group).getOrDefault(user, false);
    }

    /** Returns the members, attached or not. */
    public Set<Tsi> members(Tsi group) {
        return new TreeSet<>(of(group).keySet());
    }

    /** Returns the attached members in rising order. */
    public Set<Tsi> attached(Tsi group) {
        return of(group).entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** Returns the groups that a user is attached to. */
    public Set<Tsi> groupsOf(Tsi user) {
        return Set.copyOf(attachedTo.getOrDefault(user, Set.of()));
    }

    /** Makes an empty group, unless there is one. */
    public synchronized void create(Tsi group) {
        members.putIfAbsent(group, new ConcurrentSkipListMap<>());
        note("create", group, List.of());
    }

    public synchronized void delete(Tsi group) {
        attached(group).forEach(user -> index(group, user, false));
        members.remove(group);
        note("delete", group, List.of());
    }

    /** Makes users members of a group, if there is one, and returns those whose attachment changed. */
    public synchronized List<Tsi> add(Tsi group, Collection<Tsi> users, boolean attached) {
        return change(
                attached ? "attach" : "detach",
                group,
                users,
                attached,
                user -> of(group).put(user, attached));
    }

    /** Ends users' membership, and returns those who were attached. */
    public synchronized List<Tsi> remove(Tsi group, Collection<Tsi> users) {
        return change("remove", group, users, false, user -> of(group).remove(user));
    }

    Set<Tsi> all() {
        return Set.copyOf(members.keySet());
    }

    /** Gives every later change to a journal, as a line for {@link #replay}. */
    synchronized void noteChangesIn(Consumer<String> lines) {
        journal = lines;
    }

    /** Makes the changes that a network file describes, which the journal need not keep. */
    synchronized void unnoted(Runnable changes) {
        Consumer<String> kept = journal;
        journal = line -> {};
        changes.run();
        journal = kept;
    }

    /** Repeats a change, without the users who are unknown by now. */
    void replay(String line, Network network) {
        List<String> words = List.of(line.split(" "));
        List<Tsi> named = words.stream()
                .skip(1)
                .map(word -> Tsi.parse(word, network.network()))
                .toList();
        Tsi group = named.get(0);
        List<Tsi> users = named.stream()
                .skip(1)
                .filter(user ->
                        !user.mni().equals(network.network()) || network.users().containsKey(user))
                .toList();
        if (network.users().containsKey(group)) {
            return;
        }
        switch (words.get(0)) {
            case "create" -> create(group);
            case "delete" -> {
                if (network.isDynamic(group)) {
                    delete(group);
                }
            }
            case "attach", "detach" -> add(group, users, words.get(0).equals("attach"));
            case "remove" -> remove(group, users);
            default -> throw new IllegalArgumentException(Printable.excerpt(line) + " is no change of a group");
        }
    }

    private List<Tsi> change(String name, Tsi group, Collection<Tsi> users, boolean attached, Consumer<Tsi> action) {
        List<Tsi> changed = new ArrayList<>();
        if (has(group)) {
            for (Tsi user : users) {
                action.accept(user);
                if (index(group, user, attached)) {
                    changed.add(user);
                }
            }
            note(name, group, users);
        }
        return changed;
    }

    private boolean index(Tsi group, Tsi user, boolean attached) {
        Set<Tsi> groups = attachedTo.computeIfAbsent(user, unused -> ConcurrentHashMap.newKeySet());
        return attached ? groups.add(group) : groups.remove(group);
    }

    private void note(String change, Tsi group, Collection<Tsi> users) {
        journal.accept(
                change + " " + group + users.stream().map(user -> " " + user).collect(Collectors.joining()));
    }

    private Map<Tsi, Boolean> of(Tsi group) {
        return members.getOrDefault(group, Map.of());
    }
}
