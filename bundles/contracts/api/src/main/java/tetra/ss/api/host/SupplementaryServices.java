package tetra.ss.api.host;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;

/**
 * Core, as the switch sees it.
 *
 * <p>Every method is thread-safe and returns at once. Events of one call are decided in the order given, and so are the
 * requests of one user. A stage completes on core's thread, if it has not already: hand the result to a thread of your
 * own, and never block in a callback. While this service is absent, follow {@link Decision#withoutServices}, and leave
 * a U-FACILITY unanswered or refuse it as a PDU that is not supported.
 *
 * <p>No method throws, given no null. Where a stage can fail, its method says so.
 */
@ProviderType
public interface SupplementaryServices {
    /**
     * Takes a U-FACILITY as it arrived, from its PDU type on, damaged or not. Answers go out through {@link Downlink}.
     *
     * @return completes when every SS PDU in it is answered; fails with {@link RefusedException} if core is overloaded
     */
    CompletionStage<Void> facility(Requester sender, Bits uFacility);

    /**
     * Asks what to do about a call event. Send the event's PDUs once the decision has come, but do not block a thread
     * that other calls need meanwhile: an emergency call would wait behind an event that is held. For the same reason,
     * report an emergency demand without waiting for its call's earlier decisions, which then come first, and do not
     * wait for the decision on the end of a call that an emergency displaces.
     *
     * @return never fails: a service that throws, hangs or is absent is passed over, and so are all of them when core
     *     is overloaded, but then a call for listening is rejected, as is one that a service has asked to have
     *     rejected without it. While a service is being updated the decision may
     *     take as long as the hold time, except in an emergency call.
     */
    CompletionStage<Decision> decide(CallEvent event);

    /**
     * Tells whether {@link #decide} takes a kind of event. Where it does not, as in an older core, carry on as if the
     * decision were {@link Decision#GO_ON}.
     */
    default boolean takes(CallEvent.Kind kind) {
        return kind.isBasic();
    }

    /**
     * Takes a short data or status message through table 1. Ask in the sender's network first. While the answer's
     * recipient has their home in another network than the one just asked, ask there with that answer. Then ask {@link
     * #decideShortData} about the last recipient, if the message names an area. One sender's messages are answered in
     * the order given, except that an emergency status waits for none.
     *
     * @return never fails. The message to deliver, or empty if it is barred; the services tell the sender.
     */
    default CompletionStage<Optional<ShortMessage>> route(ShortMessage message) {
        return completedFuture(Optional.of(message));
    }

    /** Reports that a user is free, attached or detached. Core counts and drops the report if it is overloaded. */
    default void report(UserEvent event) {}

    /**
     * Asks where a short data or status message that names an area may go. That is optional: a switch that does not ask
     * delivers such messages everywhere. Ask in the network of the group's home or, for a user, of the sender.
     *
     * @return never fails. Deliver only to users whom it admits; in another network, those that it exempts.
     */
    default CompletionStage<Coverage> decideShortData(ShortData message) {
        return completedFuture(Coverage.EVERYWHERE);
    }

    /** Reports that a radio has registered, moved or left. Core counts and drops the report if it is overloaded. */
    void mobility(MobilityEvent event);

    /** Reports that what {@link Sites#all} returns has changed. */
    void sitesChanged();

    /**
     * Reports all the calls that the switch has, to a core that may not know them. Call it each time that you get this
     * service, with no calls too, and when a standby switch becomes the active one. Call it before the next call event.
     *
     * <p>Core forgets the calls that are not listed. It releases each listening call, and detaches each listener, that it
     * has no session for, and records that. The services then apply to the calls.
     *
     * @return completes when core knows the calls, and never fails. There is no need to wait for it.
     */
    default CompletionStage<Void> takeOver(List<RunningCall> calls) {
        return completedFuture(null);
    }

    /**
     * Returns a stage that completes when core can do no more without the switch: nothing is queued, held, due or
     * being written. For an orderly shutdown, and for tests.
     */
    CompletionStage<Void> idle();
}
