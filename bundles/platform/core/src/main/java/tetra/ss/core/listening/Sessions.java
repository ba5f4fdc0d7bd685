package tetra.ss.core.listening;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.SessionInfo;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Store;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Problems;
import tetra.ss.core.run.Timers;

/** Every service's sessions, kept in step with their calls and grants. It belongs to core's thread. */
public final class Sessions {
    static final long NO_CALL_YET = 0;

    private static final Logger LOG = LoggerFactory.getLogger(Sessions.class);

    private final CoreThread thread;
    private final Timers timers;
    private final SwitchClock clock;
    private final AuditWriter audit;
    private final CallTable calls;
    private final SwitchCommands commands;
    final SessionTable table = new SessionTable();
    final SessionRecords records;
    final SessionEnds ends;

    private final BiConsumer<Session, String> observer;
    private final Sweep<OpenSession> grantCheck;
    private long opened;
    private boolean stopping;

    /** @param observer told as each session is opened and closed, with a few words on which */
    public Sessions(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            Store store,
            AuditWriter audit,
            GrantManager grants,
            CallTable calls,
            SwitchCommands commands,
            Problems problems,
            BiConsumer<Session, String> observer) {
        this.thread = thread;
        this.timers = timers;
        this.clock = clock;
        this.audit = audit;
        this.calls = calls;
        this.commands = commands;
        this.observer = observer;
        records = new SessionRecords(audit, grants, calls, clock);
        ends = new SessionEnds(thread, timers, clock, store, commands, problems, table, records, observer);
        grantCheck = sweep(this::checkGrant, () -> {});
    }

    /**
     * Tells whether a call may go on: one in a listening mode only with a session on record for exactly its parties,
     * and one with such a session only in that mode.
     *
     * @param heard the services that decided on the event without a fault
     */
    public boolean permitsGoingOn(CallEvent event, Predicate<ServiceSlot> heard) {
        Call call = event.call();
        List<OpenSession> open = table.on(call.id());
        for (int at = 0; at < open.size(); at++) {
            OpenSession entry = open.get(at);
            if (entry.is(Session.Role.OWNER) && entry.owner != null) {
                boolean needsItsService = event.kind() != CallEvent.Kind.RESTORE;
                return entry.isRunning() && fits(entry.access(), call) && (!needsItsService || heard.test(entry.owner));
            }
        }
        return call.mode() == CallMode.ORDINARY;
    }

    /** Tells whether a call exists for the listening of such a service. */
    public boolean isOwnedBy(long call, Predicate<ServiceSlot> service) {
        return table.on(call).stream()
                .anyMatch(entry -> entry.is(Session.Role.OWNER) && entry.owner != null && service.test(entry.owner));
    }

    /** Tells whether a user is in a call that exists for listening to them. */
    public boolean isListenedTo(Tsi user) {
        return table.about(user).stream().anyMatch(entry -> entry.is(Session.Role.OWNER));
    }

    /** Tells whether any session is about a user or group. */
    public boolean isTarget(Tsi party) {
        return !table.about(party).isEmpty();
    }

    /** Ends the sessions that an event has made void, and records who has come into or gone from the others. */
    public void follow(CallEvent event, boolean rejected) {
        List<OpenSession> open = table.on(event.call().id());
        if (open.isEmpty()) {
            return;
        }
        for (OpenSession entry : open) {
            if (event.kind() == CallEvent.Kind.RELEASE
                    || (entry.owner == null && event.kind() == CallEvent.Kind.SET_UP)) {
                boolean unheard =
                        entry.owner != null && !calls.isConnected(event.call().id());
                ends.close(entry, unheard ? "call released before it connected" : "call released");
            } else if (entry.is(Session.Role.INTRUDER) && event.call().isEmergency()) {
                ends.end(entry, "emergency");
            } else if (entry.owner != null && table.all().containsKey(entry.serial)) {
                followParties(entry, event, rejected);
            }
        }
    }

    /** Ends the sessions of a service that is gone. */
    public void endAllOf(ServiceSlot service) {
        new Sweep<>(thread, timers, table.of(service), entry -> end(entry, "service stopped"), () -> {}).start();
    }

    /** Ends the sessions whose start may be among the records that the store has lost. */
    public void endRecordedAfter(long lastKept) {
        long lastLost = audit.length();
        sweep(
                        entry -> entry.recorded
                                        && entry.lastStartRecord > lastKept
                                        && (entry.lastStartRecord <= lastLost
                                                || entry.lastStartRecord == Long.MAX_VALUE)
                                ? end(entry, "its start record is lost")
                                : 1,
                        () -> {})
                .start();
    }

    /** Ends the sessions whose listener no longer holds the grant. */
    public void endUngranted() {
        grantCheck.start();
    }

    /** Ends the sessions on a call, and tells whether the switch did. */
    public boolean endAllOn(long call, String reason) {
        table.on(call).forEach(entry -> ends.end(entry, reason));
        return !anyOn(call);
    }

    public boolean anyOn(long call) {
        return !table.on(call).isEmpty();
    }

    /** Has the switch release a call that exists for listening. */
    public void release(long call, DisconnectCause cause) {
        if (!commands.give(control -> control.release(call, cause))) {
            endAllOn(call, "the other network refused");
        }
    }

    /** Ends every session as core stops, lets no more begin, and then carries on. */
    public void endAll(Runnable then) {
        stopping = true;
        ToIntFunction<OpenSession> end = entry -> {
            ends.endOrSave(entry);
            return Sweep.COST_OF_A_CHANGE + entry.heard.size();
        };
        sweep(end, () -> stopped(then)).start();
    }

    /** Returns every service's sessions, oldest first. */
    public List<Session> snapshot() {
        return table.all().values().stream().map(entry -> entry.session).toList();
    }

    /** Passes on each session once for every party who is heard in it, as its target. Calls are decided in between. */
    public void forEachHeard(Consumer<SessionInfo> each, Runnable done) {
        Instant zero = clock.now().minusMillis(clock.elapsedMillis());
        ToIntFunction<OpenSession> visit = entry -> {
            Set<Tsi> parties = entry.heard.isEmpty() || isListeningCall(entry)
                    ? Set.of(entry.access().target())
                    : entry.heard.keySet();
            parties.forEach(party -> each.accept(
                    new SessionInfo(entry.about(party), entry.heardSince(party).map(zero::plusMillis))));
            return parties.size();
        };
        sweep(visit, done).start();
    }

    /** Lets no more sessions begin, as core hands over. */
    void stopOpening() {
        stopping = true;
    }

    long now() {
        return clock.elapsedMillis();
    }

    /** Whoever asked has been told by then that it failed, and must not find the microphone open afterwards. */
    void endUnlessConnectedBy(OpenSession entry, long due) {
        entry.connectLimit = timers.at(due, () -> {
            entry.connectLimit = null;
            if (!calls.isConnected(entry.session.call())) {
                ends.end(entry, "not connected in time");
            }
        });
    }

    boolean isStopping() {
        return stopping;
    }

    OpenSession open(ServiceSlot owner, Session session) {
        OpenSession entry = new OpenSession(nextSerial(), owner, session);
        observer.accept(session, "begins");
        table.add(entry);
        return entry;
    }

    /** Numbers a session, or a single act. */
    long nextSerial() {
        // Each session has a record, so numbering on from the trail's length repeats no number.
        long serial = audit.lengthAtStart() + ++opened;
        return table.all().containsKey(serial) ? nextSerial() : serial;
    }

    /** Notes that a session's listener watches these parties too, as far as they are in its call. */
    void alsoHears(OpenSession entry, Collection<Tsi> watched) {
        Access access = entry.access();
        List<Tsi> unknown = watched.stream()
                .filter(party -> !entry.watched.contains(party)
                        && !party.equals(access.target())
                        && !party.equals(access.listener()))
                .toList();
        Call call = calls.find(entry.session.call()).orElse(null);
        if (!unknown.isEmpty() && call != null) {
            List<Tsi> present = unknown.stream().filter(presenceIn(call)).toList();
            entry.watch(present);
            records.join(entry, present);
        }
    }

    boolean isInCall(Tsi target, Call call) {
        return isNamedIn(call, target) || commands.participants(call.id()).contains(target);
    }

    /** Returns the cost. */
    int checkGrant(OpenSession entry) {
        if (entry.ending != null) {
            return 1;
        }
        return records.grantOver(entry, entry.access().target())
                .map(grant -> 1 + entry.heard.size() + Sweep.COST_OF_A_CHANGE * records.followGrants(entry, grant))
                .orElseGet(() -> end(entry, "grant withdrawn"));
    }

    private void followParties(OpenSession entry, CallEvent event, boolean rejected) {
        Tsi subject = event.subject().map(Requester::identity).orElse(null);
        boolean enters = event.kind() == CallEvent.Kind.LATE_ENTRY;
        if (event.kind() == CallEvent.Kind.TRANSFER) {
            transferred(entry, event.call());
        } else if (event.kind() == CallEvent.Kind.OFFER) {
            offered(entry, event.call());
        } else if (event.kind() == CallEvent.Kind.GRANT && !rejected) {
            records.followTalker(entry, event.call());
        } else if (subject == null) {
            return;
        } else if (subject.equals(entry.access().listener())) {
            if (event.kind() == CallEvent.Kind.LEAVE) {
                listenerLeft(entry);
            }
        } else if (event.kind() == CallEvent.Kind.LEAVE || (enters && rejected)) {
            partyLeft(entry, subject);
        } else if (enters && calls.parties(event.call().id()).contains(subject)) {
            records.join(entry, List.of(subject));
        }
    }

    /** A call with a listener attached is offered only in a transfer, which its old called party has left. */
    private void offered(OpenSession entry, Call call) {
        if (!entry.is(Session.Role.OWNER) && !isInCall(entry.access().target(), call)) {
            ends.end(entry, "call transferred");
        }
    }

    private void listenerLeft(OpenSession entry) {
        if (entry.is(Session.Role.OWNER)) {
            ends.end(entry, "listener left");
        } else {
            ends.endWithoutRetry(entry, "listener left");
        }
    }

    private void partyLeft(OpenSession entry, Tsi party) {
        if (party.equals(entry.access().target())) {
            ends.end(entry, "target left");
        } else {
            entry.unwatch(party);
            records.leave(entry, List.of(party), "party left");
        }
    }

    private void transferred(OpenSession entry, Call call) {
        Predicate<Tsi> present = presenceIn(call);
        if (entry.is(Session.Role.OWNER)
                ? !fits(entry.access(), call)
                : !present.test(entry.access().target())) {
            ends.end(entry, "call transferred");
        }
        // One that the switch has not ended hears the new party.
        if (table.all().containsKey(entry.serial)) {
            entry.watched.stream().filter(present.negate()).toList().forEach(entry::unwatch);
            records.followCall(entry, "call transferred");
        }
    }

    /** It carries the speech of its target alone. */
    private boolean isListeningCall(OpenSession entry) {
        return calls.find(entry.session.call())
                .filter(call -> call.mode() != CallMode.ORDINARY)
                .isPresent();
    }

    private int end(OpenSession entry, String reason) {
        ends.end(entry, reason);
        return Sweep.COST_OF_A_CHANGE + entry.heard.size();
    }

    private void stopped(Runnable then) {
        if (ends.anyUnended()) {
            LOG.error("Core stops while listening goes on, because the switch's CallControl throws or is absent."
                    + " It ends when core starts again, or the switch releases the calls");
        }
        audit.sessionsClosed();
        then.run();
    }

    Sweep<OpenSession> sweep(ToIntFunction<OpenSession> step, Runnable done) {
        return new Sweep<>(thread, timers, table.all(), step, done);
    }

    private Predicate<Tsi> presenceIn(Call call) {
        Set<Tsi> participants = commands.participants(call.id());
        return party -> isNamedIn(call, party) || participants.contains(party);
    }

    /** The caller of a group call may have left it. */
    private static boolean isNamedIn(Call call, Tsi party) {
        return party.equals(call.called().identity())
                || (!call.isGroupCall() && party.equals(call.caller().identity()));
    }

    static boolean fits(Access access, Call call) {
        Tsi caller = call.caller().identity();
        Tsi called = call.called().identity();
        return !call.isGroupCall()
                && call.diversions().isEmpty()
                && switch (call.mode()) {
                    case ORDINARY -> false;
                    case LISTEN_TO_CALLED ->
                        access.listener().equals(caller) && access.target().equals(called);
                    case LISTEN_TO_CALLER ->
                        access.listener().equals(called) && access.target().equals(caller);
                };
    }
}
