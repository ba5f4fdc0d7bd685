package tetra.ss.core.isi;

import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tetra.ss.api.host.Directory;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.registry.AbsentServiceRules;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.request.RequestChecks;

/** Decides which of a peer's SS PDUs reach a radio: its answers, and what the service lets it send unasked. */
final class PeerPduFilter {
    /**
     * What may be passed on.
     *
     * @param answers whether any of it is an answer
     * @param barred whether anything was kept back
     */
    record Filtered(List<SsPdu> pdus, boolean answers, boolean barred) {}

    private final Directory directory;
    private final Outbox outbox;
    private final ServiceRegistry registry;
    private final RequestChecks checks;

    PeerPduFilter(Directory directory, Outbox outbox, ServiceRegistry registry, RequestChecks checks) {
        this.directory = directory;
        this.outbox = outbox;
        this.registry = registry;
        this.checks = checks;
    }

    /** It ends its task. */
    void apply(IsiConnection connection, Tsi recipient, List<SsPdu> pdus, Consumer<Filtered> then) {
        next(connection, recipient, pdus.iterator(), new Filtered(List.of(), false, false), then);
    }

    private void next(
            IsiConnection connection, Tsi recipient, Iterator<SsPdu> left, Filtered sofar, Consumer<Filtered> then) {
        if (!left.hasNext()) {
            then.accept(sofar);
            return;
        }
        SsPdu pdu = left.next();
        OptionalLong call = connection.isInCall() ? OptionalLong.of(connection.call()) : OptionalLong.empty();
        passageOf(new ForRadio(connection.peer(), call, recipient, pdu), passage -> {
            boolean answer = passage == ForRadio.Passage.IF_ASKED && mayHaveAsked(recipient, pdu, connection.peer());
            Filtered now = answer || passage == ForRadio.Passage.UNASKED
                    ? new Filtered(
                            Stream.concat(sofar.pdus().stream(), Stream.of(pdu)).toList(),
                            sofar.answers() || answer,
                            sofar.barred())
                    : new Filtered(sofar.pdus(), sofar.answers(), true);
            next(connection, recipient, left, now, then);
        });
    }

    /** What a migrated radio has asked is known only where it is, and is checked there. */
    private boolean mayHaveAsked(Tsi recipient, SsPdu pdu, Mni peer) {
        return directory.kindOf(recipient) != Directory.Kind.GROUP
                && (directory.isAbroad(recipient) || outbox.openRequests().isOpen(recipient, pdu.type(), peer));
    }

    private void passageOf(ForRadio arrived, Consumer<ForRadio.Passage> then) {
        SsPdu pdu = arrived.pdu();
        ServiceSlot slot = registry.claimant(pdu).orElse(null);
        if (checks.isReject(pdu)) {
            then.accept(ForRadio.Passage.IF_ASKED);
        } else if (slot != null && slot.isUsable()) {
            slot.call(service -> service.passageOf(arrived), then, fault -> then.accept(ForRadio.Passage.BARRED));
        } else {
            then.accept(AbsentServiceRules.passageWithoutService(registry, pdu));
        }
    }
}
