package tetra.ss.tpi;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Selection;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.Result.Failure;
import tetra.ss.tpi.pdu.Ack;
import tetra.ss.tpi.pdu.Activate;
import tetra.ss.tpi.pdu.ChangeAck;
import tetra.ss.tpi.pdu.Define;
import tetra.ss.tpi.pdu.Interrogate;
import tetra.ss.tpi.pdu.InterrogateAck;
import tetra.ss.tpi.pdu.InterrogateByName;
import tetra.ss.tpi.pdu.InterrogateByNameAck;
import tetra.ss.tpi.pdu.TpiPduType;
import tetra.ss.tpi.pdu.Verdict;

/** Turns a radio's management PDUs into {@link Management}'s terms, and the results into ACKs. */
final class AirRequests {
    private static final Verdict UNKNOWN = new Verdict.Rejected(Failure.UNKNOWN_IDENTITY);

    private final ServiceContext context;
    private final Management management;

    AirRequests(ServiceContext context, Management management) {
        this.context = context;
        this.management = management;
    }

    static Optional<Action> actionOf(SsPdu pdu) {
        return TpiPduType.of(pdu).flatMap(type -> switch (type) {
            case ACTIVATE -> Optional.of(Action.ACTIVATION);
            case DEFINE -> Optional.of(Action.DEFINITION);
            case INTERROGATE, INTERROGATE_BY_NAME -> Optional.of(Action.INTERROGATION);
            default -> Optional.empty();
        });
    }

    CompletionStage<List<SsPdu>> serve(Requester sender, SsPdu pdu) {
        TpiPduType type = TpiPduType.of(pdu).orElseThrow();
        PduReader body = type.body(pdu);
        return switch (type) {
            case ACTIVATE -> activate(sender, Activate.read(body));
            case DEFINE -> define(sender, Define.read(body));
            case INTERROGATE -> completedFuture(interrogate(sender, Interrogate.read(body)));
            default -> interrogateByName(sender, InterrogateByName.read(body).names());
        };
    }

    List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        TpiPduType type = TpiPduType.of(pdu).orElseThrow();
        Failure cause = switch (reason) {
            case NOT_AUTHORIZED -> Failure.NOT_AUTHORIZED;
            case INVALID -> Failure.INVALID_CONTENTS;
            case RANGE_NOT_SUPPORTED -> Failure.RANGE_NOT_SUPPORTED;
            default -> Failure.ANY_REASON;
        };
        if (type == TpiPduType.INTERROGATE_BY_NAME) {
            List<MnemonicName> names = InterrogateByName.salvage(type.body(pdu));
            return answerByName(sender, names, Collections.nCopies(names.size(), cause));
        }
        Repeated<Address> parties = context.echo(
                sender, Parties.salvage(type.body(pdu), type == TpiPduType.DEFINE ? MnemonicName::read : in -> {}));
        Verdict verdict = new Verdict.Rejected(cause);
        Ack ack = switch (type) {
            case ACTIVATE -> new ChangeAck(TpiPduType.ACTIVATE_ACK, parties, Optional.empty(), verdict);
            case DEFINE -> new ChangeAck(TpiPduType.DEFINE_ACK, parties, Optional.empty(), verdict);
            default -> new InterrogateAck(parties, Optional.empty(), List.of(), verdict);
        };
        return List.of(ack.encode());
    }

    private CompletionStage<List<SsPdu>> activate(Requester sender, Activate pdu) {
        Selection selection = context.select(sender, pdu.parties());
        return management
                .activate(sender, selection.identities(), pdu.request())
                .thenApply(results -> acknowledge(TpiPduType.ACTIVATE_ACK, selection, results));
    }

    private CompletionStage<List<SsPdu>> define(Requester sender, Define pdu) {
        Selection selection = context.select(sender, pdu.entries().map(Define.Entry::party));
        Stream<MnemonicName> named = pdu.entries().elements().stream()
                .filter(entry -> isKnown(sender, entry.party()))
                .map(Define.Entry::name);
        // Each bound of a range comes with a name. Only if they agree is it clear what those between should get.
        List<MnemonicName> names = pdu.entries().isRange()
                ? named.map(name -> name.isEmpty() ? MnemonicName.NONE : name)
                        .distinct()
                        .toList()
                : named.toList();
        if (pdu.entries().isRange() && names.size() > 1) {
            throw new RefusedException(Refusal.RANGE_NOT_SUPPORTED, "the bounds of a range have different names");
        }
        return management
                .define(sender, selection.identities(), names)
                .thenApply(results -> acknowledge(TpiPduType.DEFINE_ACK, selection, results));
    }

    private boolean isKnown(Requester sender, Address address) {
        return !(address instanceof ShortNumber number)
                || context.directory()
                        .shortNumber(sender.identity(), number.value())
                        .isPresent();
    }

    private List<SsPdu> interrogate(Requester sender, Interrogate pdu) {
        Selection selection = context.select(sender, pdu.parties());
        List<Result> results = management.interrogate(sender, selection.identities());
        return selection.answer(
                verdicts(results),
                UNKNOWN,
                (listed, mask, verdict, entries) -> new InterrogateAck(
                                listed, mask, ofProfiles(results, entries, Result.Profile::name), verdict)
                        .bits());
    }

    private CompletionStage<List<SsPdu>> interrogateByName(Requester sender, Repeated<MnemonicName> names) {
        if (names.isRange() || names.elements().isEmpty()) {
            throw new RefusedException(
                    names.isRange() ? Refusal.RANGE_NOT_SUPPORTED : Refusal.INVALID, "table 17 takes a list of names");
        }
        // The ACK has room for one address for each name.
        return management
                .interrogateByName(sender, names.elements())
                .thenApply(found -> answerByName(
                        sender,
                        names.elements(),
                        found.stream().map(bearers -> bearers.get(0)).toList()));
    }

    private List<SsPdu> answerByName(Requester sender, List<MnemonicName> names, List<Result> results) {

        return context.answer(names, verdicts(results), (listed, mask, verdict, entries) -> {
            List<Address> bearers = ofProfiles(
                    results, entries, profile -> context.directory().addressFor(sender.identity(), profile.party()));
            return new InterrogateByNameAck(listed.elements(), mask, bearers, verdict).bits();
        });
    }

    private static List<SsPdu> acknowledge(TpiPduType type, Selection selection, List<Result> results) {
        return selection.answer(
                verdicts(results),
                UNKNOWN,
                (listed, mask, verdict, entries) -> new ChangeAck(type, listed, mask, verdict).bits());
    }

    private static List<Verdict> verdicts(List<Result> results) {
        return results.stream().map(Verdict::of).toList();
    }

    private static <T> List<T> ofProfiles(
            List<Result> results, List<Integer> entries, Function<Result.Profile, T> part) {
        List<T> parts = new ArrayList<>();
        for (int entry : entries) {
            if (results.get(entry) instanceof Result.Profile profile) {
                parts.add(part.apply(profile));
            }
        }
        return parts;
    }
}
