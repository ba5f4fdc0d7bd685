package tetra.ss.core.call;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.api.operations.Problem;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.LongMap;
import tetra.ss.core.run.Problems;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** The calls between their set-up and their release. It belongs to core's thread. */
public final class CallTable {
    private static final int MAX_CALLS = 200_000;
    private static final int MAX_EARLY = 10_000;
    private static final int RELEASES_REMEMBERED = 1 << 16;
    private static final int CALL_IDENTIFIERS = 1 << 14;
    private static final int NOT_LISTED = -1;
    private static final String FULL = "calls.full";

    /** What core knows of one call. */
    public static final class Entry {
        /** A licence that runs out takes no service from a call that already has it. */
        private List<ServiceSlot> licensed = List.of();

        private List<Consumer<CallEvent>> awaitingOutcome = List.of();
        private List<SsPdu> parting = List.of();
        private Call call;
        private boolean connected;
        private int listedUnder = NOT_LISTED;
        private boolean callerLeft;
        private boolean gone;
        private long lastEventMillis;
        private @Nullable Entry older;
        private @Nullable Entry newer;

        private Entry(Call call) {
            this.call = call;
        }

        public Call call() {
            return call;
        }

        public boolean isGone() {
            return gone;
        }

        public long lastEventMillis() {
            return lastEventMillis;
        }

        public List<SsPdu> parting() {
            return parting;
        }

        /** Notes what is licensed as the call begins, whichever services it then visits. */
        public void noteLicences(ServiceRegistry registry) {
            if (licensed.isEmpty()) {
                licensed = registry.withLicensed(licensed);
            }
        }

        public boolean isServedBy(ServiceSlot slot, ServiceRegistry registry) {
            if (!licensed.contains(slot)) {
                licensed = registry.withLicensed(licensed);
                return licensed.contains(slot);
            }
            return true;
        }
    }

    /** What another network sent with a call's set-up, before the switch reports it. */
    private record Early(Mni peer, List<SsPdu> pdus) {}

    private final LongMap<Entry> calls = new LongMap<>();

    private final ArrivalOrder<Entry> inOrder = new ArrivalOrder<>(Entry::isGone);

    /** For each identifier on the air, the newest connected call. The others are linked to it. */
    private final @Nullable Entry[] byIdentifier = new Entry[CALL_IDENTIFIERS];

    private final Set<Entry> emergencies = new LinkedHashSet<>();
    private final Map<Long, Early> early = new LinkedHashMap<>();
    /** The latest calls to be released, each in the place that its number gives it. */
    private final long[] released = new long[RELEASES_REMEMBERED];

    private final Counters counters;
    private final SwitchClock clock;
    private final Problems problems;
    private long roughMillis;

    public CallTable(Counters counters, SwitchClock clock, Problems problems) {
        this.counters = counters;
        this.clock = clock;
        this.problems = problems;
        readClock();
    }

    /** Sets the time that events are stamped with. To read the clock for each event would cost too much. */
    public void readClock() {
        roughMillis = clock.elapsedMillis();
    }

    public boolean isFull() {
        return calls.size() >= MAX_CALLS;
    }

    /** Returns the called party, and the caller unless they have left. */
    public List<Tsi> parties(long id) {
        Entry entry = calls.get(id);
        if (entry == null) {
            return List.of();
        }
        Tsi called = entry.call.called().identity();
        return entry.callerLeft ? List.of(called) : List.of(entry.call.caller().identity(), called);
    }

    public Optional<Call> find(long id) {
        return Optional.ofNullable(calls.get(id)).map(entry -> entry.call);
    }

    public boolean isConnected(long id) {
        Entry entry = calls.get(id);
        return entry != null && entry.connected;
    }

    public List<Call> connected() {
        return connectedIn(inOrder.copy());
    }

    public int size() {
        return calls.size();
    }

    /** Copies only an array here. Any thread may then pick out the connected calls, as they are now or a little later. */
    public Supplier<List<Call>> snapshot() {
        List<Entry> copy = inOrder.copy();
        return () -> connectedIn(copy);
    }

    private static List<Call> connectedIn(List<Entry> entries) {
        List<Call> connected = new ArrayList<>(entries.size());
        for (Entry entry : entries) {
            if (entry.connected && !entry.gone) {
                connected.add(entry.call);
            }
        }
        return Collections.unmodifiableList(connected);
    }

    public List<Call> connectedEmergencies() {
        return emergencies.stream().map(Entry::call).toList();
    }

    public List<Call> connected(int airIdentifier) {
        List<Call> found = new ArrayList<>();
        for (Entry entry = byIdentifier[airIdentifier]; entry != null; entry = entry.older) {
            found.add(entry.call);
        }
        Collections.reverse(found);
        return Collections.unmodifiableList(found);
    }

    /** Enters a call that core itself has had the switch set up, before its first event arrives. */
    public void expect(Call call) {
        forgetRelease(call.id());
        enter(call, false);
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
        if (early.size() >= MAX_EARLY) {
            // The oldest is of a call that the switch never reported.
            early.remove(early.keySet().iterator().next());
            counters.count("dropped.without-call");
        }
        Early kept = early.computeIfAbsent(id, unused -> new Early(peer, new ArrayList<>()));
        return kept.peer().equals(peer)
                && kept.pdus().size() < IsiMessage.MAX_PDUS
                && kept.pdus().add(pdu);
    }

    public boolean keepsAnyForSetUp() {
        return !early.isEmpty();
    }

    /**
     * Takes out the PDUs that came ahead of a set-up.
     *
     * @param from the network that serves the event's subject, and so alone may speak for them
     */
    public List<SsPdu> takeKeptForSetUp(CallEvent event, Mni from) {
        Early kept = early.remove(event.call().id());
        return kept != null
                        && event.kind() == CallEvent.Kind.SET_UP
                        && kept.peer().equals(from)
                ? kept.pdus()
                : List.of();
    }

    public List<Entry> entries() {
        return inOrder.copy();
    }

    /** Tells whether an event has come after its call's RELEASE. A set-up begins a new call, whatever its number. */
    public boolean isAfterRelease(CallEvent event) {
        long id = event.call().id();
        return released[placeOf(id)] == id && event.kind() != CallEvent.Kind.SET_UP;
    }

    public Entry begin(CallEvent event) {
        if (isAfterRelease(event)) {
            counters.count("dropped.after-release");
            return new Entry(event.call());
        }
        forgetRelease(event.call().id());
        Entry entry = enter(event.call(), event.kind() != CallEvent.Kind.SET_UP);
        if (event.kind() == CallEvent.Kind.LEAVE || event.kind() == CallEvent.Kind.LATE_ENTRY) {
            noteCaller(entry, event, event.kind() == CallEvent.Kind.LEAVE);
        }
        // Any later event shows that the call has connected, even one that began before core did.
        entry.connected |= switch (event.kind()) {
            case SET_UP, OFFER, ALERT, CONGESTION, INFO, RELEASE -> false;
            default -> true;
        };
        return entry;
    }

    /**
     * Notes the outcome of an event.
     *
     * @param expired whether the event is core's own RELEASE, so that the call may yet turn out to be alive
     */
    public void finish(Entry entry, CallEvent event, boolean rejected, boolean expired) {
        entry.call = event.call();
        long id = event.call().id();
        boolean ends = event.kind() == CallEvent.Kind.RELEASE;
        if (ends) {
            remove(id);
        }
        if (ends && !expired) {
            released[placeOf(id)] = id;
        }
        if (event.kind() == CallEvent.Kind.LATE_ENTRY && rejected) {
            noteCaller(entry, event, true);
        } else if (event.kind() == CallEvent.Kind.CONNECT && rejected) {
            entry.connected = false;
        } else if ((ends || event.kind() == CallEvent.Kind.CONNECT) && !entry.awaitingOutcome.isEmpty()) {
            entry.awaitingOutcome.forEach(listener -> listener.accept(event));
            entry.awaitingOutcome = List.of();
        }
        list(entry, ends);
    }

    /** Enters a call that the switch has reported as running; false if it has been released since. */
    public boolean adopt(Call call, boolean connected) {
        if (released[placeOf(call.id())] == call.id()) {
            return false;
        }
        Entry entry = enter(call, false);
        entry.connected = connected;
        list(entry, false);
        return true;
    }

    /** Tells whether code that cannot be handed over waits for a call to connect. */
    public boolean isAwaited(long id) {
        Entry entry = calls.get(id);
        return entry != null && !entry.awaitingOutcome.isEmpty();
    }

    public void save(StateWriter out) {
        CallFormat format = new CallFormat();
        out.list(inOrder.copy().stream().filter(entry -> !entry.gone).toList(), entry -> {
            format.write(out, entry.call);
            out.list(entry.licensed, slot -> out.name(slot.name()));
            out.list(entry.parting, out::pdu);
            out.flag(entry.connected);
            out.flag(entry.callerLeft);
            out.moment(entry.lastEventMillis);
        });
        out.map(early, (id, kept) -> {
            out.number(id);
            out.network(kept.peer());
            out.list(kept.pdus(), out::pdu);
        });
        out.list(Arrays.stream(released).filter(id -> id != 0).boxed().toList(), out::number);
    }

    public void restore(StateReader in, ServiceRegistry registry) {
        CallFormat format = new CallFormat();
        Map<List<String>, List<ServiceSlot>> shared = new HashMap<>();
        in.each(() -> {
            Entry entry = enter(format.read(in), false);
            entry.licensed = shared.computeIfAbsent(
                    in.list(in::name),
                    names -> names.stream().map(registry::slot).toList());
            entry.parting = in.list(in::pdu);
            entry.connected = in.flag();
            entry.callerLeft = in.flag();
            entry.lastEventMillis = in.moment();
            list(entry, false);
        });
        in.each(() -> early.put(in.number(), new Early(in.network(), new ArrayList<>(in.list(in::pdu)))));
        in.list(in::number).forEach(id -> released[placeOf(id)] = id);
    }

    /** Forgets which calls were released, since a switch that has restarted gives their numbers again. */
    public void forgetReleases() {
        Arrays.fill(released, 0);
    }

    private void list(Entry entry, boolean ended) {
        boolean emergency = entry.connected && !ended && entry.call.isEmergency();
        if (emergency && entry.equals(calls.get(entry.call.id()))) {
            emergencies.add(entry);
        } else if (!emergencies.isEmpty()) {
            emergencies.remove(entry);
        }
        int identifier = entry.connected && !ended ? entry.call.airIdentifier() : NOT_LISTED;
        if (identifier == entry.listedUnder
                || (entry.listedUnder == NOT_LISTED && !entry.equals(calls.get(entry.call.id())))) {
            return;
        }
        if (entry.listedUnder != NOT_LISTED) {
            unlist(entry);
        }
        if (identifier != NOT_LISTED) {
            entry.older = byIdentifier[identifier];
            if (entry.older != null) {
                entry.older.newer = entry;
            }
            byIdentifier[identifier] = entry;
        }
        entry.listedUnder = identifier;
    }

    private void unlist(Entry entry) {
        if (entry.newer == null) {
            byIdentifier[entry.listedUnder] = entry.older;
        } else {
            entry.newer.older = entry.older;
        }
        if (entry.older != null) {
            entry.older.newer = entry.newer;
        }
        entry.older = null;
        entry.newer = null;
    }

    private Entry enter(Call call, boolean known) {
        Entry entry = calls.get(call.id());
        if (entry == null) {
            entry = new Entry(call);
            if (isFull()) {
                counters.count("calls.untracked");
            } else {
                add(entry);
            }
        }
        entry.call = known ? withHistory(call, entry.call) : call;
        entry.lastEventMillis = roughMillis;
        return entry;
    }

    /** An adapter that builds each event's call anew may know nothing of diversions and options. */
    private static Call withHistory(Call reported, Call known) {
        if (reported.equals(known)) {
            return reported;
        }
        int lost = known.diversions().size() - reported.diversions().size();
        return lost > 0
                        || (lost == 0
                                && !known.options().isEmpty()
                                && reported.options().isEmpty())
                ? reported.toBuilder()
                        .diversions(known.diversions())
                        .options(known.options())
                        .build()
                : reported;
    }

    private void add(Entry entry) {
        calls.put(entry.call.id(), entry);
        inOrder.add(entry);
        if (isFull()) {
            problems.raise(
                    FULL,
                    Problem.critical(
                            "the table of calls is full, so nobody can listen to a new call",
                            "Have the host adapter report the release of every call"));
        }
    }

    private void remove(long id) {
        Entry entry = calls.remove(id);
        if (entry == null) {
            return;
        }
        entry.gone = true;
        inOrder.noteGone(entry);
        if (calls.size() == MAX_CALLS - 1) {
            problems.clear(FULL);
        }
    }

    private void forgetRelease(long id) {
        if (released[placeOf(id)] == id) {
            released[placeOf(id)] = 0;
        }
    }

    private static void noteCaller(Entry entry, CallEvent event, boolean left) {
        Tsi caller = event.call().caller().identity();
        if (event.subject().filter(user -> user.identity().equals(caller)).isPresent()) {
            entry.callerLeft = left;
        }
    }

    private static int placeOf(long id) {
        int hash = Long.hashCode(id);
        return (hash ^ (hash >>> Short.SIZE)) & (RELEASES_REMEMBERED - 1);
    }
}
