package tetra.ss.dl;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;
import static tetra.ss.dl.DlResults.words;
import static tetra.ss.dl.api.DiscreetListening.LISTEN;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.dl.api.Activation;
import tetra.ss.dl.api.ActivationResult;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;

/** Activation, deactivation and interrogation, whichever way they were asked for. Runs on core's thread. */
final class Watches {
    private static final int MAX_ATTEMPTS = 5;
    private static final int PARTIES_PER_TURN = 128;

    /** @param monitor empty for the user who asks */
    record Deactivation(Optional<Tsi> monitor, Set<Traffic> traffic) {}

    /** Who asks, and about whose watches. */
    private record Asker(Requester user, Tsi monitor) {
        Asker(Requester user, Optional<Tsi> other) {
            this(user, other.orElse(user.identity()));
        }

        boolean isMonitor() {
            return monitor.equals(user.identity());
        }
    }

    private final ServiceContext context;
    private final Listening listening;
    private final Slices slices;
    private final WatchTable table;
    private final WatchIndex index;
    private final WatchWriter writer;
    private final Offers offers;

    Watches(
            ServiceContext context,
            Slices slices,
            WatchTable table,
            WatchIndex index,
            WatchWriter writer,
            Offers offers) {
        this.offers = offers;
        this.context = context;
        this.listening = context.listening();
        this.slices = slices;
        this.table = table;
        this.index = index;
        this.writer = writer;
    }

    CompletionStage<List<ActivationResult>> activate(Requester user, List<Tsi> parties, Activation asked) {
        Asker asker = new Asker(user, asked.monitor());
        return change(asker, parties, "activation", (party, batch) -> start(asker, party, asked, batch));
    }

    CompletionStage<List<ActivationResult>> deactivate(Requester user, List<Tsi> parties, Deactivation asked) {
        Asker asker = new Asker(user, asked.monitor());
        return change(asker, parties, "deactivation", (party, batch) -> end(asker, party, asked.traffic(), batch));
    }

    CompletionStage<List<ActivationResult>> interrogate(Requester user, List<Tsi> parties, Optional<Tsi> monitor) {
        return change(new Asker(user, monitor), parties, "interrogation", (party, batch) -> check(user, party));
    }

    /** No slice waits for the disk before the next begins, since a failing store must not keep anyone listening. */
    private CompletionStage<List<ActivationResult>> change(
            Asker asker, List<Tsi> parties, String request, BiFunction<Tsi, WatchBatch, Outcome> step) {
        Map<Tsi, ActivationResult> results = new HashMap<>();
        List<CompletableFuture<?>> commits = new ArrayList<>();
        return slices.serve(new LinkedHashSet<>(parties).iterator(), PARTIES_PER_TURN, some -> {
                    commits.add(changeSlice(asker, some, request, step, 1)
                            .thenAccept(results::putAll)
                            .toCompletableFuture());
                    return completedFuture(true);
                })
                .thenCompose(begun -> CompletableFuture.allOf(commits.toArray(CompletableFuture<?>[]::new)))
                .thenApply(done -> parties.stream()
                        .map(party -> requireNonNull(results.get(party)))
                        .toList());
    }

    /** Works out each party's outcome and changes, and does it again if another change to them came first. */
    private CompletionStage<Map<Tsi, ActivationResult>> changeSlice(
            Asker asker, List<Tsi> parties, String request, BiFunction<Tsi, WatchBatch, Outcome> step, int attempt) {
        Map<Tsi, Outcome> outcomes = new LinkedHashMap<>();
        WatchBatch batch = new WatchBatch(table);
        parties.forEach(party -> outcomes.put(party, step.apply(party, batch)));
        noteRefusals(asker, outcomes, request);
        return writer.commit(batch)
                .thenCompose(written -> !written && attempt < MAX_ATTEMPTS && batch.wasOvertaken()
                        ? changeSlice(asker, parties, request, step, attempt + 1)
                        : completedFuture(parties.stream()
                                .collect(toMap(
                                        party -> party,
                                        party -> result(asker, party, requireNonNull(outcomes.get(party)), written)))));
    }

    private Outcome start(Asker asker, Tsi party, Activation asked, WatchBatch batch) {
        Outcome outcome = check(asker.user(), party);
        if (outcome == Outcome.DONE && !asker.isMonitor()) {
            outcome = checkMonitor(asker, party);
        }
        if (outcome != Outcome.DONE) {
            return outcome;
        }
        Set<Traffic> traffic = new HashSet<>(asked.watch().traffic());
        traffic.removeIf(kind -> !context.directory().subscribes(party, SsType.DL, kind));
        if (traffic.isEmpty()) {
            return Outcome.NOT_SUBSCRIBED;
        }
        Tsi activator = asker.user().identity();
        Optional<StoredWatch> before = table.get(StoredWatch.idOf(activator, asker.monitor(), party));
        outcome = before.isPresent() ? Outcome.DONE : writer.checkRoom(batch, index.countOn(party));
        if (outcome == Outcome.DONE) {
            before.filter(table::isInForce)
                    .ifPresent(old -> traffic.addAll(old.watch().traffic()));
            batch.start(new StoredWatch(activator, party, covering(asked, traffic)), "");
        }
        return outcome;
    }

    private Outcome end(Asker asker, Tsi party, Set<Traffic> ended, WatchBatch batch) {
        Outcome outcome = check(asker.user(), party);
        if (outcome == Outcome.NOT_AUTHORIZED) {
            return outcome;
        }
        // Even with nothing to end: another node may have acknowledged a watch that has not shown here yet.
        batch.relyOn(StoredWatch.idOf(asker.user().identity(), asker.monitor(), party));
        List<StoredWatch> watches = visibleTo(asker, party);
        watches.forEach(stored -> narrow(stored, ended, batch));
        if (watches.size() == index.inForce(asker.monitor(), party).size()
                && (asker.isMonitor() || !watches.isEmpty())) {
            // Now, not when the disk answers: a failing store must not keep anyone listening.
            offers.sessionsFor(party)
                    .filter(session -> session.access().listener().equals(asker.monitor())
                            && context.call(session.call())
                                    .filter(call -> ended.contains(Traffic.of(call.service())))
                                    .isPresent())
                    .forEach(session -> listening.end(session, "watch deactivated"));
        }
        // A watch can be ended even if its target has been deleted since.
        return watches.isEmpty() ? outcome : Outcome.DONE;
    }

    private static void narrow(StoredWatch stored, Set<Traffic> ended, WatchBatch batch) {
        Set<Traffic> before = stored.watch().traffic();
        Set<Traffic> left =
                before.stream().filter(kind -> !ended.contains(kind)).collect(toSet());
        String detail = "watch on " + words(ended) + ": deactivated";
        if (left.isEmpty()) {
            batch.end(stored, detail);
        } else if (!left.equals(before)) {
            batch.narrow(
                    new StoredWatch(stored.activator(), stored.target(), covering(stored.activation(), left)), detail);
        }
    }

    /** Returns the same parameters for other kinds of call. */
    private static Activation covering(Activation activation, Set<Traffic> traffic) {
        Watch watch = activation.watch();
        return new Activation(
                new Watch(traffic, watch.calls(), watch.joining(), watch.delaySeconds()),
                activation.monitor(),
                activation.priority(),
                activation.basicService().filter(only -> traffic.contains(Traffic.of(only))));
    }

    /** A monitor sees all of their watches. Anyone else sees only the one that they set, so no other is given away. */
    private List<StoredWatch> visibleTo(Asker asker, Tsi party) {
        return asker.isMonitor()
                ? index.inForce(asker.monitor(), party)
                : table.get(StoredWatch.idOf(asker.user().identity(), asker.monitor(), party)).stream()
                        .filter(table::isInForce)
                        .toList();
    }

    /** Authority comes before existence, so that a stranger cannot probe for identities. */
    private Outcome check(Requester user, Tsi party) {
        if (!context.permits(user, LISTEN, party)) {
            return Outcome.NOT_AUTHORIZED;
        }
        return isKnown(context.directory(), party) ? Outcome.DONE : Outcome.UNKNOWN_IDENTITY;
    }

    /** A visitor's watches are set at home. */
    static boolean isKnown(Directory directory, Tsi party) {
        return party.mni().equals(directory.network()) && directory.kindOf(party) != Directory.Kind.UNKNOWN;
    }

    /** Another monitor needs a grant of their own. A group cannot answer an INFORM, so it must be a user. */
    private Outcome checkMonitor(Asker asker, Tsi party) {
        if (!listening.allows(new Access(asker.user(), LISTEN, asker.monitor(), party))) {
            return Outcome.NOT_AUTHORIZED;
        }
        Directory.Kind kind = context.directory().kindOf(asker.monitor());
        boolean foreign = !asker.monitor().mni().equals(context.directory().network());
        return kind == Directory.Kind.USER || (foreign && kind == Directory.Kind.UNKNOWN)
                ? Outcome.DONE
                : Outcome.UNKNOWN_IDENTITY;
    }

    private void noteRefusals(Asker asker, Map<Tsi, Outcome> outcomes, String request) {
        Map<Outcome, List<Tsi>> refused = new EnumMap<>(Outcome.class);
        outcomes.forEach((party, outcome) ->
                refused.computeIfAbsent(outcome, unused -> new ArrayList<>()).add(party));
        refused.remove(Outcome.DONE);
        refused.forEach((cause, parties) -> {
            String detail = request + ": " + words(Set.of(cause));
            IdentityRange.covering(parties)
                    .forEach(run -> listening.note(new AuditEvent(
                            AuditEvent.Kind.REFUSED, LISTEN, asker.user().identity(), asker.monitor(), run, detail)));
        });
    }

    private ActivationResult result(Asker asker, Tsi party, Outcome outcome, boolean written) {
        if (outcome != Outcome.DONE || !written) {
            return ActivationResult.of(outcome == Outcome.DONE ? Outcome.NOT_RECORDED : outcome);
        }
        Tsi user = asker.user().identity();
        return visibleTo(asker, party).stream()
                .findFirst()
                .map(stored -> new ActivationResult(
                        outcome,
                        Optional.of(
                                asker.isMonitor()
                                        ? stored.activation().withMonitor(Optional.empty())
                                        : stored.activation()),
                        Optional.of(stored.activator()).filter(other -> !other.equals(user))))
                .orElse(ActivationResult.of(outcome));
    }
}
