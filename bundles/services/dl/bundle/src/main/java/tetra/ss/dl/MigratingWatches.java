package tetra.ss.dl;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.pdu.MigrationProfile;

/** Has watches follow a user who migrates (4.2.1). */
final class MigratingWatches {
    private final Listening listening;
    private final WatchTable table;
    private final WatchIndex index;
    private final WatchWriter writer;
    private final Offers offers;

    MigratingWatches(Listening listening, WatchTable table, WatchIndex index, WatchWriter writer, Offers offers) {
        this.offers = offers;
        this.listening = listening;
        this.table = table;
        this.index = index;
        this.writer = writer;
    }

    /** Returns the watches on a user. With none there is no profile, so it betrays nothing. */
    Optional<Bits> export(Tsi user) {
        List<StoredWatch> watches =
                index.on(user).stream().filter(table::isInForce).toList();
        watches.forEach(
                stored -> listening.note(stored.event(AuditEvent.Kind.DONE, "watch: sent to the visited network")));
        return watches.isEmpty() ? Optional.empty() : Optional.of(encode(watches));
    }

    /** Replaces the watches on a visitor with those from their home that are granted here too. */
    CompletionStage<Optional<Bits>> adopt(Tsi visitor, Optional<Bits> profile) {
        List<StoredWatch> given = profile.map(MigrationProfile.ELEMENT::decode).orElse(List.of()).stream()
                .map(entry -> new StoredWatch(entry.activator(), visitor, entry.activation()))
                .toList();
        Set<Long> wanted = given.stream().map(StoredWatch::id).collect(toSet());
        Set<Tsi> monitors = given.stream().map(StoredWatch::monitor).collect(toSet());
        WatchBatch batch = new WatchBatch(table);
        index.on(visitor).stream()
                .filter(stored -> !wanted.contains(stored.id()))
                .forEach(stored -> batch.end(stored, "watch: ended at home, or the visitor left"));
        offers.sessionsFor(visitor)
                .filter(session -> !monitors.contains(session.access().listener()))
                .forEach(session -> listening.end(session, "watch deactivated"));
        List<StoredWatch> taken = new ArrayList<>();
        for (StoredWatch watch : given) {
            if (wanted.remove(watch.id()) && take(watch, batch, taken.size())) {
                taken.add(watch);
            }
        }
        return writer.commit(batch)
                .thenApply(written -> profile.filter(unused -> written).map(unused -> encode(taken)));
    }

    private boolean take(StoredWatch watch, WatchBatch batch, int takenBefore) {
        Optional<StoredWatch> before = table.get(watch.id());
        Access activators = Access.own(Requester.trusted(watch.activator()), DiscreetListening.LISTEN, watch.target());
        Outcome outcome = Outcome.NOT_AUTHORIZED;
        if (listening.allows(watch.access()) && listening.allows(activators)) {
            outcome = before.isPresent() ? Outcome.DONE : writer.checkRoom(batch, takenBefore);
        }
        if (outcome != Outcome.DONE) {
            listening.note(watch.event(
                    AuditEvent.Kind.REFUSED, "watch from the home network: " + DlResults.words(Set.of(outcome))));
        } else if (!before.filter(table::isInForce).equals(Optional.of(watch))) {
            batch.start(watch, ": from the home network");
        }
        return outcome == Outcome.DONE;
    }

    private static Bits encode(List<StoredWatch> watches) {
        return MigrationProfile.ELEMENT.encode(watches.stream()
                .map(stored -> new MigrationProfile.Entry(stored.activator(), stored.activation()))
                .toList());
    }
}
