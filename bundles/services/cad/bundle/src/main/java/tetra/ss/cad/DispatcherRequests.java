package tetra.ss.cad;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.remote.Route;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.cad.api.CallAuthorization.Outcome;
import tetra.ss.cad.api.InterceptedCall;
import tetra.ss.cad.pdu.CadLayouts;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.Printable;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Words;
import tetra.ss.kit.pdu.Empty;

/** A dispatcher's Java calls, commands, routes and PDUs. Commands and PDUs name a call by its identifier on the air. */
final class DispatcherRequests {
    record OnCall(long call) {}

    /** @param to empty for the party that the call was for */
    record Transfer(long call, Optional<Tsi> to) {}

    private interface Deed extends BiFunction<Requester, Long, CompletionStage<Outcome>> {}

    private final Kit kit;
    private final ServiceContext context;
    private final Decisions decisions;

    DispatcherRequests(Kit kit, Decisions decisions) {
        this.kit = kit;
        this.decisions = decisions;
        context = kit.context();
        kit.route(Route.listing(
                "GET calls",
                "Lists the calls that wait for you",
                Empty.class,
                InterceptedCall.class,
                (user, nothing) -> calls(user)));
        kit.command("calls", "the calls that wait for you", this::list);
        declare("accept", "Lets a call go on", (user, call) -> accept(user, call, Optional.empty()));
        declare("reject", "Ends a call", this::reject);
        declare("take", "Diverts a call to your own radio", this::take);
        kit.route(Route.of(
                        "POST calls/{call}/transfer",
                        "Passes a call on",
                        Transfer.class,
                        Outcome.class,
                        (user, asked) -> accept(user, asked.call(), asked.to()))
                .failingIf(outcome -> outcome != Outcome.DONE));
        kit.command("transfer CALL [TO]", "to the party that it was for, by default", words -> {
            String number = words.next();
            List<Tsi> to = words.rest().stream().map(words.shell()::identity).toList();
            if (to.size() > 1) {
                throw words.wrongUsage();
            }
            return run(
                    words,
                    number,
                    (user, call) -> accept(user, call, to.stream().findFirst()));
        });
        kit.accept(CadLayouts.ACCEPT, Action.OPERATION)
                .serving((sender, call) ->
                        serve(sender, call, (user, id) -> decisions.accept(user, id, Optional.empty())));
        kit.accept(CadLayouts.DIVERT, Action.OPERATION).serving((sender, call) -> serve(sender, call, decisions::take));
        kit.accept(CadLayouts.REJECT, Action.TERMINATION)
                .serving((sender, pdu) -> serve(sender, pdu.call(), decisions::reject));
    }

    CompletionStage<List<InterceptedCall>> calls(Requester user) {
        return context.perform(user, Action.INTERROGATION, () -> completedFuture(decisions.openTo(user)));
    }

    CompletionStage<Outcome> accept(Requester user, long call, Optional<Tsi> other) {
        return context.perform(user, Action.OPERATION, () -> decisions.accept(user, call, other));
    }

    CompletionStage<Outcome> reject(Requester user, long call) {
        return context.perform(user, Action.TERMINATION, () -> decisions.reject(user, call));
    }

    CompletionStage<Outcome> take(Requester user, long call) {
        return context.perform(user, Action.OPERATION, () -> decisions.take(user, call));
    }

    private void declare(String name, String summary, Deed deed) {
        kit.route(Route.of(
                        "POST calls/{call}/" + name,
                        summary,
                        OnCall.class,
                        Outcome.class,
                        (user, asked) -> deed.apply(user, asked.call()))
                .failingIf(outcome -> outcome != Outcome.DONE));
        kit.command(name + " CALL", summary.toLowerCase(Locale.ROOT), words -> run(words, words.next(), deed));
    }

    /** These PDUs have no ACK. CANCEL says that no such call waits. */
    private CompletionStage<List<SsPdu>> serve(Requester sender, int identifier, Deed deed) {
        return byIdentifier(sender, decisions.openTo(sender), identifier, deed)
                .thenApply(outcome ->
                        outcome == Outcome.NO_SUCH_CALL ? List.of(CadLayouts.CANCEL.encode(identifier)) : List.of());
    }

    private String run(Words words, String number, Deed deed) {
        if (!number.matches("[0-9]{1,9}")) {
            throw new IllegalArgumentException(Printable.excerpt(number) + " is not a call's number; see cad:calls");
        }
        Shell shell = words.shell();
        Outcome outcome = shell.await(
                byIdentifier(words.user(), shell.await(calls(words.user())), Integer.parseInt(number), deed));
        String line = "call " + number + ": " + shell.words(outcome);
        if (outcome != Outcome.DONE) {
            throw new IllegalArgumentException(line);
        }
        return line;
    }

    /** A switch may use one identifier on several sites. The wrong call must not be decided then. */
    private static CompletionStage<Outcome> byIdentifier(
            Requester user, List<InterceptedCall> open, int identifier, Deed deed) {
        List<InterceptedCall> found =
                open.stream().filter(each -> each.identifier() == identifier).toList();
        return found.size() == 1
                ? deed.apply(user, found.get(0).call())
                : completedFuture(found.isEmpty() ? Outcome.NO_SUCH_CALL : Outcome.NOT_POSSIBLE);
    }

    private String list(Words words) {
        Shell shell = words.shell();
        List<InterceptedCall> open = shell.await(calls(words.user()));
        return open.isEmpty()
                ? "no call waits"
                : open.stream().map(each -> describe(shell, each)).collect(Collectors.joining("\n"));
    }

    private static String describe(Shell shell, InterceptedCall call) {
        return "call " + call.identifier() + ": " + shell.show(call.caller())
                + call.callerNumber().map(digits -> " number " + digits).orElse("")
                + " to " + shell.show(call.called())
                + call.calledNumber().map(digits -> " number " + digits).orElse("")
                + (call.area() == 0 ? "" : " in area " + call.area())
                + ", " + shell.words(call.traffic()) + ", " + shell.words(call.state())
                + " (" + shell.words(call.direction()) + ", by " + shell.words(call.reason()) + ")";
    }
}
