package tetra.ss.core.listening;

import java.util.function.Consumer;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;

/** Sends consent PDUs to other networks. */
public record ConsentSender(ServiceRegistry registry, PeerSender peers) {
    /** The way to other networks. */
    public interface PeerSender {
        /** Sends a PDU to a network, and passes on its reject (EN 300 392-9, 8.2) if it gets one. */
        void send(Mni peer, SsPdu pdu, Consumer<SsPdu> rejected);
    }

    void send(ServiceSlot service, Mni peer, ConsentPdu pdu, Consumer<SsPdu> rejected) {
        service.descriptor()
                .ifPresentOrElse(
                        known -> peers.send(peer, pdu.encode(known.type()), rejected),
                        // A core that has taken over learns the SS type when the service is back.
                        () -> service.tell(back -> send(service, peer, pdu, rejected)));
    }

    /** An expired licence ends nothing, so only a new consent needs one. */
    boolean isLicensed(ServiceSlot service) {
        return registry.isLicensed(service) && registry.allows("isi");
    }
}
