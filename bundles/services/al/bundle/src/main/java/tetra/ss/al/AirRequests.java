package tetra.ss.al;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.al.api.AmbienceListening.LISTEN;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.AlMessage;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;

/** Turns radios' PDUs into invocations and interrogations, and their results into PDUs. */
final class AirRequests {
    /** An outcome must name an affected party, even where the request did not get that far. */
    private static final Address NOBODY = new Ssi(0);

    /** A radio may sound an alarm for the pre-emptive priorities above it. */
    private static final int HIGHEST_QUIET_PRIORITY = 11;

    private final ServiceContext context;
    private final Admission admission;
    private final Invocations invocations;
    private final Supplier<AlSettings> settings;

    AirRequests(ServiceContext context, Admission admission, Invocations invocations, Supplier<AlSettings> settings) {
        this.context = context;
        this.admission = admission;
        this.invocations = invocations;
        this.settings = settings;
    }

    Optional<Action> actionOf(SsPdu pdu) {
        return dialect()
                .kindOf(pdu, Direction.UP)
                .map(kind -> kind == AlMessage.Interrogate.class ? Action.INTERROGATION : Action.INVOCATION);
    }

    /** Serves a PDU that came in a U-FACILITY. */
    CompletionStage<List<SsPdu>> request(Requester sender, SsPdu pdu) {
        AlMessage message = dialect().decode(pdu, Direction.UP).orElseThrow();
        if (message instanceof AlMessage.Interrogate asked) {
            return interrogate(sender, asked.parties());
        }
        if (message instanceof AlMessage.AddListener adding) {
            return addListener(sender, adding).thenApply(List::of);
        }
        if (message instanceof AlMessage.Invoke invoke && invoke.affected().isPresent()) {
            Address affected = echo(sender, invoke.affected().get());
            Invocations.Wish wish = new Invocations.Wish(
                    sender,
                    CallMode.LISTEN_TO_CALLED,
                    resolve(sender, affected),
                    invoke.second().map(second -> resolve(sender, second)));
            // Once the call is placed, the outcome comes in its D-CONNECT or D-RELEASE.
            return invocations
                    .place(wish)
                    .thenApply(placed -> placed.refusal().map(result -> invocations.outcome(affected, result)).stream()
                            .toList());
        }
        return completedFuture(
                message instanceof AlMessage.Response ? List.of() : refuse(sender, pdu, Refusal.INVALID));
    }

    /** Serves a PDU that came with a call event. */
    CompletionStage<Decision> invoke(CallEvent event, SsPdu pdu) {
        Requester sender = event.subject().orElseThrow();
        AlMessage message = dialect().decode(pdu, Direction.UP).orElseThrow();
        boolean beginsCall = message instanceof AlMessage.Invoke || message instanceof AlMessage.InvokeSelf;
        if (beginsCall != (event.kind() == CallEvent.Kind.SET_UP)) {
            throw new RefusedException(Refusal.INVALID, "the PDU does not belong in this event");
        }
        if (message instanceof AlMessage.AddListener adding) {
            // The sender may be in some other call, which must not wait for the audit trail.
            addListener(sender, adding)
                    .thenAccept(answer -> context.sendInCall(event.call().id(), sender.identity(), answer));
        }
        // A response is read with the event that it came in.
        return beginsCall ? begin(sender, event.call(), message) : completedFuture(Decision.GO_ON);
    }

    /** Another network may give answers and nothing else. What makes a radio listen or be heard comes with a call. */
    ForRadio.Passage passageOf(ForRadio arrived) {
        AlMessage message = dialect().decode(arrived.pdu(), Direction.DOWN).orElse(null);
        if (!(message instanceof AlMessage.Outcome)) {
            return message instanceof AlMessage.InterrogateAck ? ForRadio.Passage.IF_ASKED : ForRadio.Passage.BARRED;
        }
        // The affected user's network may report later that a second listener could not be had.
        boolean invoked = admission
                .calls()
                .map(Session::access)
                .anyMatch(access -> access.asker().identity().equals(arrived.recipient())
                        && context.directory().servingNetwork(access.target()).equals(arrived.peer()));
        return invoked && arrived.call().isPresent() ? ForRadio.Passage.UNASKED : ForRadio.Passage.IF_ASKED;
    }

    List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        return refuse(sender, pdu, dialect().salvage(pdu), reason);
    }

    /** An invocation that names nobody means the called party. */
    List<SsPdu> refuseInvocation(CallEvent event, SsPdu pdu, Refusal reason) {
        Requester sender = event.subject().orElseThrow();
        List<Address> named = dialect().salvage(pdu);
        boolean implied = named.isEmpty() && event.kind() == CallEvent.Kind.SET_UP && reason != Refusal.INVALID;
        return refuse(
                sender,
                pdu,
                implied
                        ? List.of(invocations.onAir(
                                sender.identity(), event.call().called().identity()))
                        : named,
                reason);
    }

    private List<SsPdu> refuse(Requester sender, SsPdu pdu, List<Address> named, Refusal reason) {
        List<Tsi> targets = named.isEmpty()
                ? List.of(sender.identity())
                : named.stream().map(party -> resolve(sender, party)).toList();
        context.listening()
                .note(
                        AuditEvent.Kind.REFUSED,
                        LISTEN,
                        sender.identity(),
                        targets,
                        "request " + reason.name().toLowerCase(Locale.ROOT).replace('_', ' '));
        if (actionOf(pdu).orElseThrow() == Action.INTERROGATION) {
            return List.of(refuseInterrogation(pdu, named, reason));
        }
        InvocationResult result =
                named.isEmpty() ? InvocationResult.INSUFFICIENT_INFORMATION : InvocationResult.PARAMETERS_NOT_VALID;
        return List.of(invocations.outcome(
                named.isEmpty() ? NOBODY : named.get(0),
                reason == Refusal.INVALID ? result : InvocationResult.ANY_REASON));
    }

    private CompletionStage<Decision> begin(Requester sender, Call call, AlMessage message) {
        Tsi called = call.called().identity();
        AlMessage.Invoke invoke = message instanceof AlMessage.Invoke given
                ? given
                : new AlMessage.Invoke(
                        Optional.of(invocations.onAir(sender.identity(), sender.identity())), Optional.empty());
        Address named = invoke.affected()
                .map(given -> echo(sender, given))
                .orElseGet(() -> invocations.onAir(sender.identity(), called));
        Tsi affected = resolve(sender, named);
        boolean self = affected.equals(sender.identity());
        Invocations.Wish wish = new Invocations.Wish(
                sender,
                self ? CallMode.LISTEN_TO_CALLER : CallMode.LISTEN_TO_CALLED,
                self ? called : affected,
                invoke.second().map(second -> resolve(sender, second)));
        boolean unsuitable = (call.isGroupCall() || !call.service().isSpeech())
                && context.listening().allows(wish.access());
        CompletionStage<Optional<InvocationResult>> refusal = unsuitable
                ? completedFuture(Optional.of(admission.refuse(wish.access(), InvocationResult.PARAMETERS_NOT_VALID)))
                : invocations.admit(wish, call.id());
        return refusal.thenApply(refused -> refused.map(result -> Decision.GO_ON
                        .tell(sender.identity(), invocations.outcome(named, result))
                        .reject(DisconnectCause.SS_SPECIFIC))
                .orElseGet(() -> Decision.GO_ON.change(call.toBuilder()
                        .mode(wish.mode())
                        .duplex(Duplex.SIMPLEX)
                        .priority(self ? call.priority() : Math.min(call.priority(), HIGHEST_QUIET_PRIORITY))
                        .called(Party.of(wish.other()))
                        .build())));
    }

    private CompletionStage<SsPdu> addListener(Requester sender, AlMessage.AddListener pdu) {
        Optional<Session> call = admission
                .calls()
                .filter(session -> context.call(session.call())
                        .filter(found -> found.airIdentifier() == pdu.call())
                        .isPresent())
                .findFirst();
        Address affected = call.map(session -> session.access().target())
                .filter(target -> context.permits(sender, LISTEN, target))
                .map(target -> invocations.onAir(sender.identity(), target))
                .orElse(NOBODY);
        return invocations
                .addListener(sender, call, resolve(sender, pdu.second()))
                .thenApply(result -> invocations.outcome(affected, result));
    }

    /** A list is answered entry by entry, and a range as one range for each run with the same result. */
    private CompletionStage<List<SsPdu>> interrogate(Requester sender, Repeated<Address> parties) {
        List<Tsi> selected = context.select(sender, parties).identities();
        if (parties.isRange()) {
            return admission.interrogate(sender, selected).thenApply(results -> inRuns(sender, selected, results));
        }
        List<Address> listed = parties.elements();
        List<Tsi> users = new ArrayList<>();
        listed.forEach(party -> users.add(resolve(sender, party)));
        return admission.interrogate(sender, users).thenApply(results -> {
            List<AlMessage.Finding> findings = new ArrayList<>();
            for (int at = 0; at < listed.size(); at++) {
                findings.add(new AlMessage.Finding(echo(sender, listed.get(at)), results.get(at)));
            }
            return List.of(ack(Repeated.list(findings)));
        });
    }

    private List<SsPdu> inRuns(Requester sender, List<Tsi> selected, List<InterrogationResult> results) {
        IntFunction<AlMessage.Finding> finding =
                at -> new AlMessage.Finding(invocations.onAir(sender.identity(), selected.get(at)), results.get(at));
        List<SsPdu> answers = new ArrayList<>();
        int start = 0;
        for (int at = 0; at < results.size(); at++) {
            if (at + 1 == results.size() || results.get(at + 1) != results.get(at)) {
                answers.add(ack(
                        start == at
                                ? Repeated.list(List.of(finding.apply(at)))
                                : Repeated.range(finding.apply(start), finding.apply(at))));
                start = at + 1;
            }
        }
        return answers;
    }

    private SsPdu refuseInterrogation(SsPdu pdu, List<Address> salvaged, Refusal reason) {
        InterrogationResult result = switch (reason) {
            case NOT_AUTHORIZED -> InterrogationResult.NOT_AUTHORIZED;
            case INVALID, RANGE_NOT_SUPPORTED ->
                salvaged.isEmpty()
                        ? InterrogationResult.INSUFFICIENT_INFORMATION
                        : InterrogationResult.PARAMETERS_NOT_VALID;
            default -> InterrogationResult.ANY_REASON;
        };
        Repeated<Address> parties = Repeated.list(salvaged.isEmpty() ? List.of(NOBODY) : salvaged);
        try {
            if (!salvaged.isEmpty()
                    && dialect().decode(pdu, Direction.UP).orElse(null) instanceof AlMessage.Interrogate whole) {
                parties = whole.parties();
            }
        } catch (DecodeException expected) {
            // What was salvaged stands in for the list.
        }
        return ack(parties.map(party -> new AlMessage.Finding(party, result)));
    }

    private SsPdu ack(Repeated<AlMessage.Finding> findings) {
        return dialect().encode(new AlMessage.InterrogateAck(findings)).orElseThrow();
    }

    /** A bare SSI would mean someone else to a user who is registered in another network. */
    private Address echo(Requester sender, Address address) {
        return context.directory().isAbroad(sender.identity()) ? resolve(sender, address) : address;
    }

    /** A short number that stands for nobody becomes SSI 0, which no subscriber has. */
    private Tsi resolve(Requester sender, Address address) {
        Mni network = context.directory().network();
        return (address instanceof ShortNumber number
                        ? context.directory().shortNumber(sender.identity(), number.value())
                        : address.resolve(network))
                .orElseGet(() -> network.tsi(0));
    }

    private Dialect dialect() {
        return settings.get().dialect();
    }
}
