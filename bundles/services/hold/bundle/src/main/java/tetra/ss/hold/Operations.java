package tetra.ss.hold;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.hold.api.CallHold;
import tetra.ss.hold.api.Result;
import tetra.ss.hold.api.Result.Failure;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Operation;
import tetra.ss.kit.PartyRules;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Empty;

/** The Java calls, with their commands, routes and file. */
final class Operations {
    /** @param call empty for the user's present call or, in a retrieval, the one held longest */
    record Choice(Optional<Long> call) {}

    record Limit(int limit) {}

    final Operation<Choice, Result> hold;
    final Operation<Choice, Result> retrieve;
    final Operation<Empty, Result> interrogate;
    final Operation<Optional<Integer>, Result> define;

    private final ServiceContext context;

    Operations(Kit kit, HoldControl control, HeldCalls held, Limits limits) {
        context = kit.context();
        Function<Tsi, Result> status = user -> new Result.Status(limits.of(user), held.of(user));
        PartyRules<Empty, Result> own = this.<Empty>rules(status).orOwn(Tsi::equals);
        PartyRules<Optional<Integer>, Result> defining = this.<Optional<Integer>>rules(status)
                .checking((user, limit) ->
                        limit.filter(value -> !Limits.isValid(value)).map(value -> Failure.INVALID_LIMIT))
                .changing(limits::setting);
        hold = kit.operation(Action.OPERATION, HoldResults.INSTANCE, forEach(own, control::hold))
                .route("POST users/{ids}/hold", "Puts a user's call on hold", Choice.class, Result.class)
                .command("invoke IDS [call=CALL]", "puts their call on hold", Operations::choice);
        retrieve = kit.operation(Action.TERMINATION, HoldResults.INSTANCE, forEach(own, control::retrieve))
                .route("POST users/{ids}/retrieve", "Takes a held call up again", Choice.class, Result.class)
                .command("retrieve IDS [call=CALL]", "by default the call held longest", Operations::choice);
        interrogate = kit.operation(Action.INTERROGATION, HoldResults.INSTANCE, own)
                .route("GET users/{ids}", "Reads the limit and the held calls", Empty.class, Result.class)
                .command("interrogate IDS", "", words -> Empty.VALUE);
        define = kit.operation(Action.DEFINITION, HoldResults.INSTANCE, defining)
                .route(
                        "PUT limits/{ids}",
                        "Sets how many calls a user may hold",
                        Limit.class,
                        it -> Optional.of(it.limit()),
                        Result.class)
                .route(
                        "DELETE limits/{ids}",
                        "Returns to the network's limit",
                        Empty.class,
                        it -> Optional.empty(),
                        Result.class)
                .command(
                        "define IDS LIMIT",
                        "how many calls they may hold, 0 to 7",
                        words -> Optional.of((int) whole(words.next(), "LIMIT", 9)))
                .command("remove IDS", "returns to the network's limit", words -> Optional.empty());
        kit.csv(limits.rows(), Action.DEFINITION, defining, own);
    }

    private <Q> PartyRules<Q, Result> rules(Function<Tsi, Result> status) {
        return new PartyRules<Q, Result>(context, HoldResults.INSTANCE, CallHold.MANAGE, status)
                .checking((party, request) -> context.directory().kindOf(party) == Directory.Kind.USER
                        ? Optional.empty()
                        : Optional.of(Failure.NOT_A_USER));
    }

    private static Operation.Body<Choice, Result> forEach(
            PartyRules<Empty, Result> rules, BiFunction<Tsi, Optional<Long>, CompletionStage<Result>> action) {
        return (user, parties, choice) -> {
            List<CompletableFuture<Result>> results = parties.stream()
                    .map(party -> rules.check(user, party, Empty.VALUE)
                            .map(CompletableFuture::completedFuture)
                            .orElseGet(() -> action.apply(party, choice.call()).toCompletableFuture()))
                    .toList();
            return CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new))
                    .thenApply(done ->
                            results.stream().map(CompletableFuture::join).toList());
        };
    }

    private static Choice choice(Words words) {
        Optional<Long> call = words.value("call").map(word -> whole(word, "call", 18));
        if (!words.rest().isEmpty()) {
            throw words.wrongUsage();
        }
        return new Choice(call);
    }

    private static long whole(String word, String name, int maxDigits) {
        if (word.length() > maxDigits || !word.matches("[0-9]+")) {
            throw new IllegalArgumentException(name + " must be a whole number, not " + Printable.excerpt(word));
        }
        return Long.parseLong(word);
    }
}
