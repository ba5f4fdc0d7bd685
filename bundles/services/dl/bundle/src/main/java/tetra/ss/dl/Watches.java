package tetra.ss.dl;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;
import static tetra.ss.dl.api.DiscreetListening.LISTEN;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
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
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.ChangedRows;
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
    private static final int MOST_WATCHES = 1_000_000;

    private static final int MOST_ATTEMPTS = 5;

    /** The changes of one request, which reach the disk together with their records, unless another node's came first. */
    private final class Batch {
        private final List<AuditEvent> events = new ArrayList<>();
        private final List<Change> changes = new ArrayList<>();
        private final List<StoredWatch> touched = new ArrayList<>();
        private final Map<Long, Optional<StoredWatch>> seen = new HashMap<>();

        void relyOn(long id, Tsi monitor, Tsi target) {
            if (seen.putIfAbsent(id, index.at(id)) == null) {
                changes.add(index.expecting(id, monitor, target));
            }
        }

        void add(StoredWatch watch, Change change, AuditEvent.Kind kind, String detail) {
            relyOn(watch.id(), watch.monitor(), watch.target());
            events.add(watch.access().event(kind, detail));
            changes.add(change);
            touched.add(watch);
        }

        CompletionStage<Boolean> commit() {
            if (changes.isEmpty()) {
                return completedFuture(true);
            }
            return listening.commit(events, changes).thenApply(written -> {
                index.changed(seen.keySet().stream().mapToLong(Long::longValue));
                if (written) {
                    touched.stream().map(StoredWatch::target).distinct().forEach(context::profileChanged);
                    review(touched.stream());
                }
                return written;
            });
        }

        /** Tells, after a failure, whether a watch was not as the request saw it. */
        boolean wasOvertaken() {
            return seen.entrySet().stream().anyMatch(row -> !row.getValue().equals(index.at(row.getKey())));
        }
    }

    private final ServiceContext context;
    private final Listening listening;
    private final WatchIndex index;
    private final WatchedCalls calls;
    private final GrantSweep sweep;
    /** Watches whose removal is being written, so that it is not recorded twice. */
    private final Set<Long> leaving = new HashSet<>();
    /** Watches that are being written, which count against the limit already. */
    private int arriving;

    Watches(ServiceContext context, WatchIndex index, WatchedCalls calls) {
        this.context = context;
        this.listening = context.listening();
        this.index = index;
        this.calls = calls;
        sweep = new GrantSweep(context, this::dropUngranted);
    }

    /** Derives everything anew, since changes may have passed this instance by. */
    void takeCharge() {
        index.forget();
        sweep.check(index.all());
        calls.reviewAll();
    }

    /** Returns false if the timer is another's. */
    boolean expire(long timer) {
        return sweep.expire(timer);
    }

    /** Follows another node's changes, or a restore. */
    void follow(ChangedRows changed) {
        index.changed(changed.keys(WatchIndex.TABLE));
        review(changed.keys(WatchIndex.TABLE).mapToObj(index::at).flatMap(Optional::stream));
    }

    CompletionStage<List<WatchResult>> activate(Requester monitor, List<Tsi> parties, Watch asked) {
        return activate(monitor, parties, asked, 1);
    }

    private CompletionStage<List<WatchResult>> activate(
            Requester monitor, List<Tsi> parties, Watch asked, int attempt) {
        int limit = limit(context);
        Map<Tsi, Outcome> outcomes = new LinkedHashMap<>();
        Batch batch = new Batch();
        int added = 0;
        for (Tsi party : new LinkedHashSet<>(parties)) {
            Optional<StoredWatch> before = index.find(monitor.identity(), party);
            Set<Traffic> traffic = asked.traffic().stream()
                    .filter(kind -> context.directory().subscribes(party, SsType.DL, kind))
                    .collect(Collectors.toCollection(HashSet::new));
            Outcome outcome = check(monitor, party);
            if (outcome == Outcome.DONE && traffic.isEmpty()) {
                outcome = Outcome.NOT_SUBSCRIBED;
            } else if (outcome == Outcome.DONE && before.isEmpty() && index.size() + arriving + added >= limit) {
                outcome = Outcome.NOT_LICENSED;
            } else if (outcome == Outcome.DONE) {
                added += before.isEmpty() ? 1 : 0;
                before.ifPresent(old -> traffic.addAll(old.watch().traffic()));
                Watch watch = new Watch(traffic, asked.calls(), asked.joining(), asked.delaySeconds());
                StoredWatch stored =
                        new StoredWatch(index.idFor(monitor.identity(), party), monitor.identity(), party, watch);
                batch.add(stored, index.putting(stored), AuditEvent.Kind.STARTED, "watch on " + words(traffic));
            }
            outcomes.put(party, outcome);
        }
        int counted = added;
        arriving += counted;
        noteRefusals(monitor, outcomes, "activation");
        return batch.commit().thenCompose(written -> {
            arriving -= counted;
            return !written && attempt < MOST_ATTEMPTS && batch.wasOvertaken()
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
        Batch batch = new Batch();
        for (Tsi party : new LinkedHashSet<>(parties)) {
            List<StoredWatch> own = index.on(party).stream()
                    .filter(stored -> stored.monitor().equals(monitor.identity()))
                    .toList();
            Outcome outcome = check(monitor, party);
            // A watch can be ended even if its target has been deleted since.
            outcomes.put(party, outcome == Outcome.UNKNOWN_IDENTITY && !own.isEmpty() ? Outcome.DONE : outcome);
            if (outcome != Outcome.NOT_AUTHORIZED) {
                // Even with nothing to end: another node may have acknowledged a watch that has not shown here yet.
                batch.relyOn(index.idFor(monitor.identity(), party), monitor.identity(), party);
                own.forEach(stored -> narrow(batch, stored, traffic));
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
        return batch.commit()
                .thenCompose(written -> !written && attempt < MOST_ATTEMPTS && batch.wasOvertaken()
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
        index.on(user).stream().filter(stored -> !isUngranted(stored)).forEach(stored -> {
            byMonitor.put(stored.monitor(), stored.watch());
            listening.note(stored.access().event(AuditEvent.Kind.DONE, "watch: sent to the visited network"));
        });
        return byMonitor.isEmpty() ? Optional.empty() : Optional.of(new ProfileElement(byMonitor).encode());
    }

    /** Replaces the watches on a visitor with those from their home whose monitors hold a grant here too. */
    CompletionStage<Optional<Bits>> adopt(Tsi visitor, Optional<Bits> profile) {
        Map<Tsi, Watch> given =
                profile.map(bits -> ProfileElement.decode(bits).byMonitor()).orElse(Map.of());
        Batch batch = new Batch();
        for (StoredWatch stored : index.on(visitor)) {
            if (!given.containsKey(stored.monitor())) {
                batch.add(
                        stored,
                        index.removing(stored),
                        AuditEvent.Kind.ENDED,
                        "watch: ended at home, or the visitor left");
                listening.sessionsAbout(visitor).stream()
                        .filter(session -> session.access().listener().equals(stored.monitor()))
                        .forEach(session -> listening.end(session, "watch deactivated"));
            }
        }
        int room = limit(context) - index.size() - arriving;
        Map<Tsi, Watch> taken = new LinkedHashMap<>();
        for (Map.Entry<Tsi, Watch> one : given.entrySet()) {
            Optional<StoredWatch> before = index.find(one.getKey(), visitor);
            StoredWatch stored =
                    new StoredWatch(index.idFor(one.getKey(), visitor), one.getKey(), visitor, one.getValue());
            if (isUngranted(stored) || (before.isEmpty() && room-- <= 0)) {
                listening.note(stored.access()
                        .event(
                                AuditEvent.Kind.REFUSED,
                                "watch from the home network: "
                                        + (isUngranted(stored) ? "not authorized" : "not licensed")));
                continue;
            }
            taken.put(stored.monitor(), stored.watch());
            if (!before.equals(Optional.of(stored))) {
                batch.add(
                        stored,
                        index.putting(stored),
                        AuditEvent.Kind.STARTED,
                        "watch on " + words(stored.watch().traffic()) + ": from the home network");
            }
        }
        return batch.commit()
                .thenApply(
                        written -> profile.filter(unused -> written).map(unused -> new ProfileElement(taken).encode()));
    }

    /** Ends the watches that have lost their grant. Each use checks the grant too, so they are inert meanwhile. */
    void dropUngranted() {
        Batch batch = new Batch();
        index.where(stored -> isUngranted(stored) && leaving.add(stored.id()))
                .forEach(stored ->
                        batch.add(stored, index.removing(stored), AuditEvent.Kind.ENDED, "watch: grant withdrawn"));
        batch.commit().thenAccept(written -> {
            batch.touched.forEach(stored -> leaving.remove(stored.id()));
            // Every node does this at once, and one of them records it.
            if (!written && batch.wasOvertaken()) {
                dropUngranted();
            } else if (!written) {
                sweep.dropFailed();
            } else {
                sweep.dropSucceeded();
            }
        });
        calls.reviewAll();
    }

    /** A grant may have gone while the watches were on their way. */
    private void review(Stream<StoredWatch> changed) {
        if (changed.anyMatch(watch -> isUngranted(watch) && !leaving.contains(watch.id()))) {
            dropUngranted();
        } else {
            calls.reviewAll();
        }
    }

    private boolean isUngranted(StoredWatch stored) {
        return !listening.allows(stored.access());
    }

    private void narrow(Batch batch, StoredWatch stored, Set<Traffic> ended) {
        Watch before = stored.watch();
        Set<Traffic> left =
                before.traffic().stream().filter(kind -> !ended.contains(kind)).collect(Collectors.toSet());
        if (left.equals(before.traffic())) {
            return;
        }
        Change change = left.isEmpty()
                ? index.removing(stored)
                : index.putting(new StoredWatch(
                        stored.id(),
                        stored.monitor(),
                        stored.target(),
                        new Watch(left, before.calls(), before.joining(), before.delaySeconds())));
        batch.add(stored, change, AuditEvent.Kind.ENDED, "watch on " + words(ended) + ": deactivated");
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
                                    index.find(monitor.identity(), party).map(StoredWatch::watch))
                            : WatchResult.failed(outcome == Outcome.DONE ? Outcome.NOT_RECORDED : outcome));
        }
        return List.copyOf(results);
    }

    static int limit(ServiceContext context) {
        return Math.min(context.entitlements().limit(LIMIT).orElse(MOST_WATCHES), MOST_WATCHES);
    }

    static String words(Set<? extends Enum<?>> constants) {
        return constants.stream()
                .sorted()
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                .collect(joining(" and "));
    }
}
