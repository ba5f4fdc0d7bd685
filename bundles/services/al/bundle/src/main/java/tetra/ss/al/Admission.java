package tetra.ss.al;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.al.api.AmbienceListening.LISTEN;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Directory;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;

/** Who may listen to whom, and who is listening (6.2.2.1 to 6.2.2.3). Every refusal that it gives is on record. */
final class Admission {
    private static final String LIMIT = "al.calls";

    private final ServiceContext context;
    private final Directory directory;
    private final Listening listening;
    private final Visitors visitors;

    Admission(ServiceContext context, Visitors visitors) {
        this.visitors = visitors;
        this.context = context;
        directory = context.directory();
        listening = context.listening();
    }

    /** Returns the session of the call in which a user is heard. */
    Optional<Session> callAbout(Tsi affected) {
        for (Session session : listening.sessionsAbout(affected)) {
            if (isCall(session)) {
                return Optional.of(session);
            }
        }
        return Optional.empty();
    }

    Optional<Session> callWithId(long call) {
        return listening.sessionsOn(call).stream().filter(Admission::isCall).findFirst();
    }

    Stream<Session> calls() {
        return listening.sessions().stream().filter(Admission::isCall);
    }

    /** Returns why a call cannot be had. Authority comes first, so that a stranger learns nothing of the target. */
    Optional<InvocationResult> checkCall(Access access, CallMode mode) {
        Tsi called = mode == CallMode.LISTEN_TO_CALLED ? access.target() : access.listener();
        InvocationResult refusal = null;
        if (!listening.allows(access)) {
            refusal = InvocationResult.NOT_AUTHORIZED;
        } else if (isUnknown(called)) {
            refusal = InvocationResult.UNKNOWN_IDENTITY;
        } else if (directory.kindOf(called) == Directory.Kind.GROUP
                || access.target().equals(access.listener())) {
            refusal = InvocationResult.PARAMETERS_NOT_VALID;
        } else if (isKnownToLackAl(access.target())) {
            refusal = InvocationResult.NOT_SUPPORTED;
        } else if (mode == CallMode.LISTEN_TO_CALLED
                && (callAbout(called).isPresent()
                        || listening.availabilityOf(called) == CallControl.Availability.BUSY)) {
            refusal = InvocationResult.AFFECTED_USER_BUSY;
        } else if (listening.availabilityOf(called) == CallControl.Availability.NOT_REACHABLE) {
            return Optional.of(refuse(access, InvocationResult.ANY_REASON, "not reachable"));
        } else if (calls().count() >= context.entitlements().limit(LIMIT).orElse(Integer.MAX_VALUE)) {
            return Optional.of(refuse(access, InvocationResult.ANY_REASON, "licence limit reached"));
        }
        return Optional.ofNullable(refusal).map(result -> refuse(access, result));
    }

    /** Returns why a second listener cannot be had. */
    Optional<InvocationResult> checkSecond(Access access, Tsi firstListener) {
        Tsi second = access.listener();
        if (isUnknown(second)) {
            return Optional.of(refuse(access, InvocationResult.UNKNOWN_IDENTITY));
        }
        if (!listening.allows(access)) {
            return Optional.of(refuse(access, InvocationResult.SECOND_PARTY_NOT_INCLUDED, "not authorized"));
        }
        boolean possible = !second.equals(access.target())
                && !second.equals(firstListener)
                && listening.availabilityOf(second) != CallControl.Availability.NOT_REACHABLE;
        return possible ? Optional.empty() : Optional.of(refuse(access, InvocationResult.SECOND_PARTY_NOT_INCLUDED));
    }

    /** Not even the affected user may learn of it without a grant, and nobody without a record. */
    CompletionStage<List<InterrogationResult>> interrogate(Requester user, List<Tsi> users) {
        Tsi asker = user.identity();
        List<Tsi> granted = new ArrayList<>();
        List<Tsi> refused = new ArrayList<>();
        List<InterrogationResult> found = new ArrayList<>();
        for (Tsi asked : users) {
            InterrogationResult status = statusOf(user, asked);
            found.add(status);
            (status == InterrogationResult.NOT_AUTHORIZED ? refused : granted).add(asked);
        }
        listening.note(AuditEvent.Kind.REFUSED, LISTEN, asker, refused, "interrogation");
        List<AuditEvent> told = new ArrayList<>();
        for (IdentityRange run : IdentityRange.covering(granted)) {
            told.add(new AuditEvent(AuditEvent.Kind.DONE, LISTEN, asker, asker, run, "interrogation"));
        }
        List<InterrogationResult> results = List.copyOf(found);
        return told.isEmpty()
                ? completedFuture(results)
                : listening
                        .commit(told, List.of())
                        .thenApply(written ->
                                written ? results : Collections.nCopies(users.size(), InterrogationResult.ANY_REASON));
    }

    InterrogationResult end(Requester user, Tsi affected) {
        InterrogationResult status = statusOf(user, affected);
        if (status == InterrogationResult.NOT_AUTHORIZED) {
            refuse(Access.own(user, LISTEN, affected), InvocationResult.NOT_AUTHORIZED, "ending not authorized");
        } else {
            callAbout(affected).ifPresent(session -> listening.end(session, "ended by " + user.identity()));
        }
        return status;
    }

    InvocationResult refuse(Access access, InvocationResult result) {
        return refuse(access, result, result.name().toLowerCase(Locale.ROOT).replace('_', ' '));
    }

    private InvocationResult refuse(Access access, InvocationResult result, String why) {
        listening.note(access.event(AuditEvent.Kind.REFUSED, why));
        return result;
    }

    private InterrogationResult statusOf(Requester user, Tsi asked) {
        if (!context.permits(user, LISTEN, asked)) {
            return InterrogationResult.NOT_AUTHORIZED;
        }
        if (directory.kindOf(asked) == Directory.Kind.UNKNOWN) {
            return InterrogationResult.UNKNOWN_IDENTITY;
        }
        return callAbout(asked).isPresent() ? InterrogationResult.INVOKED : InterrogationResult.NOT_INVOKED;
    }

    /** Only the network where a user is registered can tell. */
    private boolean isUnknown(Tsi identity) {
        return !directory.isAbroad(identity) && directory.kindOf(identity) == Directory.Kind.UNKNOWN;
    }

    private boolean isKnownToLackAl(Tsi user) {
        return !directory.isAbroad(user) && !visitors.isProvided(user);
    }

    private static boolean isCall(Session session) {
        return session.role() == Session.Role.OWNER;
    }
}
