package tetra.ss.core.listening;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.grant.GrantBook;
import tetra.ss.core.registry.Slot;
import tetra.ss.core.run.Counters;

/** Every service's sessions. It belongs to core's thread. */
public final class Sessions {
    private static final Logger LOG = LoggerFactory.getLogger(Sessions.class);

    /** A session, with what only core knows of it. */
    static final class Entry {
        final Slot owner;
        Session session;
        /** Whether its start is on disk, so that the switch may have acted. */
        boolean recorded;

        @Nullable
        String ending;

        /** Runs once, when it ends. */
        Runnable closed = () -> {};

        final long serial;

        private Entry(Slot owner, Session session, long serial) {
            this.owner = owner;
            this.session = session;
            this.serial = serial;
        }

        AuditEvent event(AuditEvent.Kind kind, String detail) {
            String call = session.call() == NO_CALL_YET ? "" : ", call " + session.call();
            return session.access().event(kind, "session " + serial + call + ": " + detail);
        }
    }

    static final long NO_CALL_YET = 0;

    private final Map<Long, List<Entry>> byCall = new HashMap<>();
    private final Map<Tsi, List<Entry>> byTarget = new HashMap<>();
    private final Set<Entry> all = new LinkedHashSet<>();
    private final Supplier<@Nullable CallControl> host;
    private final AuditWriter audit;
    private final Counters counters;
    private BiConsumer<Session, String> observer = (session, change) -> {};
    private long opened;

    public Sessions(Supplier<@Nullable CallControl> host, AuditWriter audit, Counters counters) {
        this.host = host;
        this.audit = audit;
        this.counters = counters;
    }

    /**
     * Tells whether a call may go on: one in a listening mode only with a session on record for exactly its parties,
     * and one with such a session only in that mode.
     *
     * @param heard the services that decided on the event without a fault
     */
    public boolean permitsGoingOn(CallEvent event, Predicate<Slot> heard) {
        Call call = event.call();
        for (Entry entry : on(call.id())) {
            if (entry.session.role() == Session.Role.OWNER) {
                boolean needsItsService = event.kind() != CallEvent.Kind.RESTORE;
                return entry.recorded
                        && fits(entry.session.access(), call)
                        && (!needsItsService || heard.test(entry.owner));
            }
        }
        return call.mode() == CallMode.ORDINARY;
    }

    /** Ends the sessions that an event has made void. */
    public void follow(CallEvent event) {
        List<Entry> onCall = on(event.call().id());
        if (onCall.isEmpty()) {
            return;
        }
        if (event.call().isEmergency()) {
            onCall.stream()
                    .filter(entry -> entry.session.role() == Session.Role.INTRUDER)
                    .forEach(entry -> end(entry, "emergency"));
        }
        if (event.kind() == CallEvent.Kind.RELEASE) {
            onCall.forEach(entry -> close(entry, "call released"));
        } else if (event.kind() == CallEvent.Kind.LEAVE) {
            Tsi gone = event.subject().map(Requester::identity).orElse(null);
            for (Entry entry : onCall) {
                if (entry.session.access().listener().equals(gone)) {
                    end(entry, "listener left");
                } else if (entry.session.access().target().equals(gone)) {
                    end(entry, "target left");
                }
            }
        } else if (event.kind() == CallEvent.Kind.TRANSFER) {
            onCall.stream()
                    .filter(entry -> entry.session.role() == Session.Role.OWNER
                            ? !fits(entry.session.access(), event.call())
                            : !isInCall(entry.session.access().target(), event.call()))
                    .forEach(entry -> end(entry, "call transferred"));
        }
    }

    /** Ends the sessions of a service that is gone. */
    public void endAllOf(Slot service) {
        endWhere(entry -> entry.owner.equals(service), "service stopped");
    }

    /** Ends the sessions whose listener no longer holds the grant. */
    public void endUngranted(GrantBook grants) {
        endWhere(
                entry -> {
                    Access access = entry.session.access();
                    return !grants.holds(access.listener(), access.permission(), access.target());
                },
                "grant withdrawn");
    }

    /** Has the switch release a call, if it offers call control. */
    public void release(long call, DisconnectCause cause) {
        command(control -> control.release(call, cause));
    }

    public void endAll() {
        endWhere(entry -> true, "core stopped");
        audit.sessionsClosed();
    }

    /** Has each session passed on as it is opened and closed, with a few words on which. Set it before core starts. */
    public void observe(BiConsumer<Session, String> told) {
        observer = told;
    }

    /** Returns every service's sessions, oldest first. */
    public List<Session> snapshot() {
        return all.stream().map(entry -> entry.session).toList();
    }

    Entry open(Slot owner, Session session) {
        Entry entry = new Entry(owner, session, nextSerial());
        observer.accept(session, "begins");
        all.add(entry);
        byTarget.computeIfAbsent(session.access().target(), target -> new ArrayList<>())
                .add(entry);
        byCall.computeIfAbsent(session.call(), id -> new ArrayList<>()).add(entry);
        return entry;
    }

    /** Numbers a session, or a single act. */
    long nextSerial() {
        // Each session has a record, so numbering on from the trail's length repeats no number.
        return audit.lengthAtStart() + ++opened;
    }

    /** Ties a session to the call that the switch has just made for it. */
    void assign(Entry entry, long call) {
        unlist(byCall, NO_CALL_YET, entry);
        entry.session = new Session(entry.session.role(), entry.session.access(), call);
        byCall.computeIfAbsent(call, id -> new ArrayList<>()).add(entry);
    }

    List<Entry> on(long call) {
        List<Entry> entries = byCall.get(call);
        return entries == null ? List.of() : List.copyOf(entries);
    }

    List<Entry> about(Tsi target) {
        return List.copyOf(byTarget.getOrDefault(target, List.of()));
    }

    Collection<Entry> all() {
        return all;
    }

    boolean isInCall(Tsi target, Call call) {
        return target.equals(call.called().identity())
                || (!call.isGroupCall() && target.equals(call.caller().identity()))
                || ask(control -> control.participants(call.id()).contains(target), false);
    }

    /** Has the switch undo a session, and records its end. */
    void end(Entry entry, String reason) {
        if (!close(entry, reason) || !entry.recorded) {
            return;
        }
        long call = entry.session.call();
        Tsi listener = entry.session.access().listener();
        switch (entry.session.role()) {
            case OWNER -> command(control -> control.release(call, DisconnectCause.SWMI_REQUEST));
            case INTRUDER -> command(control -> control.endIntrusion(call, listener));
            case ATTACHED -> {
                command(control -> control.detach(call, listener));
                on(call).stream()
                        .filter(other -> other.session.role() == Session.Role.INTRUDER
                                && other.session.access().listener().equals(listener))
                        .forEach(intrusion -> close(intrusion, reason));
            }
        }
    }

    /** Forgets a session that the switch has nothing to undo for. Returns false if it had ended before. */
    boolean close(Entry entry, String reason) {
        AuditEvent ended = entry.event(AuditEvent.Kind.ENDED, reason);
        if (!all.remove(entry)) {
            return false;
        }
        unlist(byCall, entry.session.call(), entry);
        unlist(byTarget, entry.session.access().target(), entry);
        entry.ending = reason;
        observer.accept(entry.session, "ends, " + reason);
        if (entry.recorded) {
            audit.note(ended);
        }
        entry.closed.run();
        return true;
    }

    /** Asks the switch something; one without call control, or that throws, gives the fallback. */
    <T> T ask(Function<CallControl, T> question, T otherwise) {
        CallControl control = host.get();
        try {
            return control == null ? otherwise : question.apply(control);
        } catch (RuntimeException | Error e) {
            counters.count("faults.call-control");
            // The message could name the target.
            LOG.error("The switch's CallControl threw {}", e.getClass().getName());
            return otherwise;
        }
    }

    boolean command(Consumer<CallControl> command) {
        return ask(
                control -> {
                    command.accept(control);
                    return true;
                },
                false);
    }

    private void endWhere(Predicate<Entry> condition, String reason) {
        all.stream().filter(condition).toList().forEach(entry -> end(entry, reason));
    }

    private static <K> void unlist(Map<K, List<Entry>> index, K key, Entry entry) {
        index.computeIfPresent(key, (unused, entries) -> entries.remove(entry) && entries.isEmpty() ? null : entries);
    }

    private static boolean fits(Access access, Call call) {
        Tsi caller = call.caller().identity();
        Tsi called = call.called().identity();
        return !call.isGroupCall()
                && switch (call.mode()) {
                    case ORDINARY -> false;
                    case LISTEN_TO_CALLED ->
                        access.listener().equals(caller) && access.target().equals(called);
                    case LISTEN_TO_CALLER ->
                        access.listener().equals(called) && access.target().equals(caller);
                };
    }
}
