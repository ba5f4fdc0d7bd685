package tetra.ss.tpi;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.tpi.pdu.TpiLayouts.INTERROGATE_BY_NAME;
import static tetra.ss.tpi.pdu.TpiLayouts.INTERROGATE_BY_NAME_ACK;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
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
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;
import tetra.ss.tpi.pdu.Verdict;

/** Interrogation by name (5.4.7). */
final class NameSearch {
    private static final int MAX_BEARERS = 100;

    private final ServiceContext context;
    private final Profiles profiles;
    private final Management management;

    NameSearch(Kit kit, Profiles profiles, Management management) {
        context = kit.context();
        this.profiles = profiles;
        this.management = management;
        kit.accept(INTERROGATE_BY_NAME, Action.INTERROGATION)
                .serving(this::serve)
                .refusing(this::refuse);
        kit.command("find \"NAME\"", "who has it, or a name that contains it, in any case", this::command);
        kit.route(Route.listing(
                        "GET profiles",
                        "Finds who has a name",
                        Management.Name.class,
                        Result.class,
                        (user, it) -> call(user, it.name()))
                .failingIf(management::isFailure));
        kit.route(Route.listing(
                "GET names",
                "Finds users by part of their name, in any case",
                Management.Name.class,
                Tsi.class,
                (user, it) -> completedFuture(containing(user, it.name()))));
    }

    CompletionStage<List<Result>> call(Requester user, MnemonicName name) {
        List<MnemonicName> names = List.of(name);
        return context.perform(
                user, Action.INTERROGATION, () -> find(user, names).thenApply(found -> found.get(0)));
    }

    /** Unlike the PDU, it takes part of a name, in any case. */
    private List<Tsi> containing(Requester asker, MnemonicName part) {
        String wanted = folded(part);
        Stream<Tsi> matches = profiles.names
                .parties()
                .filter(user -> folded(profiles.name(user)).contains(wanted));
        return management.reading.visibleTo(asker, matches, Empty.VALUE).toList();
    }

    private String command(Words words) {
        Shell shell = words.shell();
        MnemonicName part = MnemonicName.of(words.next());
        List<Tsi> bearers = containing(words.user(), part);
        if (bearers.isEmpty()) {
            throw new IllegalArgumentException(part + ": " + shell.words(Result.Failure.UNKNOWN_NAME));
        }
        List<Tsi> shown = bearers.stream().limit(MAX_BEARERS).toList();
        return shell.report(shown, shown, user -> false, user -> management.describe(shell, profiles.of(user)))
                + (bearers.size() > MAX_BEARERS ? "\nand " + (bearers.size() - MAX_BEARERS) + " more" : "");
    }

    /** Upper case, since that makes the sharp s equal to SS. */
    private static String folded(MnemonicName name) {
        return name.text().orElse("").toUpperCase(Locale.ROOT);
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
        return answer(sender, names, Collections.nCopies(names.size(), management.failure(reason.cause())));
    }

    private List<SsPdu> answer(Requester sender, List<MnemonicName> names, List<Result> results) {
        Function<Result.Profile, Address> bearer =
                found -> context.directory().addressFor(sender.identity(), found.party());
        List<Verdict> verdicts = results.stream().map(Verdict::of).toList();
        return context.answer(
                names, verdicts, Management.ack(INTERROGATE_BY_NAME_ACK, bearer).writer(results));
    }

    /** Returns, for each name, its bearers or one failure. */
    private CompletionStage<List<List<Result>>> find(Requester user, List<MnemonicName> names) {
        Set<String> wanted =
                names.stream().flatMap(name -> name.text().stream()).collect(Collectors.toSet());
        // Anyone else is told only of their own name, and cannot learn which others exist.
        boolean manager = context.permitsAny(user, TalkingPartyIdentification.MANAGE);
        Result nobody = manager ? Result.Failure.UNKNOWN_NAME : Result.Failure.NOT_AUTHORIZED;
        CompletionStage<Map<String, List<Tsi>>> found = manager
                ? context.inBackground(() -> bearers(profiles.names.parties(), wanted))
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
            return Management.flawOf(name).stream().toList();
        }
        return bearers.getOrDefault(name.text().orElseThrow(), List.of()).stream()
                .filter(bearer ->
                        management.reading.check(user, bearer, Empty.VALUE).isEmpty())
                .limit(MAX_BEARERS)
                .<Result>map(profiles::of)
                .toList();
    }
}
