package tetra.ss.api.handover;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiProfiles;

/**
 * Stands between the switch and core, and keeps core's state while no core runs. Thread-safe.
 *
 * <p>A core that starts calls, in this order, {@link #offer}, then {@link #take} or {@link #decline} if there is an offer,
 * then {@link #open}. One that stops calls {@link #hold} and then {@link #leave}, or else {@link #end}. No method
 * fails. All but {@link #putBack} may wait, so core's own thread calls no other.
 */
@ProviderType
public interface Handover {
    /**
     * A service property. While any service has it with the value {@code expected}, this bundle may be stopped and
     * refreshed without ending listening. Whoever registers it sees to it that the bundle and core start again.
     */
    String PROPERTY = "tetra.ss.handover";

    /**
     * A predecessor's state. Immutable.
     *
     * @param eventsLost whether the switch was out of touch meanwhile, so that only its report says which calls still run
     */
    record Offer(CoreState state, boolean eventsLost) {}

    /**
     * The ways into a running core. Each is thread-safe and returns at once.
     *
     * @param missed takes an event that was decided without services, in its place among the others
     * @param notes takes an audit record that is still to be written
     */
    record Target(
            SupplementaryServices services,
            IsiInbox inbox,
            IsiProfiles profiles,
            Consumer<CallEvent> missed,
            Consumer<CoreState.Note> notes) {}

    /** Writes the audit records that are owed, if the store allows, and returns the state that waits for a core. */
    Optional<Offer> offer();

    /** Makes the caller responsible for an offer's listening; false if that has been ended meanwhile. */
    boolean take(Offer offer);

    /** Drops the state that waits, and ends its listening on record with this reason. */
    void decline(String reason);

    /** Passes on what was held, in order, and from then on everything that the switch and other networks send. */
    void open(Target core);

    /**
     * Holds all further work. When this returns, no thread is on its way into core.
     *
     * @param holdMillis how long call events wait, before they are decided without services
     */
    void hold(int holdMillis);

    /** Holds an event that core had accepted and has not begun, ahead of those that have come since {@link #hold}. */
    CompletionStage<Decision> putBack(CallEvent event);

    /** Keeps a core's state for its successor. */
    void leave(CoreState state);

    /** Withdraws the switch's way in, because core stops without a successor and ends all listening itself. */
    void end();
}
