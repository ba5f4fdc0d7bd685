package tetra.ss.core.listening;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import tetra.ss.api.listening.Session;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.registry.ServiceSlot;

/** The open sessions, by number, call, target and service. */
final class SessionTable {
    private final NavigableMap<Long, OpenSession> bySerial = new TreeMap<>();
    private final Map<Long, List<OpenSession>> byCall = new HashMap<>();
    private final Map<Tsi, List<OpenSession>> byTarget = new HashMap<>();
    private final Map<ServiceSlot, NavigableMap<Long, OpenSession>> byOwner = new HashMap<>();

    void add(OpenSession entry) {
        if (entry.owner != null) {
            of(entry.owner).put(entry.serial, entry);
        }
        bySerial.put(entry.serial, entry);
        byTarget.computeIfAbsent(entry.access().target(), target -> new ArrayList<>(1))
                .add(entry);
        byCall.computeIfAbsent(entry.session.call(), call -> new ArrayList<>(1)).add(entry);
    }

    /** Returns false if it was not there. */
    boolean remove(OpenSession entry) {
        if (entry.owner != null) {
            of(entry.owner).remove(entry.serial);
        }
        unlist(byCall, entry.session.call(), entry);
        unlist(byTarget, entry.access().target(), entry);
        return bySerial.remove(entry.serial) != null;
    }

    /** Ties a session to the call that the switch has just made for it. */
    void assign(OpenSession entry, long call) {
        remove(entry);
        entry.session = new Session(entry.session.role(), entry.access(), call);
        add(entry);
    }

    /** Returns the table itself, oldest first. */
    NavigableMap<Long, OpenSession> all() {
        return bySerial;
    }

    /** Likewise for one service. */
    NavigableMap<Long, OpenSession> of(ServiceSlot service) {
        return byOwner.computeIfAbsent(service, unused -> new TreeMap<>());
    }

    List<OpenSession> on(long call) {
        List<OpenSession> entries = byCall.isEmpty() ? null : byCall.get(call);
        return entries == null ? List.of() : List.copyOf(entries);
    }

    /** Returns what one listener has on a call. */
    Stream<OpenSession> on(long call, Tsi listener) {
        return on(call).stream().filter(entry -> entry.access().listener().equals(listener));
    }

    List<OpenSession> about(Tsi target) {
        return List.copyOf(byTarget.getOrDefault(target, List.of()));
    }

    private static <K> void unlist(Map<K, List<OpenSession>> index, K key, OpenSession entry) {
        index.computeIfPresent(key, (unused, entries) -> entries.remove(entry) && entries.isEmpty() ? null : entries);
    }
}
