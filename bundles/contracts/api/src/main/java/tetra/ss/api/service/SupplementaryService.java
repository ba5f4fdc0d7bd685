package tetra.ss.api.service;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.UserEvent;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.listening.Access;
import tetra.ss.api.remote.EventFeed;
import tetra.ss.api.remote.Route;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.ChangedRows;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/**
 * A supplementary service. Register one as an OSGi service, and implement only the hooks that it needs.
 *
 * <p>Core calls the hooks of all services on one thread, so a service needs no locks and must never block. A hook that
 * throws is passed over. One that does not return is abandoned, and the service is passed over until some time after it does. Keep no
 * state in fields, except what can be derived again: another version may take over between any two hooks. Where two
 * services share a name, the one registered last is in charge.
 *
 * <p>The events of one call come in order, and so do the requests of one user. For each event, core asks the places of
 * table 1 in their order, and then {@link #decide}: first of the services that have {@link
 * Descriptor.Trait#CLEARS_CALL}, and then of the others, by name. A service that makes calls for listening needs that
 * trait, or others may tell a dispatcher of such a call.
 */
@ConsumerType
public interface SupplementaryService {
    /** Describes the service. Core asks again whenever the service's properties change. */
    Descriptor descriptor();

    /**
     * Declares the kinds of call event that {@link #decide} wants. Core asks it about those alone, and while the service
     * is away holds only those, the events of its places in table 1, and events that carry a PDU for it. Core reads
     * this together with the descriptor.
     *
     * @return empty to declare nothing: the service is then asked about every {@link CallEvent.Kind#isBasic basic} event, and all work waits while it is away
     */
    default Optional<Set<CallEvent.Kind>> callEvents() {
        return Optional.empty();
    }

    /** Says when {@link #decide} has anything to do in a plain event of a declared kind. Core reads it with the descriptor. */
    default When when(CallEvent.Kind kind) {
        return When.ALWAYS;
    }

    /** Likewise for {@link #decideAt}, at one of the service's places. */
    default When when(Place place) {
        return When.ALWAYS;
    }

    /** Returns the service's part of the remote API, each path beginning with its name. Any thread may ask. */
    default List<Route<?, ?>> routes() {
        return List.of();
    }

    /** Returns the events that it sends to the remote API, the same each time. Any thread may ask. */
    default List<EventFeed<?>> eventFeeds() {
        return List.of();
    }

    /**
     * Called when this instance takes charge, before any held event, and again when the switch has reported its running
     * calls. Emergency calls may have passed it by.
     */
    default void started() {}

    /** Tells what a PDU from a radio asks for. Empty gets it "action not supported". */
    default Optional<Action> actionOf(SsPdu pdu) {
        return Optional.empty();
    }

    /**
     * Serves a PDU whose action is not {@link Action#INVOCATION}. The sender's next request waits for this one.
     *
     * @return the answers for the sender. If this throws or fails, core turns to {@link #refuse}: with the reason of a
     *     {@link RefusedException}, with {@link Refusal#INVALID} for a {@link DecodeException}, and otherwise with
     *     {@link Refusal#FAILED}.
     */
    default CompletionStage<List<SsPdu>> request(Requester sender, SsPdu pdu) {
        return completedFuture(refuse(sender, pdu, Refusal.FAILED));
    }

    /**
     * Serves a PDU whose action is {@link Action#INVOCATION}; the event's subject sent it. That call waits for the
     * result, and no other: as long as for a request if the service {@link Descriptor.Trait#CLEARS_CALL}, and otherwise
     * only as long as for a hook. Failures are treated as in {@link #request}.
     */
    default CompletionStage<Decision> invoke(CallEvent event, SsPdu pdu) {
        return failedFuture(new RefusedException(Refusal.FAILED, "the service takes no invocations"));
    }

    /** Returns the service's own negative answer to a PDU, which may be damaged anywhere after its header. */
    default List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        return List.of(SsPdu.actionNotSupported(pdu.type(), pdu.pduType()));
    }

    /**
     * Likewise for an invocation that came with a call event: one that {@link #invoke} failed, or that it never saw
     * because the event was rejected first.
     */
    default List<SsPdu> refuseInvocation(CallEvent event, SsPdu pdu, Refusal reason) {
        return refuse(event.subject().orElseThrow(), pdu, reason);
    }

    /** Decides at one of the service's places in table 1. The event shows what earlier places changed. */
    default Decision decideAt(Place place, CallEvent event) {
        return Decision.GO_ON;
    }

    /** Decides on any call event, after table 1 has neither rejected nor diverted the call. */
    default Decision decide(CallEvent event) {
        return Decision.GO_ON;
    }

    /** Limits a short data or status message to the area that it names. Core asks only the service of SS type AS. */
    default Coverage decideShortData(ShortData message) {
        return Coverage.EVERYWHERE;
    }

    /**
     * Decides on a short data or status message at one of the service's places in table 1, if it has the trait {@link
     * Descriptor.Trait#ROUTES_SHORT_MESSAGES}. Core visits the outgoing places in the sender's network and the incoming
     * ones in the recipient's home, again from the top after each diversion. A diversion is first shown to {@link
     * Place#OUTGOING_BOC}. For an emergency status it visits only {@link Place#OUTGOING_SNA}.
     *
     * @return the message, changed or not, or empty to bar it. Tell the sender with {@link ServiceContext#send}.
     */
    default Optional<ShortMessage> routeAt(Place place, ShortMessage message) {
        return Optional.of(message);
    }

    /**
     * Translates a short number inside another service's PDU. Core asks only the service of SS type SNA, and then the
     * switch. Unlike the other hooks it is called on any thread, so it may only read durable tables.
     */
    default Optional<Tsi> shortNumber(Tsi user, int number) {
        return Optional.empty();
    }

    /** Learns that a user is free, attached or detached, if it has the trait {@link Descriptor.Trait#FOLLOWS_USERS}. */
    default void userEvent(UserEvent event) {}

    /** Learns that a radio has registered, moved or left. */
    default void mobility(MobilityEvent event) {}

    /** Learns that the switch has added, moved or removed sites. */
    default void sitesChanged() {}

    /** Learns that a grant was revoked or has run out. Core ends the sessions that needed it, the first few dozen before this. */
    default void grantWithdrawn() {}

    /**
     * Learns that rows of its tables have changed other than by its own commit: on another node, or in a restore. An
     * instance that is not in charge misses this, so {@link #started} must derive everything anew.
     *
     * @param changed by the names that {@link ServiceContext#table} takes
     */
    default void storeChanged(ChangedRows changed) {}

    /** Learns that a timer has run out, whichever version of the service started it. */
    default void timerExpired(long key) {}

    /**
     * Takes a PDU from the same service in another network, or the reject (EN 300 392-9, 8.2) of a signal of its own. A
     * call related one comes before the event of the message that carried it, so the call may not be known yet.
     *
     * @return false if networks do not send each other such a PDU. A call related one is then served as its user's.
     */
    default boolean signal(Signal signal) {
        return false;
    }

    /**
     * Tells whether a PDU that another network addresses to a radio may be passed on. If this throws, it may not. Core
     * asks whether or not the service is licensed, but not about the rejects of EN 300 392-9, 8.2.
     */
    default ForRadio.Passage passageOf(ForRadio arrived) {
        return ForRadio.Passage.IF_ASKED;
    }

    /** Tells whether to consent to listening in another network. Core has found that the listener holds the grant here. */
    default boolean consentsTo(Access access) {
        return true;
    }

    /** Returns what the visited network needs to serve a migrating user, from the SS type on. */
    default Optional<Bits> exportProfile(Tsi user) {
        return Optional.empty();
    }

    /**
     * Replaces what is kept for a visitor, or with no profile forgets it.
     *
     * @return the acknowledgement, from the SS type on, if a profile was taken
     */
    default CompletionStage<Optional<Bits>> adoptProfile(Tsi visitor, Optional<Bits> profile) {
        return completedFuture(Optional.empty());
    }

    /** As {@link #exportProfile}, for a network in which a group of this one is attached. */
    default Optional<Bits> exportGroupProfile(Tsi group) {
        return Optional.empty();
    }

    /** As {@link #adoptProfile}, for a group of another network that is attached here. */
    default CompletionStage<Optional<Bits>> adoptGroupProfile(Tsi group, Optional<Bits> profile) {
        return completedFuture(Optional.empty());
    }
}
