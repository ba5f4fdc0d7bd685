package tetra.ss.core.call;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.registry.Registry;
import tetra.ss.core.registry.Slot;
import tetra.ss.core.run.Counters;

/** The calls between their set-up and their release. It belongs to core's thread. */
public final class CallTable {
    private static final int MOST_CALLS = 200_000;
    private static final int MOST_EARLY = 10_000;

    /** What core knows of one call. */
    static final class Entry {
        /** A licence that runs out takes no service from a call that already has it. */
        private final List<Slot> licensed = new ArrayList<>(4);

        private List<Consumer<CallEvent>> awaitingOutcome = List.of();
        private List<SsPdu> parting = List.of();
        private Call call;
        private boolean connected;

        private Entry(Call call) {
            this.call = call;
        }

        List<SsPdu> parting() {
            return parting;
        }

        boolean isServedBy(Slot slot, Registry registry) {
            return licensed.contains(slot) || (registry.isLicensed(slot) && licensed.add(slot));
        }
    }

    /** What another network sent with a call's set-up, before the switch reports it. */
    private record Early(Mni peer, List<SsPdu> pdus) {}

    private final Map<Long, Entry> calls = new LinkedHashMap<>();
    private final Map<Long, Early> early = new LinkedHashMap<>();
    private final Counters counters;

    public CallTable(Counters counters) {
        this.counters = counters;
    }

    public Optional<Call> find(long id) {
        return Optional.ofNullable(calls.get(id)).map(entry -> entry.call);
    }

    public boolean isConnected(long id) {
        Entry entry = calls.get(id);
        return entry != null && entry.connected;
    }

    public List<Call> connected() {
        return calls.values().stream()
                .filter(entry -> entry.connected)
                .map(entry -> entry.call)
                .toList();
    }

    /** Enters a call that core itself has had the switch set up, before its first event arrives. */
    public void expect(Call call) {
        enter(call);
    }

    /** Passes on the next CONNECT or RELEASE of a call that is in the table. */
    public void awaitOutcome(long id, Consumer<CallEvent> listener) {
        Entry entry = requireNonNull(calls.get(id));
        entry.awaitingOutcome = Stream.concat(entry.awaitingOutcome.stream(), Stream.of(listener))
                .toList();
    }

    /** Has the caller told why a call in the table is released. */
    public void tellCallerAtRelease(long id, List<SsPdu> rejects) {
        requireNonNull(calls.get(id)).parting = rejects;
    }

    /** Keeps a caller's PDU for the set-up that follows it; false if there are too many. */
    public boolean keepForSetUp(long id, Mni peer, SsPdu pdu) {
        if (early.size() >= MOST_EARLY) {
            // The oldest is of a call that the switch never reported.
            early.remove(early.keySet().iterator().next());
            counters.count("dropped.without-call");
        }
        Early kept = early.computeIfAbsent(id, unused -> new Early(peer, new ArrayList<>()));
        return kept.peer().equals(peer)
                && kept.pdus().size() < IsiMessage.MAX_PDUS
                && kept.pdus().add(pdu);
    }

    boolean keepsAnyForSetUp() {
        return !early.isEmpty();
    }

    /** @param from the network that serves the event's subject, and so alone may speak for them */
    List<SsPdu> takeKeptForSetUp(CallEvent event, Mni from) {
        Early kept = early.remove(event.call().id());
        return kept != null
                        && event.kind() == CallEvent.Kind.SET_UP
                        && kept.peer().equals(from)
                ? kept.pdus()
                : List.of();
    }

    Entry begin(CallEvent event) {
        Entry entry = enter(event.call());
        // Any later event shows that the call has connected, even one that began before core did.
        entry.connected |= switch (event.kind()) {
            case SET_UP, OFFER, INFO, RELEASE -> false;
            default -> true;
        };
        return entry;
    }

    void finish(Entry entry, CallEvent event, boolean rejected) {
        entry.call = event.call();
        boolean released = event.kind() == CallEvent.Kind.RELEASE;
        if (released) {
            calls.remove(event.call().id());
        }
        if (event.kind() == CallEvent.Kind.CONNECT && rejected) {
            entry.connected = false;
        } else if ((released || event.kind() == CallEvent.Kind.CONNECT) && !entry.awaitingOutcome.isEmpty()) {
            entry.awaitingOutcome.forEach(listener -> listener.accept(event));
            entry.awaitingOutcome = List.of();
        }
    }

    private Entry enter(Call call) {
        Entry entry = calls.get(call.id());
        if (entry == null) {
            entry = new Entry(call);
            if (calls.size() < MOST_CALLS) {
                calls.put(call.id(), entry);
            } else {
                counters.count("calls.untracked");
            }
        }
        entry.call = call;
        return entry;
    }
}
