package tetra.ss.tpi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.tpi.pdu.TpiLayouts.INTERROGATE_BY_NAME;
import static tetra.ss.tpi.pdu.TpiLayouts.INTERROGATE_BY_NAME_ACK;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.remote.Route;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.kit.Kit;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** Interrogation by name (5.4.7). */
final class NameSearch {
    private static final int MAX_BEARERS = 100;

    private final ServiceContext context;
    private final Profiles profiles;
    private final PartyRules<Empty, Result> reading;

    NameSearch(Kit kit, Profiles profiles, PartyRules<Empty, Result> reading) {
        context = kit.context();
        this.profiles = profiles;
        this.reading = reading;
        kit.accept(INTERROGATE_BY_NAME, Action.INTERROGATION)
                .serving(this::serve)
                .refusing(this::refuse);
        kit.command("find \"NAME\"", "who bears it", this::command);
        kit.route(Route.listing(
                        "GET profiles",
                        "Finds who bears a name",
                        Management.Name.class,
                        Result.class,
                        (user, it) -> call(user, it.name()))
                .failingIf(TpiResults.INSTANCE::isFailure));
    }

    CompletionStage<List<Result>> call(Requester user, MnemonicName name) {
        List<MnemonicName> names = List.of(name);
        return context.perform(
                user, Action.INTERROGATION, () -> find(user, names).thenApply(found -> found.get(0)));
    }

    private String command(Words words) {
        Shell shell = words.shell();
        MnemonicName name = MnemonicName.of(words.next());
        List<Result> found = shell.await(call(words.user(), name));
        if (found.get(0) instanceof Result.Failure failure) {
            throw new IllegalArgumentException(name + ": " + shell.words(failure));
        }
        List<Tsi> bearers =
                found.stream().map(bearer -> ((Result.Profile) bearer).party()).toList();
        return shell.report(bearers, found, bearer -> false, bearer -> TpiResults.INSTANCE.describe(shell, bearer));
    }

    private CompletionStage<List<SsPdu>> serve(Requester sender, Repeated<MnemonicName> names) {
        if (names.isRange() || names.elements().isEmpty()) {
            throw new RefusedException(
                    names.isRange() ? Refusal.RANGE_NOT_SUPPORTED : Refusal.INVALID, "table 17 takes a list of names");
        }
        // The ACK has room for one address for each name.
        return find(sender, names.elements())
                .thenApply(found -> answer(
                        sender,
                        names.elements(),
                        found.stream().map(all -> all.get(0)).toList()));
    }

    /** The ACK must list at least one name. */
    private List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        List<MnemonicName> read = Elements.salvage(INTERROGATE_BY_NAME.body(pdu), Elements.MNEMONIC_NAME);
        List<MnemonicName> names = read.isEmpty() ? List.of(MnemonicName.NONE) : read;
        return answer(sender, names, Collections.nCopies(names.size(), TpiResults.INSTANCE.refusal(reason)));
    }

    private List<SsPdu> answer(Requester sender, List<MnemonicName> names, List<Result> results) {
        return Management.ack(
                        INTERROGATE_BY_NAME_ACK,
                        bearer -> context.directory().addressFor(sender.identity(), bearer.party()))
                .answering(context, names, results);
    }

    /** Returns, for each name, its bearers or one failure. */
    private CompletionStage<List<List<Result>>> find(Requester user, List<MnemonicName> names) {
        Set<String> wanted =
                names.stream().flatMap(name -> name.text().stream()).collect(Collectors.toSet());
        // Anyone else is told only of their own name, and cannot learn which others exist.
        boolean manager = context.permitsAny(user, TalkingPartyIdentification.MANAGE);
        Result nobody = manager ? Result.Failure.UNKNOWN_NAME : Result.Failure.NOT_AUTHORIZED;
        CompletionStage<Map<String, List<Tsi>>> found = manager
                ? context.inBackground(() -> bearers(profiles.named(), wanted))
                : completedFuture(bearers(Stream.of(user.identity()), wanted));
        return found.thenApply(bearers -> names.stream()
                .map(name -> visible(user, name, bearers))
                .map(results -> results.isEmpty() ? List.of(nobody) : results)
                .toList());
    }

    private Map<String, List<Tsi>> bearers(Stream<Tsi> candidates, Set<String> wanted) {
        Function<Tsi, String> nameOf = user -> profiles.name(user).text().orElse("");
        return candidates
                .filter(user -> wanted.contains(nameOf.apply(user)))
                .sorted()
                .collect(Collectors.groupingBy(nameOf));
    }

    private List<Result> visible(Requester user, MnemonicName name, Map<String, List<Tsi>> bearers) {
        if (name.isEmpty() || name.flaw().isPresent()) {
            return TpiResults.flawOf(name).stream().toList();
        }
        return bearers.getOrDefault(name.text().orElseThrow(), List.of()).stream()
                .filter(bearer -> reading.check(user, bearer, Empty.VALUE).isEmpty())
                .limit(MAX_BEARERS)
                .<Result>map(profiles::of)
                .toList();
    }
}
