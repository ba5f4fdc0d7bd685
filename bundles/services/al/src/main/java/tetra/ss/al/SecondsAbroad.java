package tetra.ss.al;

import java.util.Optional;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;

/**
 * Second listeners whom the affected user's network attaches at our user's request. This network cannot detach one, so
 * when their grant here goes it ends the whole call.
 */
final class SecondsAbroad {
    private final ServiceContext context;
    private final Admission admission;
    private final LiveTable byCall;

    SecondsAbroad(ServiceContext context, Admission admission) {
        this.context = context;
        this.admission = admission;
        byCall = context.live("seconds-abroad");
    }

    void add(Session call, Tsi second) {
        byCall.put(call.call(), new PendingCall(Optional.of(second), false).write());
        context.listening()
                .note(accessOf(call, second)
                        .event(AuditEvent.Kind.DONE, "call " + call.call() + ": passed to the other network"));
    }

    void forget(long call) {
        byCall.remove(call);
    }

    void endUngranted() {
        for (long call : byCall.keys()) {
            Tsi second =
                    PendingCall.read(byCall.get(call).orElseThrow()).second().orElseThrow();
            admission
                    .callWithId(call)
                    .ifPresentOrElse(
                            session -> {
                                if (!context.listening().allows(accessOf(session, second))) {
                                    context.listening().end(session, "second listener's grant withdrawn");
                                }
                            },
                            () -> forget(call));
        }
    }

    private static Access accessOf(Session call, Tsi second) {
        return new Access(
                call.access().asker(),
                AmbienceListening.SECOND_LISTENER,
                second,
                call.access().target());
    }
}
