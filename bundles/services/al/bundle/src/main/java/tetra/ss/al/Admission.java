package tetra.ss.al;

import static tetra.ss.al.api.AmbienceListening.LISTEN;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
import tetra.ss.api.request.Refusal;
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
        } else if (context.entitlements().limit(LIMIT).stream().anyMatch(limit -> calls().count() >= limit)) {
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

    InterrogationResult end(Requester user, Tsi affected) {
        InterrogationResult status = statusOf(user, affected);
        if (status == InterrogationResult.NOT_AUTHORIZED) {
            refuse(Access.own(user, LISTEN, affected), InvocationResult.NOT_AUTHORIZED, "ending not authorized");
            return status;
        }
        callAbout(affected).ifPresent(session -> listening.end(session, "ended by " + user.identity()));
        // The switch may not have taken the command yet.
        return callAbout(affected).isPresent() ? InterrogationResult.ANY_REASON : status;
    }

    /** Records a request that is refused as a whole, under its sender if it is about nobody else. */
    void noteRefusal(Requester sender, List<Tsi> about, Refusal reason) {
        Tsi asker = sender.identity();
        listening.note(
                AuditEvent.Kind.REFUSED,
                LISTEN,
                asker,
                about.isEmpty() ? List.of(asker) : about,
                "request " + words(reason));
    }

    InvocationResult refuse(Access access, InvocationResult result) {
        return refuse(access, result, words(result));
    }

    private InvocationResult refuse(Access access, InvocationResult result, String why) {
        listening.note(access.event(AuditEvent.Kind.REFUSED, why));
        return result;
    }

    InterrogationResult statusOf(Requester user, Tsi asked) {
        if (!context.permits(user, LISTEN, asked)) {
            return InterrogationResult.NOT_AUTHORIZED;
        }
        // The directory need not know a user of another network who is heard from here.
        if (callAbout(asked).isPresent()) {
            return InterrogationResult.INVOKED;
        }
        return directory.kindOf(asked) == Directory.Kind.UNKNOWN
                ? InterrogationResult.UNKNOWN_IDENTITY
                : InterrogationResult.NOT_INVOKED;
    }

    /** Only the network where a user is registered can tell. */
    private boolean isUnknown(Tsi identity) {
        return !directory.isAbroad(identity) && directory.kindOf(identity) == Directory.Kind.UNKNOWN;
    }

    private boolean isKnownToLackAl(Tsi user) {
        return !directory.isAbroad(user) && !visitors.isProvided(user);
    }

    private static String words(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static boolean isCall(Session session) {
        return session.role() == Session.Role.OWNER;
    }
}
