package tetra.ss.dl;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dl.api.Indication;
import tetra.ss.dl.api.IndicationListener;
import tetra.ss.dl.pdu.CallPdus;
import tetra.ss.dl.pdu.DlPduType;

/** Tells monitors, on the air if provisional PDUs are on, and through the listeners of wired ones. */
final class Indications {
    private final ServiceContext context;
    private final BooleanSupplier onAir;
    private final Supplier<List<IndicationListener>> listeners;

    Indications(ServiceContext context, BooleanSupplier onAir, Supplier<List<IndicationListener>> listeners) {
        this.context = context;
        this.onAir = onAir;
        this.listeners = listeners;
    }

    /** Who talks is told only to a monitor who hears the call, which needs every concerned network's consent. */
    static Call withoutTalker(Call call) {
        return call.toBuilder().talker(null).build();
    }

    /** Sends an indication in a D-FACILITY. */
    void send(Indication.Kind kind, Tsi monitor, Call call, @Nullable Tsi party) {
        prepare(kind, monitor, call, party).ifPresent(pdu -> context.send(monitor, pdu));
    }

    /** Tells the listeners, and returns the PDU for the caller to put in a basic call PDU. */
    Optional<SsPdu> prepare(Indication.Kind kind, Tsi monitor, Call call, @Nullable Tsi party) {
        Call shown = kind == Indication.Kind.TALKING ? call : withoutTalker(call);
        Indication indication = new Indication(kind, monitor, shown, Optional.ofNullable(party));
        for (IndicationListener listener : listeners.get()) {
            context.inBackground(() -> {
                listener.indicate(indication);
                return true;
            });
        }
        return onAir.getAsBoolean() ? Optional.of(message(indication).encode()) : Optional.empty();
    }

    private SsMessage message(Indication indication) {
        Call call = indication.call();
        int id = call.airIdentifier();
        Function<Tsi, Address> named = identity -> context.directory().addressFor(indication.monitor(), identity);
        Supplier<Address> party = () -> named.apply(indication.party().orElseThrow());
        return switch (indication.kind()) {
            case INFORM ->
                new CallPdus.Inform(
                        id,
                        party.get(),
                        named.apply(call.caller().identity()),
                        named.apply(call.called().identity()),
                        call.service());
            case ADD_ON -> new CallPdus.Notice(DlPduType.ADD_ON, id, party.get());
            case TALKING -> new CallPdus.Notice(DlPduType.INFO_TALKING_ITSI, id, party.get());
            case MODIFY -> new CallPdus.Modification(id, call.service());
            case CLEARED -> new CallPdus.Bare(DlPduType.MONITORED_CALL_CLEARED, id);
        };
    }
}
