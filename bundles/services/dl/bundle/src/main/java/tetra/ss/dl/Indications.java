package tetra.ss.dl;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.remote.EventFeed;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Indication;
import tetra.ss.dl.api.IndicationListener;
import tetra.ss.dl.api.InformDetails;
import tetra.ss.dl.pdu.DlLayouts;
import tetra.ss.dl.pdu.DlLayouts.OnCall;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Pdu;

/** Tells monitors, on the air if provisional PDUs are on, and through the listeners of wired ones. */
final class Indications {
    /** An indication as the remote API shows it. */
    record Event(Indication.Kind kind, Call call, Tsi watched, Optional<Tsi> party, Optional<InformDetails> details) {}

    private final EventFeed<Event> feed;
    private final Kit kit;
    private final ServiceContext context;
    private final List<IndicationListener> listeners;

    Indications(Kit kit, List<IndicationListener> listeners) {
        this.kit = kit;
        this.listeners = listeners;
        context = kit.context();
        feed = kit.events("indication", "News of a call that is open to you", Event.class, DiscreetListening.LISTEN);
    }

    /** Who talks is told only to a monitor who hears the call, which needs every concerned network's consent. */
    static Call withoutTalker(Call call) {
        return call.talker().isEmpty() ? call : call.toBuilder().talker(null).build();
    }

    void inform(Tsi monitor, Call call, Tsi watched, InformDetails details) {
        Indication indication =
                new Indication(Indication.Kind.INFORM, monitor, withoutTalker(call), Optional.of(watched));
        publish(indication, watched, details);
        tell(listener -> listener.inform(indication, details));
        DlLayouts.Inform inform = new DlLayouts.Inform(
                address(monitor, watched),
                address(monitor, call.caller().identity()),
                address(monitor, call.called().identity()),
                call.service(),
                details);
        send(monitor, DlLayouts.INFORM, new OnCall<>(call.airIdentifier(), inform));
    }

    void addOn(Offer offer, Call call, Tsi entrant) {
        Tsi monitor = offer.monitor();
        indicate(Indication.Kind.ADD_ON, offer, withoutTalker(call), entrant);
        send(monitor, DlLayouts.ADD_ON, new OnCall<>(call.airIdentifier(), address(monitor, entrant)));
    }

    void modified(Offer offer, Call call) {
        Tsi monitor = offer.monitor();
        indicate(Indication.Kind.MODIFY, offer, withoutTalker(call), null);
        send(monitor, DlLayouts.MODIFY, new OnCall<>(call.airIdentifier(), call.service()));
    }

    void cleared(Offer offer, Call call) {
        Tsi monitor = offer.monitor();
        indicate(Indication.Kind.CLEARED, offer, withoutTalker(call), null);
        send(monitor, DlLayouts.MONITORED_CALL_CLEARED, call.airIdentifier());
    }

    /** Tells the listeners who talks, if anyone does, and returns the PDU to put in a basic call PDU. */
    Optional<SsPdu> talking(Offer offer, Call call) {
        Tsi monitor = offer.monitor();
        return call.talker().map(current -> current.party().identity()).flatMap(talker -> {
            indicate(Indication.Kind.TALKING, offer, call, talker);
            TransmissionGrant grant =
                    talker.equals(monitor) ? TransmissionGrant.GRANTED : TransmissionGrant.GRANTED_TO_ANOTHER;
            DlLayouts.Talking talking = new DlLayouts.Talking(address(monitor, talker), grant);
            return kit.unasked(DlLayouts.INFO_TALKING_ITSI, new OnCall<>(call.airIdentifier(), talking));
        });
    }

    private void indicate(Indication.Kind kind, Offer offer, Call call, @Nullable Tsi party) {
        Indication indication = new Indication(kind, offer.monitor(), call, Optional.ofNullable(party));
        publish(indication, offer.target(), null);
        tell(listener -> listener.indicate(indication));
    }

    private void publish(Indication told, Tsi watched, @Nullable InformDetails details) {
        // A newcomer is named as a watched user, so the monitor's grant over them counts too.
        List<Tsi> about = told.kind() == Indication.Kind.ADD_ON
                ? List.of(watched, told.party().orElseThrow())
                : List.of(watched);
        Event event = new Event(told.kind(), told.call(), watched, told.party(), Optional.ofNullable(details));
        feed.publish(told.monitor(), about, event);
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
