package tetra.ss.al;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.al.api.AmbienceListening.LISTEN;
import static tetra.ss.al.pdu.CurrentLayouts.TX_DEMAND;
import static tetra.ss.al.pdu.CurrentLayouts.TX_GRANTED;
import static tetra.ss.al.pdu.CurrentLayouts.TX_INTERRUPT;
import static tetra.ss.al.pdu.CurrentLayouts.TX_REJECT;

import java.util.List;
import java.util.Optional;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.pdu.AlMessage.TxDemand;
import tetra.ss.al.pdu.AlMessage.TxGranted;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.listening.Access;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;

/**
 * The AL-TX PDUs. No text in hand gives their procedure, so they never open a microphone: a demand is granted where the
 * sender hears that user already, and an interruption ends the listening.
 */
final class TransmissionPdus {
    private static final List<SsPdu> REJECT = List.of(TX_REJECT.encode(Empty.VALUE));

    private final ServiceContext context;
    private final Admission admission;

    TransmissionPdus(ServiceContext context, Admission admission) {
        this.context = context;
        this.admission = admission;
    }

    void declare(Kit kit) {
        kit.accept(TX_DEMAND, Action.OPERATION)
                .serving((sender, pdu) -> completedFuture(demand(sender, pdu)))
                .refusing(this::refuse);
        kit.accept(TX_INTERRUPT, Action.TERMINATION)
                .serving((sender, affected) -> completedFuture(interrupt(sender, affected)))
                .refusing(this::refuse);
    }

    private List<SsPdu> demand(Requester sender, TxDemand pdu) {
        Access access = Access.own(sender, LISTEN, resolve(sender, pdu.affected()));
        Optional<Call> call = admission
                .callAbout(access.target())
                .filter(session -> session.access().listener().equals(access.listener())
                        && context.listening().allows(access)
                        && context.listening().hasBegun(session))
                .flatMap(session -> context.call(session.call()));
        if (call.isEmpty()) {
            context.listening()
                    .note(access.event(AuditEvent.Kind.REFUSED, "transmission demanded outside a listening call"));
            return REJECT;
        }
        return List.of(TX_GRANTED.encode(new TxGranted(
                TransmissionGrant.GRANTED_TO_ANOTHER, call.get().service().encryption())));
    }

    /** The call's D-RELEASE is the answer. Only its own listener gets that, so nobody else may ask. */
    private List<SsPdu> interrupt(Requester sender, Address affected) {
        Access access = Access.own(sender, LISTEN, resolve(sender, affected));
        if (admission
                .callAbout(access.target())
                .filter(session -> session.access().listener().equals(access.listener()))
                .isEmpty()) {
            context.listening().note(access.event(AuditEvent.Kind.REFUSED, "interruption outside a listening call"));
            return REJECT;
        }
        return admission.end(sender, access.target()) == InterrogationResult.INVOKED ? List.of() : REJECT;
    }

    private List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        Optional<Address> named = Dialect.named(Dialect.CURRENT).salvageAddress(pdu);
        admission.noteRefusal(
                sender, named.map(party -> resolve(sender, party)).stream().toList(), reason);
        return REJECT;
    }

    private Tsi resolve(Requester sender, Address address) {
        return new Addresses(context.directory(), sender.identity()).resolve(address);
    }
}
