package tetra.ss.priority;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.priority.CallPriorities;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.priority.PriorityResult;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.Printable;
import tetra.ss.kit.KitService;
import tetra.ss.kit.Operation;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.priority.pdu.PriorityLayouts;
import tetra.ss.priority.pdu.PriorityLayouts.Outcome;
import tetra.ss.priority.pdu.PriorityLayouts.Value;

/** A service that keeps priority limits for users and groups. A subclass says what they do to a call. */
public abstract class PriorityService extends KitService implements CallPriorities {
    /** The table of the parties that have limits. */
    protected static final String LIMITS = "definitions";

    private final Management management;
    private final RadioRequests requests;

    /**
     * Declares the tables, operations and PDUs that both services have.
     *
     * @param limitsOf reads a value of DEFINE, and gives nothing if it names no priority
     */
    protected PriorityService(
            ServiceRuntime runtime,
            Descriptor descriptor,
            Permission manage,
            Notation notation,
            PriorityLayouts pdus,
            Function<Value, Optional<Limits>> limitsOf) {
        super(runtime, descriptor.checking(manage));
        management = new Management(kit, manage, notation, pdus, this::withdrawalPdu);
        requests = new RadioRequests(kit, pdus, management);
        requests.declare(limitsOf);
    }

    /** Takes a command's next word as a priority. */
    protected static int priority(Words words) {
        String word = words.next();
        if (!word.matches("\\d{1,9}")) {
            throw new IllegalArgumentException("a priority is a whole number, not " + Printable.excerpt(word));
        }
        return Integer.parseInt(word);
    }

    /**
     * Tells whether a call's priority must stay: it is an emergency, or for listening, which has its own rules. A set-up
     * that only carries a listening service's PDU is not exempt, since any radio can add one.
     */
    protected static boolean isExempt(CallEvent event) {
        return event.call().isEmergency() || event.call().mode() != CallMode.ORDINARY;
    }

    protected static Decision withPriority(Call call, int priority) {
        return priority == call.priority()
                ? Decision.GO_ON
                : Decision.GO_ON.change(call.toBuilder().priority(priority).build());
    }

    /** Returns the called group's limits for a call, if it is a group call (5.3.3.1). */
    protected final Optional<Limits> limitsOfGroup(Call call) {
        return call.isGroupCall() ? limits(call.called().identity(), call) : Optional.empty();
    }

    protected final Optional<Limits> limitsOfCaller(Call call) {
        return limits(call.caller().identity(), call);
    }

    /** Returns the operation that changes limits, for the service's own commands and routes. */
    protected final Operation<Edit, PriorityResult> editing() {
        return management.edit;
    }

    /** Accepts a further PDU that begins with the parties and changes their limits. */
    protected final <M> void acceptEdit(
            Pdu<M> kind,
            Function<M, Repeated<Address>> parties,
            Function<M, Edit> edit,
            BiFunction<Repeated<Address>, Outcome, SsPdu> ack) {
        kit.accept(kind, Action.DEFINITION)
                .serving((sender, pdu) -> requests.edit(sender, parties.apply(pdu), edit.apply(pdu), ack))
                .refusing((sender, pdu, reason) -> requests.refusal(sender, kind, pdu, reason, ack));
    }

    /** Accepts a radio's answer to {@link #withdrawalPdu}. */
    protected final void acceptWithdrawalAck(Pdu<Outcome> kind) {
        kit.accept(kind, Action.TERMINATION)
                .serving((sender, result) -> management.deliveries.withdrawn(sender.identity(), result))
                .refusing((sender, pdu, reason) -> List.of());
    }

    /** Returns the PDU that tells a radio that it has the service no more, if there is one. */
    protected Optional<SsPdu> withdrawalPdu(boolean acknowledge) {
        return Optional.empty();
    }

    @Override
    public final void mobility(MobilityEvent event) {
        if (event.kind() == MobilityEvent.Kind.REGISTERED || event.kind() == MobilityEvent.Kind.MIGRATED) {
            management.deliveries.registered(event.user());
        }
    }

    @Override
    public final CompletionStage<List<PriorityResult>> define(
            Requester user, List<Tsi> parties, Definition definition) {
        return management.edit.call(user, parties, Edit.of(definition));
    }

    @Override
    public final CompletionStage<List<PriorityResult>> remove(Requester user, List<Tsi> parties, Removal removal) {
        return management.edit.call(user, parties, Edit.of(removal));
    }

    @Override
    public final CompletionStage<List<PriorityResult>> assign(Requester user, List<Tsi> parties) {
        return management.assign.call(user, parties, Empty.VALUE);
    }

    @Override
    public final CompletionStage<List<PriorityResult>> interrogate(Requester user, List<Tsi> parties) {
        return management.interrogate.call(user, parties, Empty.VALUE);
    }

    /** Only a party's home may tell it its priorities. */
    protected static ForRadio.Passage fromHomeOnly(ForRadio arrived) {
        return arrived.peer().equals(arrived.recipient().mni()) ? ForRadio.Passage.UNASKED : ForRadio.Passage.BARRED;
    }

    private Optional<Limits> limits(Tsi party, Call call) {
        Optional<Priorities> stored = management.table.get(party);
        return stored.isEmpty() ? Optional.empty() : stored.get().of(Traffic.of(call.service()));
    }
}
