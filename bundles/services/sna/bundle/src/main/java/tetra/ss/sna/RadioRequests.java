package tetra.ss.sna;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.sna.pdu.SnaLayouts.ASSIGN_ACK;
import static tetra.ss.sna.pdu.SnaLayouts.DEFINE;
import static tetra.ss.sna.pdu.SnaLayouts.DEFINE_ACK;
import static tetra.ss.sna.pdu.SnaLayouts.INTERROGATE;
import static tetra.ss.sna.pdu.SnaLayouts.INTERROGATE_ACK;
import static tetra.ss.sna.pdu.SnaLayouts.SUPPORT_INFO;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Ack;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.sna.api.Entry;
import tetra.ss.sna.api.Result;
import tetra.ss.sna.pdu.SnaElements.Numbered;
import tetra.ss.sna.pdu.SnaElements.Target;
import tetra.ss.sna.pdu.SnaLayouts;

/** Definition and interrogation by PDU. */
final class RadioRequests {
    /** What an INTERROGATE ACK says of each number that it is about. */
    private record Meaning(Optional<Target> target, Set<CallOption> options) {}

    private static final Repeated<Integer> NO_NUMBERS = Repeated.list(List.of());

    private final ServiceContext context;
    private final Management management;

    RadioRequests(Kit kit, Management management) {
        context = kit.context();
        this.management = management;
        kit.accept(DEFINE, Action.DEFINITION)
                .serving((sender, pdu) -> management.define.serve(
                        sender,
                        pdu.parties(),
                        editIn(sender, pdu),
                        defined(pdu.entries().listed().map(Numbered::number))))
                .refusing(management.define.refuser(DEFINE, in -> {}, defined(NO_NUMBERS)));
        kit.accept(INTERROGATE, Action.INTERROGATION).serving(this::interrogate).refusing(RadioRequests::refuse);
        // The network translates every short number itself, whatever a radio keeps.
        kit.accept(ASSIGN_ACK, Action.TERMINATION).serving((sender, pdu) -> completedFuture(List.of()));
        kit.accept(SUPPORT_INFO, Action.TERMINATION).serving((sender, pdu) -> completedFuture(List.of()));
    }

    private static Edit editIn(Requester sender, SnaLayouts.Define pdu) {
        Repeated<Numbered> listed = pdu.entries().listed();
        if (listed.isRange() || listed.elements().isEmpty()) {
            throw new RefusedException(
                    listed.isRange() ? Refusal.RANGE_NOT_SUPPORTED : Refusal.INVALID, "short numbers come as a list");
        }
        List<Entry> set = new ArrayList<>();
        Set<Integer> removed = new HashSet<>();
        listed.elements()
                .forEach(entry -> entry.target()
                        .ifPresentOrElse(
                                target -> set.add(ShortNumberTable.entryOf(
                                        entry.number(),
                                        target,
                                        pdu.entries().options(),
                                        sender.identity().mni())),
                                () -> removed.add(entry.number())));
        return new Edit(set, removed, pdu.assign());
    }

    private static Ack<Address, Result, Optional<FailureCause>, SnaLayouts.Defined> defined(Repeated<Integer> numbers) {
        return new Ack<>(
                DEFINE_ACK,
                RadioRequests::causeOf,
                part -> new SnaLayouts.Defined(
                        part.listed(), part.mask(), numbers, Optional.empty(), part.verdict(), Optional.empty()));
    }

    private CompletionStage<List<SsPdu>> interrogate(Requester sender, SnaLayouts.Interrogate pdu) {
        List<Tsi> party =
                context.select(sender, Repeated.list(List.of(pdu.party()))).identities();
        List<Integer> bounds = pdu.numbers().elements();
        List<Integer> numbers = pdu.numbers().isRange()
                ? IntStream.rangeClosed(bounds.get(0), bounds.get(1)).boxed().toList()
                : bounds;
        if (party.isEmpty() || numbers.isEmpty()) {
            return completedFuture(
                    List.of(failed(pdu, party.isEmpty() ? FailureCause.UNKNOWN_IDENTITY : FailureCause.INVALID_PDU)));
        }
        return management
                .reading
                .run(sender, party, Empty.VALUE)
                .thenApply(results -> results.get(0) instanceof Result.ShortNumbers found
                        ? answers(sender, pdu, numbers, found.entries())
                        : List.of(failed(pdu, causeOf(results.get(0)).orElseThrow())));
    }

    /** A number that is not defined is answered with no target. */
    private List<SsPdu> answers(
            Requester sender, SnaLayouts.Interrogate pdu, List<Integer> numbers, List<Entry> entries) {
        Map<Integer, Meaning> defined = entries.stream()
                .collect(Collectors.toMap(
                        Entry::number,
                        entry -> new Meaning(
                                Optional.of(ShortNumberTable.targetOf(
                                        entry, context.directory().addressFor(sender.identity(), entry.to()))),
                                entry.options())));
        Map<Meaning, List<Integer>> places = IntStream.range(0, numbers.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        at -> defined.getOrDefault(numbers.get(at), new Meaning(Optional.empty(), Set.of())),
                        LinkedHashMap::new,
                        Collectors.toList()));
        return places.entrySet().stream()
                .map(alike -> INTERROGATE_ACK.encode(new SnaLayouts.Found(
                        pdu.party(),
                        pdu.numbers(),
                        places.size() == 1 ? Optional.empty() : Optional.of(Mask.of(numbers.size(), alike.getValue())),
                        alike.getKey().target(),
                        alike.getKey().options(),
                        Optional.empty(),
                        Optional.empty())))
                .toList();
    }

    private static List<SsPdu> refuse(Requester sender, SsPdu pdu, Refusal reason) {
        SnaLayouts.Interrogate asked;
        try {
            asked = INTERROGATE.decode(pdu);
        } catch (DecodeException damaged) {
            asked = new SnaLayouts.Interrogate(sender.identity(), NO_NUMBERS);
        }
        return List.of(failed(asked, reason.cause()));
    }

    private static SsPdu failed(SnaLayouts.Interrogate asked, FailureCause cause) {
        return INTERROGATE_ACK.encode(new SnaLayouts.Found(
                asked.party(),
                asked.numbers(),
                Optional.empty(),
                Optional.empty(),
                Set.of(),
                Optional.empty(),
                Optional.of(cause)));
    }

    private static Optional<FailureCause> causeOf(Result result) {
        if (!(result instanceof Result.Failure failure)) {
            return Optional.empty();
        }
        return Optional.of(
                switch (failure) {
                    case ANY_REASON -> FailureCause.ANY_REASON;
                    case NOT_AUTHORIZED -> FailureCause.NOT_AUTHORIZED;
                    case UNKNOWN_IDENTITY, UNKNOWN_DESTINATION -> FailureCause.UNKNOWN_IDENTITY;
                    case RANGE_NOT_SUPPORTED -> FailureCause.RANGE_NOT_SUPPORTED;
                    case INVALID -> FailureCause.INVALID_PDU;
                });
    }
}
