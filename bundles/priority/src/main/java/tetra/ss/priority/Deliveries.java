package tetra.ss.priority;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.priority.PriorityResult.Delivery;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;
import tetra.ss.priority.pdu.PriorityLayouts;
import tetra.ss.priority.pdu.PriorityLayouts.Assign;
import tetra.ss.priority.pdu.PriorityLayouts.AssignAck;
import tetra.ss.priority.pdu.PriorityLayouts.Outcome;
import tetra.ss.priority.pdu.PriorityLayouts.Scope;
import tetra.ss.priority.pdu.PriorityLayouts.Value;

/** Tells radios their priorities, and follows their answers (5.3.2.2). */
final class Deliveries {
    /** The flags say what the radio is told of and, while it is pending, has yet to acknowledge. */
    private record Progress(Delivery state, boolean speech, boolean data) {
        static Progress of(Delivery state, Collection<Traffic> kinds) {
            return new Progress(state, kinds.contains(Traffic.SPEECH), kinds.contains(Traffic.DATA));
        }

        List<Traffic> kinds() {
            return Stream.of(Traffic.values())
                    .filter(kind -> kind == Traffic.SPEECH ? speech : data)
                    .toList();
        }
    }

    private static final Format<Progress> FORMAT = Format.of(
            1,
            Element.of(
                    "delivery",
                    f -> new Progress(
                            f.type1(codes("state", 6, Delivery.values()), Progress::state),
                            f.type1(flag("speech"), Progress::speech),
                            f.type1(flag("data"), Progress::data))));

    private final ServiceContext context;
    private final PriorityLayouts pdus;
    private final Function<Tsi, Priorities> stored;
    private final Function<Boolean, Optional<SsPdu>> withdrawal;
    private final StoredTable<Progress> table;

    /** @param withdrawal gives the service's PDU for that, given whether it must be acknowledged */
    Deliveries(
            Kit kit,
            PriorityLayouts pdus,
            Function<Tsi, Priorities> stored,
            Function<Boolean, Optional<SsPdu>> withdrawal) {
        context = kit.context();
        this.pdus = pdus;
        this.stored = stored;
        this.withdrawal = withdrawal;
        table = kit.perParty("deliveries", FORMAT).shown(progress -> PriorityResults.words(progress.state()));
        kit.accept(pdus.assignAck, Action.TERMINATION)
                .serving((sender, ack) -> assigned(sender.identity(), ack))
                .refusing((sender, pdu, reason) -> List.of());
    }

    Delivery of(Tsi party) {
        return table.get(party).map(Progress::state).orElse(Delivery.NOT_ASKED);
    }

    /** Returns the changes that go with an edit. A group's radios are not asked to answer, since all would at once. */
    List<Change> begin(Tsi party, Delivery wanted, Collection<Traffic> changed) {
        if (wanted == Delivery.NOT_ASKED) {
            return table.get(party).isEmpty() ? List.of() : List.of(table.set(party, Optional.empty()));
        }
        List<Traffic> kinds = new ArrayList<>(changed);
        pending(party).ifPresent(earlier -> kinds.addAll(earlier.kinds()));
        boolean isUser = context.directory().kindOf(party) == Directory.Kind.USER;
        return List.of(table.set(party, Optional.of(Progress.of(isUser ? wanted : Delivery.SENT, kinds))));
    }

    void send(Tsi party) {
        table.get(party)
                .ifPresent(progress -> pdusFor(stored.apply(party), progress).forEach(pdu -> context.send(party, pdu)));
    }

    void registered(Tsi user) {
        if (pending(user).isPresent()) {
            send(user);
        }
    }

    CompletionStage<List<SsPdu>> withdrawn(Tsi user, Outcome result) {
        return answered(user, stored.apply(user).isWithdrawn() ? Scope.ALL.traffic() : List.of(), result);
    }

    /** An answer about other values than those stored is a late one, and does not count. */
    private CompletionStage<List<SsPdu>> assigned(Tsi user, AssignAck ack) {
        Priorities now = stored.apply(user);
        List<Traffic> kinds = new ArrayList<>();
        for (Value value : ack.values()) {
            Optional<Integer> high = value.high().filter(unused -> ack.activated());
            value.scope().traffic().stream()
                    .filter(kind -> now.of(kind).map(Limits::high).equals(high))
                    .forEach(kinds::add);
        }
        return answered(user, kinds, ack.result());
    }

    private CompletionStage<List<SsPdu>> answered(Tsi user, List<Traffic> kinds, Outcome result) {
        List<Traffic> open = new ArrayList<>(pending(user).map(Progress::kinds).orElse(List.of()));
        if (!open.removeAll(kinds)) {
            return completedFuture(List.of());
        }
        Delivery ifAccepted = open.isEmpty() ? Delivery.ACKNOWLEDGED : Delivery.PENDING;
        Progress after = Progress.of(result == Outcome.ACCEPTED ? ifAccepted : Delivery.REFUSED, open);
        return context.commit(List.of(table.set(user, Optional.of(after)))).thenApply(done -> List.of());
    }

    private Optional<Progress> pending(Tsi party) {
        return table.get(party).filter(progress -> progress.state() == Delivery.PENDING);
    }

    private List<SsPdu> pdusFor(Priorities now, Progress progress) {
        boolean acknowledge = progress.state() == Delivery.PENDING;
        if (now.isWithdrawn()) {
            return withdrawal.apply(acknowledge).stream().toList();
        }
        Map<Boolean, List<Traffic>> byActivation = progress.kinds().stream()
                .collect(Collectors.partitioningBy(kind -> now.of(kind).isPresent()));
        return byActivation.entrySet().stream()
                .filter(part -> !part.getValue().isEmpty())
                .map(part -> pdus.assign.encode(new Assign(part.getKey(), now.values(part.getValue()), acknowledge)))
                .toList();
    }
}
