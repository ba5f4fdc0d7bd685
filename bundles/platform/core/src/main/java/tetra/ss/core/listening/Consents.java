package tetra.ss.core.listening;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/**
 * Listening that concerns several networks needs the grant and the record of each. The network that serves the target
 * asks the others first, and asks again for as long as it lasts, so that a lost link or a restart ends it. It belongs
 * to core's thread.
 */
public final class Consents {
    /** How long a consent stands before it is asked for again. */
    static final int RENEWAL_MILLIS = 10_000;

    /** One question between this network and another. */
    record Key(Mni peer, ConsentPdu.Question question) {}

    private final ServiceRegistry registry;
    private final ConsentsAsked asked;
    private final ConsentsGiven given;

    /**
     * @param directory for asking: a look-up that throws must fail the service's request, not leave a network out
     * @param guarded for answering: a look-up that throws must still end in an answer
     */
    public Consents(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            Supplier<Settings> settings,
            Directory directory,
            Directory guarded,
            ServiceRegistry registry,
            GrantManager grants,
            AuditWriter audit,
            ConsentSender sender) {
        this.registry = registry;
        asked = new ConsentsAsked(timers, settings, directory, sender);
        given = new ConsentsGiven(thread, timers, clock, settings, guarded, grants, audit, sender);
    }

    /** Tells whether a PDU from another network is for {@link #take}. */
    public boolean claims(SsPdu pdu) {
        return pdu.pduType() == ConsentPdu.PDU_TYPE
                && registry.claimant(pdu).filter(Consents::isSupportedBy).isPresent();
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
                given.consider(registry.claimant(bits).orElseThrow(), key, () -> then.accept(true));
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

    /** Writes the consents that were given. Those that were asked for go with their sessions. */
    public void save(StateWriter out) {
        given.save(out);
    }

    public void restore(StateReader in) {
        given.restore(in, registry);
    }

    /** Returns the consents that were given, for whoever must end them if no core takes over. */
    public List<CoreState.OpenListening> unended() {
        return given.unended();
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
