package tetra.ss.dl;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Selection;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.WatchResult;
import tetra.ss.dl.pdu.CallPdus;
import tetra.ss.dl.pdu.DlPduType;
import tetra.ss.dl.pdu.WatchPdus;

/** Turns a monitor's PDUs into requests, and their outcomes into ACKs. */
final class AirRequests {
    private static final WatchResult UNKNOWN = WatchResult.failed(Outcome.UNKNOWN_IDENTITY);
    /** No call has this id. */
    private static final long NO_CALL = 0;

    private final ServiceContext context;
    private final Watches watches;
    private final Monitoring monitoring;
    private final OffersAbroad abroad;

    AirRequests(ServiceContext context, Watches watches, Monitoring monitoring, OffersAbroad abroad) {
        this.abroad = abroad;
        this.context = context;
        this.watches = watches;
        this.monitoring = monitoring;
    }

    static Optional<Action> actionOf(SsPdu pdu) {
        return DlPduType.ofRequest(pdu).map(type -> switch (type) {
            case ACTIVATE -> deactivates(pdu) ? Action.TERMINATION : Action.ACTIVATION;
            case INTERROGATE -> Action.INTERROGATION;
            case RELEASE -> Action.TERMINATION;
            default -> Action.OPERATION;
        });
    }

    CompletionStage<List<SsPdu>> serve(Requester sender, SsPdu pdu) {
        DlPduType type = DlPduType.ofRequest(pdu).orElseThrow();
        PduReader body = type.body(pdu);
        if (type == DlPduType.ACTIVATE) {
            WatchPdus.Activation asked = WatchPdus.Activation.read(body);
            Selection selection = context.select(sender, asked.parties());
            return asked.watch()
                    .map(watch -> watches.activate(sender, selection.identities(), watch))
                    .orElseGet(() -> watches.deactivate(sender, selection.identities(), asked.traffic()))
                    .thenApply(results -> acknowledge(type, selection, results));
        }
        if (type == DlPduType.INTERROGATE) {
            Selection selection =
                    context.select(sender, WatchPdus.Interrogation.read(body).parties());
            return completedFuture(acknowledge(type, selection, watches.interrogate(sender, selection.identities())));
        }
        int identifier = CallPdus.salvageCall(type.body(pdu));
        List<Long> known =
                context.connectedCalls(identifier).stream().map(Call::id).toList();
        Optional<Long> open =
                known.stream().filter(id -> monitoring.isOpen(sender, id)).findFirst();
        if (open.isEmpty() && !context.directory().isAbroad(sender.identity())) {
            Optional<Mni> visited = abroad.networkOf(sender.identity(), identifier);
            if (visited.isPresent()) {
                context.forward(sender, visited.get(), pdu);
                return completedFuture(List.of());
            }
        }
        // A call that is not open to the sender is looked for too, so that the refusal's record can name it.
        long call = open.or(() -> known.stream().findFirst()).orElse(NO_CALL);
        return onCall(sender, type, body, call)
                .thenApply(outcome -> List.of(new CallPdus.Ack(type.ack(), identifier, outcome).encode()));
    }

    List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        DlPduType type = DlPduType.ofRequest(pdu).orElseThrow();
        Outcome cause = switch (reason) {
            case NOT_AUTHORIZED -> Outcome.NOT_AUTHORIZED;
            case INVALID -> Outcome.INVALID_CONTENTS;
            case RANGE_NOT_SUPPORTED -> Outcome.RANGE_NOT_SUPPORTED;
            default -> Outcome.ANY_REASON;
        };
        boolean aboutWatches = type == DlPduType.ACTIVATE || type == DlPduType.INTERROGATE;
        Repeated<Address> parties = context.echo(
                sender, aboutWatches ? Parties.salvage(type.body(pdu), in -> {}) : Repeated.list(List.of()));
        List<Tsi> named = parties.elements().stream()
                .flatMap(party -> party.resolve(context.directory().network()).stream())
                .toList();
        context.listening()
                .note(
                        AuditEvent.Kind.REFUSED,
                        DiscreetListening.LISTEN,
                        sender.identity(),
                        named.isEmpty() ? List.of(sender.identity()) : named,
                        Watches.words(Set.of(type)) + ": " + Watches.words(Set.of(cause)));
        SsMessage ack = aboutWatches
                ? new WatchPdus.Ack(type.ack(), parties, Optional.empty(), WatchResult.failed(cause))
                : new CallPdus.Ack(type.ack(), CallPdus.salvageCall(type.body(pdu)), cause);
        return List.of(ack.encode());
    }

    private CompletionStage<Outcome> onCall(Requester sender, DlPduType type, PduReader body, long call) {
        if (type == DlPduType.INFORM_ACK) {
            return monitoring.answer(sender, call, CallPdus.InformAck.read(body).answer());
        }
        if (type == DlPduType.RELEASE) {
            return monitoring.leave(
                    sender, call, CallPdus.Release.read(body).temporary() ? Offer.State.AWAY : Offer.State.CLOSED);
        }
        return switch (CallPdus.Bare.read(type, body).type()) {
            case CI_INV -> monitoring.intrude(sender, call);
            case FORCED_REL -> monitoring.forceRelease(sender, call);
            default -> monitoring.join(sender, call);
        };
    }

    private static List<SsPdu> acknowledge(DlPduType request, Selection selection, List<WatchResult> results) {
        return selection.answer(
                results,
                UNKNOWN,
                (listed, mask, result, entries) -> new WatchPdus.Ack(request.ack(), listed, mask, result).bits());
    }

    private static boolean deactivates(SsPdu pdu) {
        try {
            return WatchPdus.Activation.read(DlPduType.ACTIVATE.body(pdu))
                    .watch()
                    .isEmpty();
        } catch (DecodeException damaged) {
            return false;
        }
    }
}
