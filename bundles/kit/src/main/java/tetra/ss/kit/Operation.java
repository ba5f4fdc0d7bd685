package tetra.ss.kit;

import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.remote.Route;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Selection;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.pdu.Pdu;

/**
 * Something that a user asks for about a list or range of parties, with a result for each. A PDU, a Java call, a
 * command and a route all reach the same body, on core's thread and after core's checks.
 *
 * @param <Q> what is asked for
 * @param <R> the result for one party
 */
public final class Operation<Q, R> {
    /** The work. It must check the user's grants, as {@link PartyRules} does. */
    @FunctionalInterface
    public interface Body<Q, R> {
        /** Returns one result for each party, in order. */
        CompletionStage<List<R>> run(Requester user, List<Tsi> parties, Q request);
    }

    private final Kit kit;
    private final ServiceContext context;
    private final Action action;
    private final Results<R> results;
    private final Body<Q, R> body;

    Operation(Kit kit, Action action, Results<R> results, Body<Q, R> body) {
        this.kit = kit;
        context = kit.context();
        this.action = action;
        this.results = results;
        this.body = body;
    }

    /** The Java call, from any thread. The request must be immutable. */
    public CompletionStage<List<R>> call(Requester user, List<Tsi> parties, Q request) {
        return context.perform(user, action, parties, checked -> body.run(user, checked, request));
    }

    /**
     * Adds a shell command, whose first word is the parties.
     *
     * @param usage without the scope, as in {@code activate IDS [speech]}
     * @param request reads the words after the parties
     */
    public Operation<Q, R> command(String usage, String help, Function<Words, Q> request) {
        kit.command(usage, help, words -> {
            Shell shell = words.shell();
            List<Tsi> parties = words.identities();
            Q asked = request.apply(words);
            List<R> found = shell.await(call(words.user(), parties, asked));
            return shell.report(parties, found, results::isFailure, result -> results.describe(shell, result));
        });
        return this;
    }

    /** Adds a route of the remote API, such as {@code PUT names/{ids}}, where the request is a record or empty. */
    public Operation<Q, R> route(String line, String summary, Class<Q> request, Class<R> result) {
        return route(line, summary, request, asked -> asked, result);
    }

    /** Likewise, where clients send a record from which the request is made. */
    public <J> Operation<Q, R> route(
            String line, String summary, Class<J> sent, Function<J, Q> request, Class<R> result) {
        kit.route(Route.forParties(line, summary, sent, result, (user, ids, it) -> call(user, ids, request.apply(it)))
                .failingIf(results::isFailure));
        return this;
    }

    /** Adds a PDU that begins with the parties, and its ACK. */
    public <M> Operation<Q, R> pdu(
            Pdu<M> kind, Function<M, Repeated<Address>> parties, Function<M, Q> request, Ack<Address, R, ?, ?> ack) {
        kit.accept(kind, action)
                .serving((sender, pdu) -> serve(sender, parties.apply(pdu), request.apply(pdu), ack))
                .refusing(refuser(kind, in -> {}, ack));
        return this;
    }

    /** Serves a request from a radio. With {@link #refuser}, it is for a PDU that {@link #pdu} does not fit. */
    public <V> CompletionStage<List<SsPdu>> serve(
            Requester sender, Repeated<Address> parties, Q request, Ack<Address, R, V, ?> ack) {
        Selection selection = context.select(sender, parties);
        V unknown = ack.verdict().apply(results.failure(FailureCause.UNKNOWN_IDENTITY));
        return body.run(sender, selection.identities(), request)
                .thenApply(found ->
                        selection.answer(found.stream().map(ack.verdict()).toList(), unknown, ack.writer(found)));
    }

    /**
     * Returns the refusal of a PDU, which repeats as many of its parties as can be read.
     *
     * @param afterEachParty reads what follows the address in each repeated set
     */
    public PduHandler.Refuser<Requester> refuser(
            Pdu<?> kind, Consumer<PduReader> afterEachParty, Ack<Address, R, ?, ?> ack) {
        return (sender, pdu, reason) -> List.of(ack.refusing(
                context.echo(sender, Parties.salvage(kind.body(pdu), afterEachParty)),
                results.failure(reason.cause())));
    }
}
