package tetra.ss.core.monitor;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.host.UserEvent;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Worker;

/**
 * Where core tells what it does. While no trace is open each method reads one field and returns. A fault here never
 * reaches the caller, and no caller waits for another. Thread-safe.
 */
public final class TraceRecorder {
    private static final Logger LOG = LoggerFactory.getLogger(TraceRecorder.class);

    private static final int MAX_PENDING = 65_536;
    private static final int MAX_TAKEN_UP_AT_ONCE = 1_000;
    private static final long NO_CALL = 0;

    /** How much a thread records before it leaves the rest to another, counted in look-ups in the Directory. */
    private static final int MAX_WORK_AT_ONCE = 5_000;

    private static final int WORK_OF_AN_ENTRY = 100;

    /** Something to record, and the calls that were being followed when it happened. */
    private record Entry(FollowedCalls calls, Consumer<FollowedCalls> recording) {}

    private final Queue<Entry> pending = new LinkedBlockingQueue<>(MAX_PENDING);
    private final AtomicBoolean draining = new AtomicBoolean();
    private final AtomicInteger takingUp = new AtomicInteger();
    private final AtomicBoolean helpAsked = new AtomicBoolean();
    private final List<OpenTrace> traces = new CopyOnWriteArrayList<>();
    private final SwitchClock clock;
    private final Directory directory;
    private final Counters counters;
    private final Worker background;
    private final TraceAccessRules secrecy;
    private final TraceEntryFactory notes;

    /** Null while no trace is open. */
    private volatile @Nullable FollowedCalls followed;

    public TraceRecorder(
            SwitchClock clock, Worker background, Counters counters, ServiceRegistry registry, Directory directory) {
        this.clock = clock;
        this.directory = directory;
        this.background = background;
        this.counters = counters;
        secrecy = new TraceAccessRules(registry, directory);
        notes = new TraceEntryFactory(registry, secrecy, directory);
    }

    public boolean isWatched() {
        return followed != null;
    }

    /** Has an event decided, and records it before the switch hears of the decision. Only for while it is watched. */
    public CompletionStage<Decision> around(CallEvent event, Function<CallEvent, CompletionStage<Decision>> decide) {
        record(calls -> calls.accepted(event));
        return decide.apply(event).thenApply(decision -> {
            record(calls -> calls.decided(event, decision));
            return decision;
        });
    }

    /** Records each SS PDU by itself, so that nothing shows what a withheld one came with. */
    public void facility(Tsi sender, Bits uFacility) {
        if (isWatched()) {
            List<SsPdu> pdus = pdusOf(uFacility);
            record(calls -> {
                pdus.forEach(pdu -> offer(notes.fromRadio(sender, pdu)));
                if (pdus.isEmpty()) {
                    offer(notes.unreadable(sender));
                }
            });
        }
    }

    public void mobility(MobilityEvent event) {
        if (isWatched()) {
            record(calls -> offer(notes.ofMobility(event)));
        }
    }

    /** Records an attachment or detachment. That a user is free could tell of a hidden call, and is left out. */
    public void userEvent(UserEvent event) {
        if (isWatched() && event.group().isPresent()) {
            Tsi group = event.group().get();
            record(calls -> {
                if (event.kind() == UserEvent.Kind.DETACHED) {
                    calls.detached(event.user(), group);
                }
                offer(notes.ofAttachment(event, group));
            });
        }
    }

    /** Records a short message with its route, before the switch hears of that. */
    public CompletionStage<Optional<ShortMessage>> routed(
            ShortMessage message, CompletionStage<Optional<ShortMessage>> route) {
        return !isWatched()
                ? route
                : route.thenApply(routed -> {
                    record(calls -> notes.ofShortMessage(message, routed).forEach(this::offer));
                    return routed;
                });
    }

    /** Likewise for the sites that it is limited to. */
    public CompletionStage<Coverage> limited(ShortData message, CompletionStage<Coverage> coverage) {
        return !isWatched()
                ? coverage
                : coverage.thenApply(limit -> {
                    if (limit.isLimited()) {
                        record(calls -> offer(notes.ofShortData(message, limit)));
                    }
                    return limit;
                });
    }

    /** Gives the switch a command, and records what that has it send in a call, and whether it would not. */
    public CompletionStage<CommandResult> telling(
            long call, List<Tsi> recipients, Additions additions, Supplier<CompletionStage<CommandResult>> command) {
        if (!isWatched() || additions.equals(Additions.NONE)) {
            return command.get();
        }
        record(calls -> recipients.forEach(recipient ->
                notes.ofAdditions(recipient, additions).forEach(note -> calls.note(call, note, recipient, null))));
        return command.get().thenApply(result -> {
            if (result != CommandResult.DONE) {
                record(calls -> calls.note(call, notes.ofRefusedCommand(result), recipients.get(0), null));
            }
            return result;
        });
    }

    /** Records what a listener is sent with the D-SETUP that attaches them. */
    public void attaching(Session session, Additions additions) {
        if (isWatched()) {
            List<RequiredGrant> needs = List.of(RequiredGrant.of(session.access()));
            record(calls -> notes.ofAdditions(session.access().listener(), additions)
                    .forEach(note -> calls.note(session.call(), note.needing(needs), null, null)));
        }
    }

    /** Notes that a user is being added to a call openly, and so is no listener. */
    public void added(long call, Tsi user) {
        if (isWatched()) {
            record(calls -> calls.added(call, user));
        }
    }

    /** Records an APDU of a call's connection, or with a call of 0 one of a link. */
    public void apdu(Mni peer, long call, boolean sent, Apdu apdu) {
        if (isWatched()) {
            record(calls -> notes.ofApdu(peer, sent, apdu)
                    .forEach(call == NO_CALL ? this::offer : note -> calls.note(call, note, null, peer)));
        }
    }

    /** Records, in a few words, what has become of a session. */
    public void session(Session session, String change) {
        if (isWatched() && session.role() != Session.Role.OWNER) {
            record(calls -> {
                calls.attached(session);
                calls.note(session.call(), notes.ofSession(session, change), null, null);
            });
        }
    }

    /** Returns the switch's downlink, with what goes through it recorded. */
    public Downlink recording(Downlink downlink) {
        return new Downlink() {
            @Override
            public void send(Tsi recipient, DFacility facility) {
                if (isWatched()) {
                    record(calls -> facility.pdus().forEach(pdu -> offer(notes.toRadio(recipient, pdu))));
                }
                downlink.send(recipient, facility);
            }

            @Override
            public void sendInCall(long call, Tsi recipient, SsPdu pdu) {
                if (isWatched()) {
                    record(calls -> calls.note(call, notes.toRadio(recipient, pdu), recipient, null));
                }
                downlink.sendInCall(call, recipient, pdu);
            }
        };
    }

    /** Closes every trace, as core stops. */
    public void close() {
        traces.forEach(OpenTrace::close);
    }

    TraceAccessRules secrecy() {
        return secrecy;
    }

    TraceFilter filter(List<IdentityRange> about, List<Mni> peers) {
        return new TraceFilter(about, directory, peers);
    }

    /** Returns false if too many are open. Only on core's thread. */
    synchronized boolean add(OpenTrace trace, CallTable table, Supplier<List<Session>> sessions) {
        traces.forEach(OpenTrace::closeIfForsaken);
        if (traces.size() >= Trace.MAX_OPEN) {
            return false;
        }
        if (followed == null) {
            FollowedCalls calls = new FollowedCalls(secrecy, notes, this::offer, () -> traces.forEach(OpenTrace::lost));
            takeUp(calls, table, sessions.get());
            followed = calls;
        }
        traces.add(trace);
        return true;
    }

    synchronized void remove(OpenTrace trace) {
        traces.remove(trace);
        if (traces.isEmpty()) {
            followed = null;
        }
    }

    /** Many calls take long, so that is done beside core's thread. What is recorded meanwhile waits behind it. */
    private void takeUp(FollowedCalls calls, CallTable table, List<Session> sessions) {
        if (table.size() + sessions.size() <= MAX_TAKEN_UP_AT_ONCE) {
            calls.takeUp(table.connected(), sessions);
            return;
        }
        Supplier<List<Call>> soon = table.snapshot();
        // By then an intruder's turn may have ended, and that end must not be shown.
        List<Call> intruded = sessions.stream()
                .filter(session -> session.role() == Session.Role.INTRUDER)
                .flatMap(session -> table.find(session.call()).stream())
                .toList();
        takingUp.incrementAndGet();
        background.runOrElseInline(() -> {
            try {
                calls.takeUp(soon.get(), sessions);
                calls.takeUp(intruded, List.of());
            } catch (RuntimeException | Error e) {
                // It would not be known who in a call is a secret.
                counters.count("trace.faults");
                close();
            } finally {
                takingUp.decrementAndGet();
            }
            drain();
        });
    }

    /**
     * Leaves the work to the thread that is recording already, if there is one. That thread may be in the switch's
     * Directory, waiting for a lock that this one holds.
     */
    private void record(Consumer<FollowedCalls> recording) {
        FollowedCalls calls = followed;
        if (calls != null && !pending.offer(new Entry(calls, recording))) {
            // After a gap it would not be known who in a call is a secret.
            counters.count("trace.faults");
            close();
        }
        drain();
    }

    /** The caller may be core's thread, so a long queue is left to the background and to later callers. */
    private void drain() {
        int work = 0;
        while (work < MAX_WORK_AT_ONCE
                && takingUp.get() == 0
                && !pending.isEmpty()
                && draining.compareAndSet(false, true)) {
            try {
                Entry next = pending.poll();
                if (next != null) {
                    run(next);
                    work += WORK_OF_AN_ENTRY;
                    for (OpenTrace trace : traces) {
                        work += trace.filter().endEvent();
                    }
                }
            } finally {
                draining.set(false);
            }
        }
        if (work >= MAX_WORK_AT_ONCE && !pending.isEmpty() && helpAsked.compareAndSet(false, true)) {
            CompletionStage<Boolean> help = background.supply(() -> {
                helpAsked.set(false);
                drain();
                return true;
            });
            help.exceptionally(refused -> helpAsked.getAndSet(false));
        }
    }

    private void run(Entry entry) {
        try {
            if (entry.calls().equals(followed)) {
                entry.recording().accept(entry.calls());
            }
        } catch (RuntimeException | Error e) {
            traces.forEach(OpenTrace::failed);
            if (Long.bitCount(counters.count("trace.faults")) == 1) {
                // The message could name a listener.
                LOG.error(
                        "A message is missing from the traces: {}", e.getClass().getName());
            }
        }
    }

    /** A message gets its time only here, after any wait for its call's decision, so that times keep their order. */
    private void offer(TraceEntry note) {
        Instant time = clock.now();
        for (OpenTrace trace : traces) {
            trace.closeIfForsaken();
            trace.offer(time, note);
        }
    }

    private static List<SsPdu> pdusOf(Bits uFacility) {
        try {
            return UFacility.decode(uFacility).pdus();
        } catch (DecodeException damaged) {
            return UFacility.salvage(uFacility);
        }
    }
}
