package tetra.ss.tpi;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.Result.Failure;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** Activation, definition and interrogation (5.4.7), whichever way they were asked for. Runs on core's thread. */
final class Management {
    private static final int MOST_BEARERS = 100;

    private final ServiceContext context;
    private final Directory directory;
    private final Profiles profiles;

    Management(ServiceContext context, Profiles profiles) {
        this.context = context;
        this.directory = context.directory();
        this.profiles = profiles;
    }

    CompletionStage<List<Result>> activate(Requester user, List<Tsi> parties, ActivationRequest request) {
        List<Change> changes = new ArrayList<>();
        List<Optional<Failure>> failures = new ArrayList<>();
        for (Tsi party : parties) {
            Optional<Failure> failure = checkActivation(user, party, request);
            if (failure.isEmpty()) {
                subscribed(party)
                        .forEach(traffic -> request.of(traffic)
                                .ifPresent(wanted -> changes.add(profiles.activating(party, traffic, wanted))));
            }
            failures.add(failure);
        }
        return context.commit(changes).thenApply(done -> changed(parties, failures));
    }

    /** @param names one for each user, or one for all */
    CompletionStage<List<Result>> define(Requester user, List<Tsi> users, List<MnemonicName> names) {
        if (names.size() != 1 && names.size() != users.size()) {
            throw new RefusedException(Refusal.INVALID, names.size() + " names for " + users.size() + " users");
        }
        List<Change> changes = new ArrayList<>();
        List<Optional<Failure>> failures = new ArrayList<>();
        for (Tsi named : users) {
            MnemonicName name = names.get(names.size() == 1 ? 0 : failures.size());
            Optional<Failure> failure = checkDefinition(user, named, name);
            if (failure.isEmpty()) {
                changes.add(profiles.naming(named, name));
            }
            failures.add(failure);
        }
        return context.commit(changes).thenApply(done -> changed(users, failures));
    }

    List<Result> interrogate(Requester user, List<Tsi> parties) {
        List<Result> results = new ArrayList<>();
        for (Tsi party : parties) {
            Failure failure = checkInterrogation(user, party).orElse(null);
            results.add(failure == null ? profiles.of(party) : failure);
        }
        return List.copyOf(results);
    }

    /** Returns, in order, the parties that a user may ask about. Unlike the rest, it runs off core's thread, and waits. */
    List<Tsi> visibleAmong(Requester user, Stream<Tsi> parties) {
        List<Tsi> visible = new ArrayList<>();
        context.bulk(user, Action.INTERROGATION)
                .forEach(parties.sorted().distinct().toList(), party -> {
                    if (checkInterrogation(user, party).isEmpty()) {
                        visible.add(party);
                    }
                });
        return visible;
    }

    Optional<Failure> checkActivation(Requester user, Tsi party, ActivationRequest request) {
        return check(user, party, false).or(() -> checkSubscription(subscribed(party), request));
    }

    Optional<Failure> checkDefinition(Requester user, Tsi named, MnemonicName name) {
        return check(user, named, false)
                // Table 27 note 2 counts a group's identity here as invalid contents.
                .or(() -> directory.kindOf(named) == Directory.Kind.GROUP
                        ? Optional.of(Failure.INVALID_CONTENTS)
                        : flawOf(name));
    }

    /** Returns, for each name, its bearers or one failure. */
    CompletionStage<List<List<Result>>> interrogateByName(Requester user, List<MnemonicName> names) {
        Set<String> wanted =
                names.stream().flatMap(name -> name.text().stream()).collect(Collectors.toSet());
        // Anyone else is told only of their own name, and cannot learn which others exist.
        boolean manager = context.permitsAny(user, TalkingPartyIdentification.MANAGE);
        CompletionStage<Map<String, List<Tsi>>> found = manager
                ? context.inBackground(() -> bearers(profiles.named(), wanted))
                : completedFuture(bearers(Stream.of(user.identity()), wanted));
        Failure otherwise = manager ? Failure.UNKNOWN_NAME : Failure.NOT_AUTHORIZED;
        return found.thenApply(bearers -> names.stream()
                .map(name -> visibleBearers(user, name, bearers, otherwise))
                .toList());
    }

    private Map<String, List<Tsi>> bearers(Stream<Tsi> candidates, Set<String> wanted) {
        Map<String, List<Tsi>> bearers = new HashMap<>();
        candidates.forEach(candidate -> profiles.name(candidate)
                .text()
                .filter(wanted::contains)
                .ifPresent(text -> bearers.computeIfAbsent(text, unused -> new ArrayList<>())
                        .add(candidate)));
        bearers.values().forEach(Collections::sort);
        return bearers;
    }

    private List<Result> visibleBearers(
            Requester user, MnemonicName name, Map<String, List<Tsi>> bearers, Failure otherwise) {
        Optional<Failure> flaw = name.isEmpty() ? Optional.of(otherwise) : flawOf(name);
        if (flaw.isPresent()) {
            return List.of(flaw.get());
        }
        List<Result> visible = bearers.getOrDefault(name.text().orElseThrow(), List.of()).stream()
                .filter(bearer ->
                        check(user, bearer, bearer.equals(user.identity())).isEmpty())
                .limit(MOST_BEARERS)
                .<Result>map(profiles::of)
                .toList();
        return visible.isEmpty() ? List.of(otherwise) : visible;
    }

    private Optional<Failure> checkInterrogation(Requester user, Tsi party) {
        Tsi self = user.identity();
        return check(user, party, party.equals(self) || directory.isMember(self, party));
    }

    private List<Traffic> subscribed(Tsi party) {
        return Stream.of(Traffic.values())
                .filter(traffic -> directory.subscribes(party, SsType.TPI, traffic))
                .toList();
    }

    /** Authority comes before existence, so that a stranger cannot probe for identities. */
    private Optional<Failure> check(Requester user, Tsi party, boolean ownAffair) {
        if (!party.mni().equals(directory.network())) {
            return Optional.of(Failure.UNKNOWN_IDENTITY);
        }
        if (!ownAffair && !context.permits(user, TalkingPartyIdentification.MANAGE, party)) {
            return Optional.of(Failure.NOT_AUTHORIZED);
        }
        return directory.kindOf(party) == Directory.Kind.UNKNOWN
                ? Optional.of(Failure.UNKNOWN_IDENTITY)
                : Optional.empty();
    }

    /** Fails only where nothing that was asked for can be set; otherwise the state shows what was (table 26). */
    private static Optional<Failure> checkSubscription(List<Traffic> subscribed, ActivationRequest request) {
        boolean asksNothing = request.speech().isEmpty() && request.data().isEmpty();
        return subscribed.stream()
                        .anyMatch(traffic -> asksNothing || request.of(traffic).isPresent())
                ? Optional.empty()
                : Optional.of(Failure.NOT_SUBSCRIBED);
    }

    private static Optional<Failure> flawOf(MnemonicName name) {
        return name.flaw().map(flaw -> switch (flaw) {
            case UNSUPPORTED_SCHEME -> Failure.SCHEME_NOT_SUPPORTED;
            case TOO_LONG -> Failure.NAME_TOO_LONG;
            case MALFORMED -> Failure.INVALID_CONTENTS;
        });
    }

    private List<Result> changed(List<Tsi> parties, List<Optional<Failure>> failures) {
        IntStream.range(0, parties.size())
                .filter(at -> failures.get(at).isEmpty())
                .forEach(at -> context.profileChanged(parties.get(at)));
        return results(parties, failures);
    }

    private List<Result> results(List<Tsi> parties, List<Optional<Failure>> failures) {
        return IntStream.range(0, parties.size())
                .mapToObj(at -> failures.get(at).map(Result.class::cast).orElseGet(() -> profiles.of(parties.get(at))))
                .toList();
    }
}
