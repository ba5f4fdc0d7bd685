package tetra.ss.example;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;

/** The service, as core sees it. Its name is its licence feature. */
@Component(immediate = true)
public final class Curfew implements SupplementaryService {
    static final Descriptor DESCRIPTOR = Descriptor.proprietary("curfew", CurfewPdu.TYPE, CurfewPdu.MANUFACTURER)
            .at(Place.OUTGOING_BOC);

    private final Mni network;
    private final CurfewList list;

    @Activate
    public Curfew(@Reference ServiceRuntime runtime) {
        ServiceContext context = runtime.contextOf(DESCRIPTOR.name());
        network = context.directory().network();
        list = new CurfewList(context);
    }

    @Override
    public Descriptor descriptor() {
        return DESCRIPTOR;
    }

    @Override
    public Decision decideAt(Place place, CallEvent event) {
        Tsi caller = event.call().caller().identity();
        if (event.call().isEmergency() || !list.contains(caller)) {
            return Decision.GO_ON;
        }
        return Decision.GO_ON
                .reject(DisconnectCause.SS_SPECIFIC)
                .notify(caller, Notification.CALL_BARRED_BY_BOC)
                .tell(caller, new CurfewPdu.Barred().encode());
    }

    @Override
    public Optional<Action> actionOf(SsPdu pdu) {
        return CurfewPdu.isOrder(pdu) ? Optional.of(Action.DEFINITION) : Optional.empty();
    }

    @Override
    public CompletionStage<List<SsPdu>> request(Requester sender, SsPdu pdu) {
        CurfewPdu.Order order = CurfewPdu.Order.read(pdu.body("CURFEW ORDER"));
        return list.set(sender, network.tsi(order.user()), order.imposed())
                .thenApply(stored -> List.of(new CurfewPdu.Answer(CurfewPdu.Result.DONE).encode()));
    }

    @Override
    public List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        CurfewPdu.Result result = switch (reason) {
            case NOT_AUTHORIZED -> CurfewPdu.Result.NOT_AUTHORIZED;
            case INVALID -> CurfewPdu.Result.INVALID;
            default -> CurfewPdu.Result.FAILED;
        };
        return List.of(new CurfewPdu.Answer(result).encode());
    }
}
