package tetra.ss.scenarios.faults;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** Who may hear whom, worked out from what the test asked for and from nothing that core says. */
final class GrantModel {
    /**
     * How long a network may rely on another's grant while the link is down: the time to the next renewal, that for its
     * answer, and a tick of the test's clock for each.
     */
    private static final Duration GRACE = Duration.ofSeconds(10 + 15 + 2 * World.TICK_SECONDS);

    /** A grant in one network. */
    static final class Entry {
        final Mni network;
        final Tsi holder;
        final Permission permission;
        final IdentityRange over;
        final long id;
        private Instant end;

        Entry(Mni network, Tsi holder, Permission permission, IdentityRange over, Instant end, long id) {
            this.network = network;
            this.holder = holder;
            this.permission = permission;
            this.over = over;
            this.end = end;
            this.id = id;
        }

        void revoke(Instant now) {
            end = end.isBefore(now) ? end : now;
        }
    }

    private final List<Entry> entries = new ArrayList<>();
    private Instant linkLastDown = Instant.MIN;

    void add(Entry entry) {
        entries.add(entry);
    }

    List<Entry> inForce(Instant now) {
        return entries.stream().filter(entry -> now.isBefore(entry.end)).toList();
    }

    void linkIsDown(Instant now) {
        linkLastDown = now;
    }

    /** @param remote whether the network is another than the one that connects the listener */
    boolean permits(Mni network, boolean remote, Tsi holder, Permission permission, Tsi target, Instant now) {
        return entries.stream()
                .filter(entry -> entry.network.equals(network)
                        && entry.holder.equals(holder)
                        && entry.permission.equals(permission)
                        && entry.over.contains(target))
                .anyMatch(entry -> now.isBefore(entry.end)
                        || (remote && !linkLastDown.isBefore(entry.end) && now.isBefore(entry.end.plus(GRACE))));
    }
}
