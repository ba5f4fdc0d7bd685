package tetra.ss.api.listening;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;

/**
 * One service's listening. It belongs to core's thread, where its stages complete too; they never fail. The audit trail
 * has its records in the order given.
 *
 * <p>Core checks the grant, writes the record, checks again and only then tells the switch. It records every refusal.
 * It keeps sessions across an update of the service, and ends and records them when the call ends, the listener
 * leaves, the grant is withdrawn or the service is gone and does not return.
 *
 * <p>Core first gets the consent of each other network that is concerned: the target's home, the home of a group that is
 * called, and that of a user abroad who adds someone to a listening call. Each checks its own grant and keeps its own
 * record. The session ends when one withdraws, or can no longer be reached.
 */
@ProviderType
public interface Listening {
    /** What came of an attempt. Later releases may add outcomes. */
    enum Outcome {
        DONE,
        NOT_AUTHORIZED,
        /** The audit trail could not be written. */
        NOT_RECORDED,
        /** The call has ended, or the target is not in it. */
        NO_SUCH_CALL,
        /** The switch could not do it, or the listener already has that role in the call. */
        NOT_POSSIBLE
    }

    /**
     * What came of {@link #setUp}. Immutable.
     *
     * @param call the new call's id, if the outcome is {@link Outcome#DONE}
     */
    record Placed(Outcome outcome, long call) {}

    /** Tells whether an access would be allowed now, without recording anything. */
    boolean allows(Access access);

    /**
     * Opens an {@link Session.Role#OWNER} session on a call that is being set up. Core releases any call in a listening
     * {@link CallMode} that has none, and any call that has one and is diverted, left in the ordinary mode, or offered
     * or connected without its service's word.
     */
    CompletionStage<Outcome> admit(Access access, long call);

    /** Has the switch set up a call in a listening mode, with an {@link Session.Role#OWNER} session. A call to the
     * target is released if it has not connected within the time that core gives a request. */
    CompletionStage<Placed> setUp(Access access, CallMode mode);

    /** Attaches the listener to a connected call. */
    CompletionStage<Outcome> attach(Access access, long call, Additions additions);

    /**
     * Likewise, where the listener watches other parties of the call too. The session is recorded under each, as it
     * always is under the caller and the called party.
     */
    default CompletionStage<Outcome> attach(Access access, long call, Additions additions, Collection<Tsi> watched) {
        return attach(access, call, additions);
    }

    /**
     * Names parties of a call whom a listener watches, such as one who has entered late. The listener's sessions on the
     * call are recorded under each from now until that party leaves. Naming one again, or one who is not in the call,
     * does nothing.
     */
    default void alsoHears(Tsi listener, long call, Collection<Tsi> watched) {}

    /** Lets a listener who is attached break into the call, unless and until it is an emergency call. */
    CompletionStage<Outcome> intrude(Access access, long call);

    /** Releases a call whatever its parties want, unless it is an emergency call. */
    CompletionStage<Outcome> forceRelease(Access access, long call);

    /**
     * Ends a session, if it still runs. If the switch does not take the command, core repeats it. Until it does, the
     * session is still listed, and {@link #hasBegun} is false.
     *
     * @param reason for the record; see {@link AuditEvent#detail}
     */
    void end(Session session, String reason);

    /** Tells whether a session is on record and has every consent, so that its listener may learn what is said. */
    boolean hasBegun(Session session);

    /** Returns this service's sessions, oldest first. */
    List<Session> sessions();

    /** Returns this service's sessions on one call, oldest first. */
    List<Session> sessionsOn(long call);

    /** Likewise for one listener. Core finds them without going through the call's other listeners. */
    default List<Session> sessionsOn(long call, Tsi listener) {
        return sessionsOn(call).stream()
                .filter(session -> session.access().listener().equals(listener))
                .toList();
    }

    /** Returns this service's sessions in which a user or group is heard, oldest first. */
    List<Session> sessionsAbout(Tsi target);

    /** Tells whether a user can take a call. */
    CallControl.Availability availabilityOf(Tsi user);

    /** Returns the users who are in a call, without attached listeners. */
    Set<Tsi> participants(long call);

    /** Returns the calls of some users and groups, as {@link CallControl#callsOf} does. */
    default Optional<Set<Long>> callsOf(Set<Tsi> parties) {
        return Optional.empty();
    }

    /** Records something that nothing waits for, such as a refusal by the service. It is retried until written. */
    void note(AuditEvent event);

    /** Records what a user asked about several identities, with one event for each run of consecutive ones. */
    default void note(AuditEvent.Kind kind, Permission permission, Tsi asker, List<Tsi> targets, String detail) {
        IdentityRange.covering(targets)
                .forEach(run -> note(new AuditEvent(kind, permission, asker, asker, run, detail)));
    }

    /**
     * Records events and makes changes to the service's tables, all or nothing.
     *
     * @return whether it is on disk
     */
    CompletionStage<Boolean> commit(List<AuditEvent> events, List<Change> changes);
}
