package tetra.ss.dl;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;
import static tetra.ss.dl.api.DiscreetListening.LISTEN;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.dl.api.WatchResult;
import tetra.ss.dl.pdu.ProfileElement;

/** Activation, deactivation and interrogation, whichever way they were asked for. Runs on core's thread. */
final class Watches {
    private static final String LIMIT = "dl.watches";
    private static final int MAX_WATCHES = 1_000_000;
    private static final int MAX_ATTEMPTS = 5;

    private final ServiceContext context;
    private final Listening listening;
    private final WatchTable table;
    private final WatchIndex index;
    private final WatchWriter writer;
    /** Watches that are being written, which count against the limit already. */
    private int arriving;

    Watches(ServiceContext context, WatchTable table, WatchIndex index, WatchWriter writer) {
        this.context = context;
        this.listening = context.listening();
        this.table = table;
        this.index = index;
        this.writer = writer;
    }

    CompletionStage<List<WatchResult>> activate(Requester monitor, List<Tsi> parties, Watch asked) {
        return activate(monitor, parties, asked, 1);
    }

    private CompletionStage<List<WatchResult>> activate(
            Requester monitor, List<Tsi> parties, Watch asked, int attempt) {
        int limit = limit(context);
        Map<Tsi, Outcome> outcomes = new LinkedHashMap<>();
        WatchBatch batch = new WatchBatch(table);
        int added = 0;
        for (Tsi party : new LinkedHashSet<>(parties)) {
            Optional<StoredWatch> before = table.get(StoredWatch.idOf(monitor.identity(), party));
            Set<Traffic> traffic = asked.traffic().stream()
                    .filter(kind -> context.directory().subscribes(party, SsType.DL, kind))
                    .collect(Collectors.toCollection(HashSet::new));
            Outcome outcome = check(monitor, party);
            if (outcome == Outcome.DONE && traffic.isEmpty()) {
                outcome = Outcome.NOT_SUBSCRIBED;
            } else if (outcome == Outcome.DONE && before.isEmpty()) {
                outcome = checkRoom(party, limit - added);
            }
            if (outcome == Outcome.DONE) {
                added += before.isEmpty() ? 1 : 0;
                before.filter(table::isInForce)
                        .ifPresent(old -> traffic.addAll(old.watch().traffic()));
                Watch watch = new Watch(traffic, asked.calls(), asked.joining(), asked.delaySeconds());
                batch.start(StoredWatch.of(monitor.identity(), party, watch), "watch on " + words(traffic));
            }
            outcomes.put(party, outcome);
        }
        int counted = added;
        arriving += counted;
        noteRefusals(monitor, outcomes, "activation");
        return writer.commit(batch).thenCompose(written -> {
            arriving -= counted;
            return !written && attempt < MAX_ATTEMPTS && batch.wasOvertaken()
                    ? activate(monitor, parties, asked, attempt + 1)
                    : completedFuture(results(monitor, parties, outcomes, written));
        });
    }

    CompletionStage<List<WatchResult>> deactivate(Requester monitor, List<Tsi> parties, Set<Traffic> traffic) {
        return deactivate(monitor, parties, traffic, 1);
    }

    private CompletionStage<List<WatchResult>> deactivate(
            Requester monitor, List<Tsi> parties, Set<Traffic> traffic, int attempt) {
        Map<Tsi, Outcome> outcomes = new LinkedHashMap<>();
        WatchBatch batch = new WatchBatch(table);
        for (Tsi party : new LinkedHashSet<>(parties)) {
            long id = StoredWatch.idOf(monitor.identity(), party);
            Optional<StoredWatch> own = table.get(id).filter(table::isInForce);
            Outcome outcome = check(monitor, party);
            // A watch can be ended even if its target has been deleted since.
            outcomes.put(party, outcome == Outcome.UNKNOWN_IDENTITY && own.isPresent() ? Outcome.DONE : outcome);
            if (outcome != Outcome.NOT_AUTHORIZED) {
                // Even with nothing to end: another node may have acknowledged a watch that has not shown here yet.
                batch.relyOn(id);
                own.ifPresent(stored -> narrow(batch, stored, traffic));
                // Now, not when the disk answers: a failing store must not keep anyone listening.
                listening.sessionsAbout(party).stream()
                        .filter(session -> session.access().listener().equals(monitor.identity())
                                && context.call(session.call())
                                        .filter(call -> traffic.contains(Traffic.of(call.service())))
                                        .isPresent())
                        .forEach(session -> listening.end(session, "watch deactivated"));
            }
        }
        noteRefusals(monitor, outcomes, "deactivation");
        return writer.commit(batch)
                .thenCompose(written -> !written && attempt < MAX_ATTEMPTS && batch.wasOvertaken()
                        ? deactivate(monitor, parties, traffic, attempt + 1)
                        : completedFuture(results(monitor, parties, outcomes, written)));
    }

    List<WatchResult> interrogate(Requester monitor, List<Tsi> parties) {
        Map<Tsi, Outcome> outcomes = new LinkedHashMap<>();
        parties.forEach(party -> outcomes.put(party, check(monitor, party)));
        noteRefusals(monitor, outcomes, "interrogation");
        return results(monitor, parties, outcomes, true);
    }

    /** Returns the granted watches on a migrating user. With none there is no profile, so it betrays nothing. */
    Optional<Bits> export(Tsi user) {
        Map<Tsi, Watch> byMonitor = new LinkedHashMap<>();
        index.on(user).stream().filter(table::isInForce).forEach(stored -> {
            byMonitor.put(stored.monitor(), stored.watch());
            listening.note(stored.access().event(AuditEvent.Kind.DONE, "watch: sent to the visited network"));
        });
        return byMonitor.isEmpty() ? Optional.empty() : Optional.of(new ProfileElement(byMonitor).encode());
    }

    /** Replaces the watches on a visitor with those from their home whose monitors hold a grant here too. */
    CompletionStage<Optional<Bits>> adopt(Tsi visitor, Optional<Bits> profile) {
        Map<Tsi, Watch> given =
                profile.map(bits -> ProfileElement.decode(bits).byMonitor()).orElse(Map.of());
        WatchBatch batch = new WatchBatch(table);
        for (StoredWatch stored : index.on(visitor)) {
            if (!given.containsKey(stored.monitor())) {
                batch.end(stored, "watch: ended at home, or the visitor left");
                listening.sessionsAbout(visitor).stream()
                        .filter(session -> session.access().listener().equals(stored.monitor()))
                        .forEach(session -> listening.end(session, "watch deactivated"));
            }
        }
        int room = limit(context) - index.size() - arriving;
        Map<Tsi, Watch> taken = new LinkedHashMap<>();
        for (Map.Entry<Tsi, Watch> one : given.entrySet()) {
            StoredWatch stored = StoredWatch.of(one.getKey(), visitor, one.getValue());
            Optional<StoredWatch> before = table.get(stored.id());
            boolean granted = listening.allows(stored.access());
            if (!granted || (before.isEmpty() && (taken.size() >= Offer.MAX_PER_CALL || room-- <= 0))) {
                listening.note(stored.access()
                        .event(
                                AuditEvent.Kind.REFUSED,
                                "watch from the home network: " + (granted ? "not licensed" : "not authorized")));
                continue;
            }
            taken.put(stored.monitor(), stored.watch());
            if (!before.filter(table::isInForce).equals(Optional.of(stored))) {
                batch.start(stored, "watch on " + words(stored.watch().traffic()) + ": from the home network");
            }
        }
        return writer.commit(batch)
                .thenApply(
                        written -> profile.filter(unused -> written).map(unused -> new ProfileElement(taken).encode()));
    }

    private Outcome checkRoom(Tsi party, int limit) {
        if (index.size() + arriving >= limit) {
            return Outcome.NOT_LICENSED;
        }
        // A further monitor could not be told of the party's calls.
        return index.countOn(party) >= Offer.MAX_PER_CALL ? Outcome.ANY_REASON : Outcome.DONE;
    }

    private void narrow(WatchBatch batch, StoredWatch stored, Set<Traffic> ended) {
        Watch before = stored.watch();
        Set<Traffic> left =
                before.traffic().stream().filter(kind -> !ended.contains(kind)).collect(Collectors.toSet());
        if (left.equals(before.traffic())) {
            return;
        }
        String detail = "watch on " + words(ended) + ": deactivated";
        if (left.isEmpty()) {
            batch.end(stored, detail);
        } else {
            Watch narrower = new Watch(left, before.calls(), before.joining(), before.delaySeconds());
            batch.narrow(StoredWatch.of(stored.monitor(), stored.target(), narrower), detail);
        }
    }

    /** Authority comes before existence, so that a stranger cannot probe for identities. */
    private Outcome check(Requester monitor, Tsi party) {
        if (!context.permits(monitor, LISTEN, party)) {
            return Outcome.NOT_AUTHORIZED;
        }
        // A visitor's watches are set at home.
        return !party.mni().equals(context.directory().network())
                        || context.directory().kindOf(party) == Directory.Kind.UNKNOWN
                ? Outcome.UNKNOWN_IDENTITY
                : Outcome.DONE;
    }

    private void noteRefusals(Requester monitor, Map<Tsi, Outcome> outcomes, String request) {
        Map<Outcome, List<Tsi>> refused = new EnumMap<>(Outcome.class);
        outcomes.forEach((party, outcome) ->
                refused.computeIfAbsent(outcome, unused -> new ArrayList<>()).add(party));
        refused.remove(Outcome.DONE);
        refused.forEach((cause, parties) -> listening.note(
                AuditEvent.Kind.REFUSED, LISTEN, monitor.identity(), parties, request + ": " + words(Set.of(cause))));
    }

    private List<WatchResult> results(
            Requester monitor, List<Tsi> parties, Map<Tsi, Outcome> outcomes, boolean written) {
        List<WatchResult> results = new ArrayList<>();
        for (Tsi party : parties) {
            Outcome outcome = requireNonNull(outcomes.get(party));
            results.add(
                    outcome == Outcome.DONE && written
                            ? new WatchResult(
                                    outcome,
                                    table.find(monitor.identity(), party).map(StoredWatch::watch))
                            : WatchResult.failed(outcome == Outcome.DONE ? Outcome.NOT_RECORDED : outcome));
        }
        return List.copyOf(results);
    }

    static int limit(ServiceContext context) {
        return Math.min(context.entitlements().limit(LIMIT).orElse(MAX_WATCHES), MAX_WATCHES);
    }

    static String words(Set<? extends Enum<?>> constants) {
        return constants.stream()
                .sorted()
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                .collect(joining(" and "));
    }
}
