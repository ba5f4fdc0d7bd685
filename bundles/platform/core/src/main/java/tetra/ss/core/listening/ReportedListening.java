package tetra.ss.core.listening;

import java.util.List;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.RunningCall;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.registry.AbsentServiceRules;

/** Compares who the switch says is listening with core's sessions. Listening that only one of them knows ends, on record. */
public final class ReportedListening {
    private static final String NO_SESSION = "the switch reported listening that this core has no session for";
    private static final Permission SECOND_LISTENER = new Permission("al.second-listener");

    private final Sessions sessions;
    private final AuditWriter audit;

    public ReportedListening(Sessions sessions, AuditWriter audit) {
        this.sessions = sessions;
        this.audit = audit;
    }

    /** Checks a call that is in core's table. */
    public void check(RunningCall running) {
        Call call = running.call();
        List<OpenSession> known = sessions.table.on(call.id());
        for (OpenSession entry : known) {
            if (entry.is(Session.Role.OWNER)) {
                // Until its set-up is decided, a listening call is an ordinary one.
                if (running.connected() && !Sessions.fits(entry.access(), call)) {
                    sessions.ends.close(entry, "call released");
                }
            } else if (entry.recorded
                    && !running.listeners().contains(entry.access().listener())) {
                sessions.ends.endWithoutRetry(entry, "listener left");
            }
        }
        boolean forListening = call.mode() != CallMode.ORDINARY;
        boolean toCaller = call.mode() == CallMode.LISTEN_TO_CALLER;
        Tsi heard = (toCaller ? call.caller() : call.called()).identity();
        for (Tsi listener : running.listeners()) {
            if (sessions.table.on(call.id(), listener).stream().noneMatch(entry -> entry.is(Session.Role.ATTACHED))) {
                end(
                        Session.Role.ATTACHED,
                        forListening ? SECOND_LISTENER : AbsentServiceRules.DL_LISTEN,
                        listener,
                        heard,
                        call);
            }
        }
        if (forListening && sessions.table.on(call.id()).stream().noneMatch(entry -> entry.is(Session.Role.OWNER))) {
            Tsi listener = (toCaller ? call.called() : call.caller()).identity();
            end(Session.Role.OWNER, AbsentServiceRules.AL_LISTEN, listener, heard, call);
        }
    }

    /** Ends the sessions on a call that the switch does not have, or whose number is now another call's. */
    public void callGone(long call) {
        for (OpenSession entry : sessions.table.on(call)) {
            sessions.ends.close(entry, "the switch no longer has the call");
        }
    }

    /** Ends the sessions that began before a number, because the switch has not said whether they still run. */
    public void endUnconfirmed(long lastSerial) {
        sessions.sweep(
                        entry -> {
                            if (entry.serial <= lastSerial) {
                                sessions.ends.end(entry, "the switch has not reported its calls");
                            }
                            return Sweep.COST_OF_A_CHANGE;
                        },
                        () -> {})
                .start();
    }

    /** Returns the number of the latest session that is open. */
    public long lastSerial() {
        return sessions.table.all().isEmpty() ? 0 : sessions.table.all().lastKey();
    }

    private void end(Session.Role role, Permission permission, Tsi listener, Tsi heard, Call call) {
        Access access = new Access(Requester.trusted(audit.nobody()), permission, listener, heard);
        OpenSession entry = new OpenSession(sessions.nextSerial(), null, new Session(role, access, call.id()));
        entry.recorded = true;
        entry.reported = true;
        sessions.records.discover(entry);
        sessions.table.add(entry);
        sessions.ends.end(entry, NO_SESSION);
    }
}
