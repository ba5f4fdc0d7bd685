package tetra.ss.dl;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dl.api.Indication;
import tetra.ss.dl.api.IndicationListener;
import tetra.ss.dl.api.InformDetails;
import tetra.ss.dl.pdu.DlLayouts;
import tetra.ss.dl.pdu.DlLayouts.OnCall;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Pdu;

/** Tells monitors, on the air if provisional PDUs are on, and through the listeners of wired ones. */
final class Indications {
    private final Kit kit;
    private final ServiceContext context;
    private final List<IndicationListener> listeners;

    Indications(Kit kit, List<IndicationListener> listeners) {
        this.kit = kit;
        this.listeners = listeners;
        context = kit.context();
    }

    /** Who talks is told only to a monitor who hears the call, which needs every concerned network's consent. */
    static Call withoutTalker(Call call) {
        return call.toBuilder().talker(null).build();
    }

    void inform(Tsi monitor, Call call, Tsi watched, InformDetails details) {
        Indication indication =
                new Indication(Indication.Kind.INFORM, monitor, withoutTalker(call), Optional.of(watched));
        tell(listener -> listener.inform(indication, details));
        DlLayouts.Inform inform = new DlLayouts.Inform(
                address(monitor, watched),
                address(monitor, call.caller().identity()),
                address(monitor, call.called().identity()),
                call.service(),
                details);
        send(monitor, DlLayouts.INFORM, new OnCall<>(call.airIdentifier(), inform));
    }

    void addOn(Tsi monitor, Call call, Tsi entrant) {
        indicate(Indication.Kind.ADD_ON, monitor, withoutTalker(call), entrant);
        send(monitor, DlLayouts.ADD_ON, new OnCall<>(call.airIdentifier(), address(monitor, entrant)));
    }

    void modified(Tsi monitor, Call call) {
        indicate(Indication.Kind.MODIFY, monitor, withoutTalker(call), null);
        send(monitor, DlLayouts.MODIFY, new OnCall<>(call.airIdentifier(), call.service()));
    }

    void cleared(Tsi monitor, Call call) {
        indicate(Indication.Kind.CLEARED, monitor, withoutTalker(call), null);
        send(monitor, DlLayouts.MONITORED_CALL_CLEARED, call.airIdentifier());
    }

    /** Tells the listeners who talks, if anyone does, and returns the PDU to put in a basic call PDU. */
    Optional<SsPdu> talking(Tsi monitor, Call call) {
        return call.talker().map(current -> current.party().identity()).flatMap(talker -> {
            indicate(Indication.Kind.TALKING, monitor, call, talker);
            TransmissionGrant grant =
                    talker.equals(monitor) ? TransmissionGrant.GRANTED : TransmissionGrant.GRANTED_TO_ANOTHER;
            DlLayouts.Talking talking = new DlLayouts.Talking(address(monitor, talker), grant);
            return kit.unasked(DlLayouts.INFO_TALKING_ITSI, new OnCall<>(call.airIdentifier(), talking));
        });
    }

    private void indicate(Indication.Kind kind, Tsi monitor, Call call, @Nullable Tsi party) {
        Indication indication = new Indication(kind, monitor, call, Optional.ofNullable(party));
        tell(listener -> listener.indicate(indication));
    }

    private void tell(Consumer<IndicationListener> news) {
        for (IndicationListener listener : listeners) {
            context.inBackground(() -> {
                news.accept(listener);
                return true;
            });
        }
    }

    private <M> void send(Tsi monitor, Pdu<M> kind, M contents) {
        kit.unasked(kind, contents).ifPresent(pdu -> context.send(monitor, pdu));
    }

    private Address address(Tsi recipient, Tsi named) {
        return context.directory().addressFor(recipient, named);
    }
}
