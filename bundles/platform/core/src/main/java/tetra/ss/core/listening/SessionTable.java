package tetra.ss.core.listening;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import tetra.ss.api.listening.Session;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.LongMap;

/** The open sessions, by number, call, listener, target and service. */
final class SessionTable {
    private final NavigableMap<Long, OpenSession> bySerial = new TreeMap<>();
    private final LongMap<List<OpenSession>> byCall = new LongMap<>();
    private final LongMap<List<OpenSession>> byCallAndListener = new LongMap<>();
    private final LongMap<List<OpenSession>> byTarget = new LongMap<>();
    private final Map<ServiceSlot, NavigableMap<Long, OpenSession>> byOwner = new HashMap<>();

    void add(OpenSession entry) {
        if (entry.owner != null) {
            of(entry.owner).put(entry.serial, entry);
        }
        bySerial.put(entry.serial, entry);
        list(byTarget, entry.access().target().packed(), entry);
        list(byCall, entry.session.call(), entry);
        list(byCallAndListener, keyOf(entry.session.call(), entry.access().listener()), entry);
    }

    /** Returns false if it was not there. */
    boolean remove(OpenSession entry) {
        if (entry.owner != null) {
            of(entry.owner).remove(entry.serial);
        }
        unlist(byCall, entry.session.call(), entry);
        unlist(byCallAndListener, keyOf(entry.session.call(), entry.access().listener()), entry);
        unlist(byTarget, entry.access().target().packed(), entry);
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
        return listed(byCall, call);
    }

    /** Returns what one listener has on a call. */
    List<OpenSession> on(long call, Tsi listener) {
        List<OpenSession> found = new ArrayList<>(1);
        for (OpenSession entry : listed(byCallAndListener, keyOf(call, listener))) {
            if (entry.session.call() == call && entry.access().listener().equals(listener)) {
                found.add(entry);
            }
        }
        return found;
    }

    List<OpenSession> about(Tsi target) {
        return listed(byTarget, target.packed());
    }

    /** Different pairs may share a key. */
    private static long keyOf(long call, Tsi listener) {
        return Long.rotateLeft(call, Integer.SIZE) ^ listener.packed();
    }

    private static List<OpenSession> listed(LongMap<List<OpenSession>> index, long key) {
        List<OpenSession> entries = index.get(key);
        return entries == null ? List.of() : List.copyOf(entries);
    }

    private static void list(LongMap<List<OpenSession>> index, long key, OpenSession entry) {
        List<OpenSession> entries = index.get(key);
        if (entries == null) {
            entries = new ArrayList<>(1);
            index.put(key, entries);
        }
        entries.add(entry);
    }

    private static void unlist(LongMap<List<OpenSession>> index, long key, OpenSession entry) {
        List<OpenSession> entries = index.get(key);
        if (entries != null && entries.remove(entry) && entries.isEmpty()) {
            index.remove(key);
        }
    }
}
