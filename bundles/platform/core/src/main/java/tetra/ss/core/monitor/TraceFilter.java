package tetra.ss.core.monitor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.host.Directory;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/**
 * Picks the messages that some radios send or hear. A member counts as hearing its group also while it is busy or out
 * of reach, since otherwise a missing call would tell that it is being listened to.
 *
 * <p>{@link #keeps} is thread-safe. The rest is for the one thread that is recording.
 */
final class TraceFilter {
    private static final int MAX_EMERGENCY_CALLS = 100;

    private final List<IdentityRange> about;
    private final Directory directory;
    private final Mni home;

    /** The radios whose groups are looked up. Null if they are too many, and every group is kept. */
    private final @Nullable List<Tsi> members;

    private final Map<Tsi, Boolean> lookedUp = new HashMap<>();

    /** A radio stays in an emergency call when its group is taken from it. */
    private final LruMap<Long, Boolean> emergencyCalls = new LruMap<>(MAX_EMERGENCY_CALLS, unused -> {});

    /** @param peers the networks where an SSI that is unknown here may be a group's member */
    TraceFilter(List<IdentityRange> about, Directory directory, List<Mni> peers) {
        this.about = List.copyOf(about);
        this.directory = directory;
        home = directory.network();
        long size = about.stream().mapToLong(range -> range.asList().size()).sum();
        members = size > Trace.MAX_MEMBERS ? null : membersAmong(peers);
    }

    boolean keeps(Tsi identity) {
        return about.isEmpty() || names(identity) || (isGroup(directory, identity) && hasMemberOf(identity));
    }

    /** Tells whether anyone may learn that the radios send or hear a message. */
    boolean wants(TraceEntry note) {
        if (about.isEmpty() || note.identities().stream().anyMatch(this::names)) {
            return true;
        }
        boolean heard = note.groups().stream().anyMatch(this::hears);
        TraceEntry.InCall in = note.inCall();
        if (in == null || !in.call().isEmergency()) {
            return heard;
        }
        return heard
                ? emergencyCalls.obtain(in.call().id(), () -> true)
                : emergencyCalls.get(in.call().id()) != null;
    }

    /** Returns, for each of the radios that hears a message as a listener, what it takes to learn that. */
    List<RequiredGrant> listeningTo(TraceEntry note) {
        TraceEntry.InCall in = note.inCall();
        return in == null
                ? List.of()
                : in.listeners().stream()
                        .filter(access -> names(access.listener())
                                || (isGroup(directory, access.listener()) && hears(access.listener())))
                        .map(RequiredGrant::of)
                        .toList();
    }

    /** Ends one event, whose messages shared their look-ups. Returns how many look-ups that took at most. */
    int endEvent() {
        int lookUps = members == null ? 0 : lookedUp.size() * members.size();
        lookedUp.clear();
        return lookUps;
    }

    /** The switch may know a group of another network only by its being attached here. */
    static boolean isGroup(Directory directory, Tsi identity) {
        Directory.Kind kind = directory.kindOf(identity);
        return kind == Directory.Kind.GROUP
                || (kind == Directory.Kind.UNKNOWN
                        && !identity.mni().equals(directory.network())
                        && directory.attachedIn(identity).contains(directory.network()));
    }

    private boolean names(Tsi identity) {
        if (contains(identity)) {
            return true;
        }
        Tsi bare = home.tsi(identity.ssi());
        return contains(bare) && isUnknown(bare);
    }

    private boolean contains(Tsi identity) {
        return about.stream().anyMatch(range -> range.contains(identity));
    }

    private boolean isUnknown(Tsi identity) {
        return directory.kindOf(identity) == Directory.Kind.UNKNOWN;
    }

    private boolean hears(Tsi group) {
        return lookedUp.computeIfAbsent(group, this::hasMemberOf);
    }

    private boolean hasMemberOf(Tsi group) {
        return members == null || members.stream().anyMatch(user -> directory.isMember(user, group));
    }

    private List<Tsi> membersAmong(List<Mni> peers) {
        List<Tsi> named =
                about.stream().flatMap(range -> range.asList().stream()).toList();
        List<Tsi> all = new ArrayList<>(named);
        // In a large filter, only those whom the switch knows.
        boolean few = (long) named.size() * peers.size() <= Trace.MAX_MEMBERS;
        named.stream()
                .filter(user -> user.mni().equals(home) && isUnknown(user))
                .flatMap(bare -> peers.stream().map(peer -> peer.tsi(bare.ssi())))
                .filter(user -> few || !isUnknown(user))
                .forEach(all::add);
        return all;
    }
}
