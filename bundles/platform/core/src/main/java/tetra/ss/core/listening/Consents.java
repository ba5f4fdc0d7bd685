package tetra.ss.core.listening;

import java.util.function.Consumer;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.Engine;

/**
 * Listening that concerns several networks needs the grant and the record of each. The network that serves the target
 * asks the others first, and asks again for as long as it lasts, so that a lost link or a restart ends it. It belongs
 * to core's thread.
 */
public final class Consents {
    /** How long a consent stands before it is asked for again. */
    static final int RENEWAL_MILLIS = 10_000;

    /** The way to other networks. */
    public interface PeerSender {
        /** Sends a PDU to a network, and passes on its reject (EN 300 392-9, 8.2) if it gets one. */
        void send(Mni peer, SsPdu pdu, Consumer<SsPdu> rejected);
    }

    /**
     * What asking and answering need.
     *
     * @param directory for asking: a look-up that throws must fail the service's request, not leave a network out
     * @param guarded for answering: a look-up that throws must still end in an answer
     */
    public record Parts(
            Engine engine,
            Directory directory,
            Directory guarded,
            ServiceRegistry registry,
            GrantManager grants,
            AuditWriter audit,
            PeerSender peers) {

        void send(ServiceSlot service, Mni peer, ConsentPdu pdu, Consumer<SsPdu> rejected) {
            peers.send(peer, pdu.encode(service.descriptor().orElseThrow().type()), rejected);
        }

        /** An expired licence ends nothing, so only a new consent needs one. */
        boolean isLicensed(ServiceSlot service) {
            return registry.isLicensed(service) && registry.allows("isi");
        }
    }

    /** One question between this network and another. */
    record Key(Mni peer, ConsentPdu.Question question) {}

    private final Parts core;
    private final ConsentsAsked asked;
    private final ConsentsGiven given;

    public Consents(Parts core) {
        this.core = core;
        asked = new ConsentsAsked(core);
        given = new ConsentsGiven(core);
    }

    /** Tells whether a PDU from another network is for {@link #take}. */
    public boolean claims(SsPdu pdu) {
        return pdu.pduType() == ConsentPdu.PDU_TYPE
                && core.registry().claimant(pdu).filter(Consents::isSupportedBy).isPresent();
    }

    /** Takes a PDU that it claims, and passes on whether it could be read. It ends its task. */
    public void take(Mni peer, SsPdu bits, Consumer<Boolean> then) {
        ConsentPdu pdu = ConsentPdu.decode(bits).orElse(null);
        if (pdu == null) {
            then.accept(false);
            return;
        }
        Key key = new Key(peer, pdu.question());
        switch (pdu.step()) {
            case ASK -> {
                given.consider(core.registry().claimant(bits).orElseThrow(), key, () -> then.accept(true));
                return;
            }
            case YES -> asked.agreed(key);
            case NO -> asked.refused(key);
            case END -> given.end(key, "listening ended");
        }
        then.accept(true);
    }

    /** Withdraws the consents whose listener no longer holds the grant here. */
    public void withdrawUngranted() {
        given.withdrawUngranted();
    }

    /** Withdraws the consents of a service that is gone. */
    public void withdrawAllOf(ServiceSlot service) {
        given.withdrawAllOf(service::equals, "service stopped", () -> {});
    }

    /** Withdraws every consent, as core stops, and then carries on. */
    public void withdrawAll(Runnable then) {
        given.withdrawAllOf(service -> true, "core stopped", then);
    }

    ConsentsAsked asked() {
        return asked;
    }

    /** In a proprietary PDU the manufacturer stands where the PDU type would. */
    static boolean isSupportedBy(ServiceSlot service) {
        return service.has(Descriptor.Trait.ASKS_CONSENT)
                && !service.descriptor().orElseThrow().type().isProprietary();
    }
}
