package tetra.ss.api.service;

import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.grant.GrantContinuity;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;

/**
 * What core does and keeps for one service.
 *
 * <p>Any thread may call {@link #perform}, {@link #bulk}, {@link #now}, {@link #select}, {@link #echo}, {@link #answer}
 * and the methods that hand out a part: {@link #directory}, {@link #entitlements}, {@link #table}, {@link #live} and
 * {@link #listening}. Each part says where it may be used. The other methods belong to core's thread, where their
 * stages complete too, and throw {@link IllegalStateException} elsewhere.
 *
 * <p>What a service sends goes to the switch in the order given, and its commits take effect in the order given.
 */
@ProviderType
public interface ServiceContext {
    /**
     * Runs a Java call on core's thread, under the checks that the user's PDUs get, after their earlier calls.
     *
     * @return completes on a thread where callbacks cannot delay calls; fails only with {@link RefusedException}
     */
    <T> CompletionStage<T> perform(Requester user, Action action, Supplier<CompletionStage<T>> operation);

    /**
     * Runs a Java call about some identities, as the other {@code perform} does. It refuses none or too many, as {@link
     * #select} does, without visiting them; the operation gets a copy.
     */
    <T> CompletionStage<T> perform(
            Requester user, Action action, List<Tsi> identities, Function<List<Tsi>, CompletionStage<T>> operation);

    /** Begins a job for a user that is too large for {@link #perform}. Call it from the thread that will do the job. */
    Bulk bulk(Requester user, Action action);

    /** Returns the switch's subscriber data. */
    Directory directory();

    /** Returns one of this service's durable tables. */
    Table table(String name);

    /**
     * Commits changes to this service's tables, as {@link Store#commit} does. It fails as busy if too many are waiting,
     * or if the heap has no room for them.
     */
    CompletionStage<Void> commit(List<Change> changes);

    /**
     * Checks that the heap has room for changes, as {@link #commit} otherwise does on core's thread. Any thread may call
     * it, so call it in the background for many thousands.
     *
     * @return the same changes, to be committed soon
     * @throws RefusedException if there is no room
     */
    default List<Change> countAhead(List<Change> changes) {
        return changes;
    }

    /** Returns one of this service's tables of live state. */
    LiveTable live(String name);

    /** Tells whether a user is authenticated and holds a grant with this permission over the target. */
    boolean permits(Requester user, Permission permission, Tsi target);

    /** Tells whether {@link #permits} holds for every identity of a range, however wide. Several grants may add up. */
    boolean permitsAll(Requester user, Permission permission, IdentityRange targets);

    /** Tells whether a user is authenticated and holds a grant with this permission over anyone. */
    boolean permitsAny(Requester user, Permission permission);

    /** Returns what tells whether a grant to listen has held without a break. Any thread may ask for it. */
    default GrantContinuity grantContinuity() {
        throw new UnsupportedOperationException("this context keeps no record of breaks in grants");
    }

    /** Returns the licence, for features and limits beyond the service's own feature, which core checks. */
    Entitlements entitlements();

    /**
     * Resolves the addresses of a request, and prepares for grouping its answers.
     *
     * @throws RefusedException if they are none, or a range that is backwards or over the limit
     */
    Selection select(Requester sender, Repeated<Address> addresses);

    /**
     * Returns a request's addresses as a refusal of the whole repeats them: with short numbers resolved or left out.
     */
    Repeated<Address> echo(Requester sender, Repeated<Address> addresses);

    /** Groups the answers to a list of anything but addresses, as {@link Selection#answer} does. */
    <E, O> List<SsPdu> answer(List<E> asked, List<O> outcomes, Acknowledgement<E, O> layout);

    /** Sends an SS PDU to the same service in another network. A failure comes back as a signal with the reject. */
    void signal(Signal signal);

    /** Passes a user's request on to the network that can serve it, after this one. The answers go to the user. */
    void forward(Requester sender, Mni network, SsPdu pdu);

    /** Says that a user's profile has changed, so that a network that they are visiting gets it again. */
    void profileChanged(Tsi user);

    /** Sends an SS PDU to a user or group in a D-FACILITY, in whichever networks they are. */
    void send(Tsi recipient, SsPdu pdu);

    /** Sends an SS PDU to a user who is in a call, in a D-INFO. */
    void sendInCall(long call, Tsi recipient, SsPdu pdu);

    /** Returns a call that has been set up and not released, as of its last event. */
    Optional<Call> call(long id);

    /** Returns the calls that have connected and not been released, oldest first. This takes long if they are many. */
    List<Call> connectedCalls();

    /** Returns those of them that have this call identifier on the air, without going through the others. */
    default List<Call> connectedCalls(int airIdentifier) {
        return connectedCalls().stream()
                .filter(call -> call.airIdentifier() == airIdentifier)
                .toList();
    }

    /** Returns those of them that are emergency calls, in no fixed order and without going through the others. */
    default List<Call> emergencyCalls() {
        return connectedCalls().stream().filter(Call::isEmergency).toList();
    }

    /** Tells whether a call has connected and not been released. */
    default boolean isConnected(long call) {
        return connectedCalls().stream().anyMatch(connected -> connected.id() == call);
    }

    /**
     * Returns a stage that completes with a call's CONNECT or RELEASE event, whichever is decided next.
     *
     * @return fails with {@link RefusedException} if there is no such call
     */
    CompletionStage<CallEvent> outcomeOf(long call);

    /** Returns the only way for this service to let one user hear another. */
    Listening listening();

    /** Tells whether the switch has an ability now. Any thread may ask. */
    default boolean hostCan(Ability ability) {
        return false;
    }

    /** Returns this service's commands about calls. Any thread may ask for it. */
    default Calls calls() {
        throw new UnsupportedOperationException("this context has no commands about calls");
    }

    /** Returns this service's commands about groups. Any thread may ask for it. */
    default Groups groups() {
        throw new UnsupportedOperationException("this context has no commands about groups");
    }

    /**
     * Sends an SS PDU to a user in a D-FACILITY of its own, as {@link #send} does, and tells whether it arrived.
     *
     * @return never fails. DONE if the radio has it, and NOT_POSSIBLE if not. NOT_SUPPORTED if it was sent but nobody can
     *     tell, because the switch lacks {@link Ability#DELIVERY} or the user is in another network.
     */
    default CompletionStage<CommandResult> deliver(Tsi user, SsPdu pdu) {
        send(user, pdu);
        return CompletableFuture.completedFuture(CommandResult.NOT_SUPPORTED);
    }

    /**
     * Writes this service's own records to the audit trail and makes changes to its tables, all or nothing.
     *
     * @return never fails; whether it is on disk
     */
    default CompletionStage<Boolean> audit(List<AuditEvent> events, List<Change> changes) {
        return listening().commit(events, changes);
    }

    /** Returns the date and time. */
    Instant now();

    /**
     * Starts or restarts a timer. It outlives an update of the service or core, but not a restart of the switch.
     *
     * @throws RefusedException if the service has too many
     */
    void startTimer(long key, Duration delay);

    /** Stops a timer, if it runs. */
    void stopTimer(long key);

    /** Returns a stage that completes when the calls and requests that are waiting have had their turn. */
    default CompletionStage<?> nextTurn() {
        return inBackground(() -> true);
    }

    /**
     * Does a little work for each item, the first few at once. Waiting calls go first after every {@code perTurn}, and
     * after any eighth item once the turn has lasted 2 ms.
     */
    default <T> CompletionStage<?> inTurns(Iterator<T> items, int perTurn, Consumer<T> work) {
        long end = System.nanoTime() + Duration.ofMillis(2).toNanos();
        for (int done = 1; done <= perTurn && items.hasNext(); done++) {
            work.accept(items.next());
            // Large rows and code that is not yet compiled take many times as long.
            if (done % 8 == 0 && System.nanoTime() - end > 0) {
                break;
            }
        }
        return items.hasNext()
                ? nextTurn().thenCompose(turn -> inTurns(items, perTurn, work))
                : CompletableFuture.completedFuture(true);
    }

    /** Does slow work away from the call path. The stage fails with {@link RefusedException} if too much is waiting. */
    <T> CompletionStage<T> inBackground(Supplier<T> work);
}
