package tetra.ss.as;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Selection;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.as.pdu.AckHead;
import tetra.ss.as.pdu.AsPduType;
import tetra.ss.as.pdu.AssignAck;
import tetra.ss.as.pdu.Define;
import tetra.ss.as.pdu.DefineAck;
import tetra.ss.as.pdu.DefinitionElement;
import tetra.ss.as.pdu.Interrogate;
import tetra.ss.as.pdu.InterrogateAck;
import tetra.ss.as.pdu.InvocationFailure;
import tetra.ss.as.pdu.Numbers;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** Turns a radio's management PDUs into {@link Management}'s terms, and the results into ACKs. */
final class AirRequests {
    private static final int MAX_FURTHER_ANSWERS = 256;
    private static final Repeated<Integer> NO_NUMBERS = Repeated.list(List.of());

    private final ServiceContext context;
    private final Management management;
    private final Assigner assigner;

    /** What one INTERROGATE ACK says; parties for whom it is the same share one. */
    private record Page(Optional<FailureCause> failure, boolean moreFollow, List<InterrogateAck.Entry> areas) {
        Bits bits(Repeated<Address> parties, Optional<Mask> mask) {
            return new InterrogateAck(new AckHead(parties, mask, failure), moreFollow, areas).bits();
        }
    }

    AirRequests(ServiceContext context, Management management, Assigner assigner) {
        this.context = context;
        this.management = management;
        this.assigner = assigner;
    }

    static Optional<Action> actionOf(SsPdu pdu) {
        return AsPduType.of(pdu).flatMap(type -> switch (type) {
            case DEFINE -> Optional.of(Action.DEFINITION);
            case INTERROGATE -> Optional.of(Action.INTERROGATION);
            case ASSIGN_ACK -> Optional.of(Action.OPERATION);
            case INVOKE, INVOKE_EXT, INVOCATION_QUALIFIER -> Optional.of(Action.INVOCATION);
            default -> Optional.empty();
        });
    }

    CompletionStage<List<SsPdu>> serve(Requester sender, SsPdu pdu) {
        SsMessage message = AsPduType.of(pdu).orElseThrow().decode(pdu);
        if (message instanceof Define define) {
            return define(sender, define);
        }
        if (message instanceof Interrogate interrogate) {
            return interrogate(sender, interrogate);
        }
        return assigner.acknowledged(sender.identity(), (AssignAck) message).thenApply(done -> List.of());
    }

    List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        AsPduType type = AsPduType.of(pdu).orElseThrow();
        return switch (type) {
            case DEFINE -> List.of(new DefineAck(refusal(sender, type.body(pdu), reason), NO_NUMBERS).encode());
            case INTERROGATE ->
                List.of(new InterrogateAck(refusal(sender, type.body(pdu), reason), false, List.of()).encode());
            // An ACK gets no answer; the assignment stays pending.
            case ASSIGN_ACK -> List.of();
            default ->
                List.of(new InvocationFailure(
                                reason == Refusal.INVALID
                                        ? InvocationFailure.Cause.INVALID_PDU
                                        : InvocationFailure.Cause.ANY_REASON)
                        .encode());
        };
    }

    private AckHead refusal(Requester sender, PduReader body, Refusal reason) {
        FailureCause cause = switch (reason) {
            case NOT_AUTHORIZED -> FailureCause.NOT_AUTHORIZED;
            case INVALID -> FailureCause.INVALID_PDU;
            case RANGE_NOT_SUPPORTED -> FailureCause.RANGE_NOT_SUPPORTED;
            default -> FailureCause.ANY_REASON;
        };
        return new AckHead(context.echo(sender, Parties.salvage(body, in -> {})), Optional.empty(), Optional.of(cause));
    }

    private CompletionStage<List<SsPdu>> define(Requester sender, Define pdu) {
        Selection selection = context.select(sender, pdu.parties());
        List<Integer> numbers = Numbers.expand(pdu.numbers());
        Map<Integer, Optional<Definition>> areas = new TreeMap<>();
        for (int at = 0; at < numbers.size(); at++) {
            DefinitionElement element = pdu.definitions().get(at);
            if (element.isDefined() != element.definition().isPresent()
                    || areas.put(numbers.get(at), element.definition()) != null) {
                throw new RefusedException(Refusal.INVALID, "each number needs one definition, given in full");
            }
        }
        return management
                .define(sender, selection.identities(), areas, pdu.assignment())
                .thenApply(results -> selection.answer(
                        results.stream().map(AirRequests::failureOf).toList(),
                        Optional.of(FailureCause.UNKNOWN_IDENTITY),
                        (listed, mask, failure, entries) ->
                                new DefineAck(new AckHead(listed, mask, failure), pdu.numbers()).bits()));
    }

    private CompletionStage<List<SsPdu>> interrogate(Requester sender, Interrogate pdu) {
        Selection selection = context.select(sender, pdu.parties());
        Set<Integer> numbers = Set.copyOf(Numbers.expand(pdu.numbers()));
        if (pdu.numbers().isRange() && numbers.isEmpty()) {
            throw new RefusedException(Refusal.INVALID, "the range of numbers runs backwards");
        }
        return management
                .interrogate(sender, selection.identities(), numbers)
                .thenApply(results -> answers(sender, selection, results));
    }

    /** Each party's first page is grouped with those like it. Further pages follow, for one party each. */
    private List<SsPdu> answers(Requester sender, Selection selection, List<Result> results) {
        List<Page> first = new ArrayList<>();
        List<SsPdu> further = new ArrayList<>();
        for (int at = 0; at < results.size(); at++) {
            List<Page> pages = pages(results.get(at));
            first.add(pages.get(0));
            for (Page page : pages.subList(1, pages.size())) {
                Address party = context.directory()
                        .addressFor(sender.identity(), selection.identities().get(at));
                further.add(new SsPdu(page.bits(Repeated.list(List.of(party)), Optional.empty())));
            }
            if (further.size() > MAX_FURTHER_ANSWERS) {
                throw new RefusedException(Refusal.RANGE_NOT_SUPPORTED, "the answer is too long for the air");
            }
        }
        Page unknown = new Page(Optional.of(FailureCause.UNKNOWN_IDENTITY), false, List.of());
        List<SsPdu> answers = new ArrayList<>(
                selection.answer(first, unknown, (listed, mask, page, entries) -> page.bits(listed, mask)));
        answers.addAll(further);
        return answers;
    }

    private static List<Page> pages(Result result) {
        if (!(result instanceof Result.Areas areas)) {
            return List.of(new Page(failureOf(result), false, List.of()));
        }
        List<InterrogateAck.Entry> entries = new ArrayList<>();
        areas.definitions()
                .forEach((number, definition) -> entries.add(
                        new InterrogateAck.Entry(number, DefinitionElement.showing(Optional.of(definition)))));
        List<List<InterrogateAck.Entry>> runs = DefinitionElement.pages(entries, InterrogateAck.Entry::definition);
        List<Page> pages = new ArrayList<>();
        for (List<InterrogateAck.Entry> run : runs) {
            pages.add(new Page(Optional.empty(), pages.size() < runs.size() - 1, run));
        }
        return pages;
    }

    private static Optional<FailureCause> failureOf(Result result) {
        if (!(result instanceof Result.Failure failure)) {
            return Optional.empty();
        }
        return Optional.of(
                switch (failure) {
                    case NOT_AUTHORIZED -> FailureCause.NOT_AUTHORIZED;
                    case UNKNOWN_IDENTITY -> FailureCause.UNKNOWN_IDENTITY;
                    case NOT_SUBSCRIBED -> FailureCause.NOT_SUBSCRIBED;
                    case NOT_DEFINED -> FailureCause.ANY_REASON;
                });
    }
}
