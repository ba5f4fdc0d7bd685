package tetra.ss.core.listening;

import java.util.stream.Stream;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Listening.Outcome;
import tetra.ss.api.listening.Session;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.CoreThread;

/** Whether one service may begin a session now. It is asked before the record is written, and again afterwards. */
final class SessionChecks {
    /** A session takes about 1 KiB, and all together may have a sixteenth of the heap. */
    private static final long MAX_SESSIONS =
            Math.min(100_000, Runtime.getRuntime().maxMemory() / (16 << 10));

    private static final int MAX_SESSIONS_ON_A_CALL = 1_024;

    private final CoreThread thread;
    private final ServiceSlot slot;
    private final Sessions sessions;
    private final GrantManager grants;
    private final CallTable calls;

    SessionChecks(ServiceSlot slot, CoreThread thread, GrantManager grants, CallTable calls, Sessions sessions) {
        this.thread = thread;
        this.grants = grants;
        this.calls = calls;
        this.slot = slot;
        this.sessions = sessions;
    }

    boolean allows(Access access) {
        thread.requireCurrent();
        return grants.isAuthenticated(access.asker())
                && grants.holds(access.listener(), access.permission(), access.target());
    }

    boolean hasRoomFor(Session session) {
        return sessions.table.all().size() < MAX_SESSIONS
                && (session.call() == Sessions.NO_CALL_YET
                        || (sessions.table.on(session.call()).size() < MAX_SESSIONS_ON_A_CALL
                                && inRole(session, session.role()).findAny().isEmpty()));
    }

    Outcome check(Session session) {
        if (slot.isGone() || sessions.isStopping()) {
            // A caller has kept a reference to it. Nothing would be left to end the session.
            return Outcome.NOT_POSSIBLE;
        }
        if (session.role() == Session.Role.OWNER) {
            if (!allows(session.access())) {
                return Outcome.NOT_AUTHORIZED;
            }
            if (session.call() == Sessions.NO_CALL_YET) {
                // Core could not follow a call that its table has no room for.
                return calls.isFull() ? Outcome.NOT_POSSIBLE : Outcome.DONE;
            }
            return calls.find(session.call()).isPresent() ? Outcome.DONE : Outcome.NO_SUCH_CALL;
        }
        if (session.role() == Session.Role.ATTACHED) {
            return check(session.access(), session.call());
        }
        Outcome outcome = checkDisturbing(session.access(), session.call());
        // An intruder hears the call, so their attachment must have its consent and its record.
        boolean attached = inRole(session, Session.Role.ATTACHED).anyMatch(OpenSession::isRunning);
        return outcome == Outcome.DONE && !attached ? Outcome.NOT_POSSIBLE : outcome;
    }

    /** An emergency call may be heard, but not broken into or released. */
    Outcome checkDisturbing(Access access, long call) {
        Outcome outcome = check(access, call);
        boolean barred = outcome == Outcome.DONE
                && (slot.isGone() || calls.find(call).orElseThrow().isEmergency());
        return barred ? Outcome.NOT_POSSIBLE : outcome;
    }

    private Outcome check(Access access, long call) {
        if (!allows(access)) {
            return Outcome.NOT_AUTHORIZED;
        }
        boolean inCall = calls.isConnected(call)
                && sessions.isInCall(access.target(), calls.find(call).orElseThrow());
        return inCall ? Outcome.DONE : Outcome.NO_SUCH_CALL;
    }

    /** Returns what the same listener has in that role on the same call. */
    private Stream<OpenSession> inRole(Session wanted, Session.Role role) {
        return sessions.table.on(wanted.call(), wanted.access().listener()).stream()
                .filter(entry -> entry.is(role));
    }
}
