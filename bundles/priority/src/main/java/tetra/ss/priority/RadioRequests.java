package tetra.ss.priority;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.priority.Limits;
import tetra.ss.api.priority.PriorityResult;
import tetra.ss.api.priority.PriorityResult.Delivery;
import tetra.ss.api.priority.PriorityResult.Profile;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.priority.pdu.PriorityLayouts;
import tetra.ss.priority.pdu.PriorityLayouts.DefineAck;
import tetra.ss.priority.pdu.PriorityLayouts.InterrogateAck;
import tetra.ss.priority.pdu.PriorityLayouts.Outcome;
import tetra.ss.priority.pdu.PriorityLayouts.Setting;
import tetra.ss.priority.pdu.PriorityLayouts.Value;

/** Serves radios' PDUs. The ACKs have no mask, so each lists only the parties that share its result (5.4.4). */
final class RadioRequests {
    /** What an INTERROGATE ACK says of its parties. */
    private record Finding(Outcome result, Optional<Setting> setting) {}

    private final Kit kit;
    private final ServiceContext context;
    private final PriorityLayouts pdus;
    private final Management management;

    RadioRequests(Kit kit, PriorityLayouts pdus, Management management) {
        this.kit = kit;
        context = kit.context();
        this.pdus = pdus;
        this.management = management;
    }

    void declare(Function<Value, Optional<Limits>> limitsOf) {
        kit.accept(pdus.define, Action.DEFINITION)
                .serving((sender, pdu) -> edit(
                        sender,
                        pdu.parties(),
                        editOf(pdu.setting(), limitsOf),
                        (parties, result) -> pdus.defineAck.encode(
                                new DefineAck(parties, pdu.setting().activated(), result))))
                .refusing((sender, pdu, reason) -> refusal(
                        sender,
                        pdus.define,
                        pdu,
                        reason,
                        (parties, result) -> pdus.defineAck.encode(new DefineAck(parties, activates(pdu), result))));
        kit.accept(pdus.interrogate, Action.INTERROGATION)
                .serving(this::interrogate)
                .refusing((sender, pdu, reason) -> refusal(
                        sender,
                        pdus.interrogate,
                        pdu,
                        reason,
                        (parties, result) -> found(parties, new Finding(result, Optional.empty()))));
    }

    CompletionStage<List<SsPdu>> edit(
            Requester sender, Repeated<Address> asked, Edit edit, BiFunction<Repeated<Address>, Outcome, SsPdu> ack) {
        List<Tsi> parties = context.select(sender, asked).identities();
        return management
                .edit(sender, parties, edit)
                .thenApply(results -> answers(sender, asked, parties, results, PriorityResults::outcomeOf, ack));
    }

    /** An ACK must name somebody (5.5.6), so a PDU that names nobody gets the general reject. */
    List<SsPdu> refusal(
            Requester sender,
            Pdu<?> kind,
            SsPdu pdu,
            Refusal reason,
            BiFunction<Repeated<Address>, Outcome, SsPdu> ack) {
        Repeated<Address> parties;
        try {
            parties = PriorityLayouts.PARTIES.read(kind.body(pdu));
        } catch (DecodeException cut) {
            parties = Repeated.list(Elements.salvage(kind.body(pdu), PriorityLayouts.PARTY));
        }
        Outcome result = PriorityResults.outcomeOf(management.results.failure(reason.cause()));
        return List.of(
                parties.elements().isEmpty()
                        ? SsPdu.actionNotSupported(pdu.type(), pdu.pduType())
                        : ack.apply(context.echo(sender, parties), result));
    }

    private boolean activates(SsPdu define) {
        try {
            return pdus.define.decode(define).setting().activated();
        } catch (DecodeException damaged) {
            return true;
        }
    }

    private CompletionStage<List<SsPdu>> interrogate(Requester sender, Repeated<Address> asked) {
        List<Tsi> parties = context.select(sender, asked).identities();
        return management
                .reading
                .run(sender, parties, Empty.VALUE)
                .thenApply(results -> answers(sender, asked, parties, results, RadioRequests::findingOf, this::found));
    }

    private SsPdu found(Repeated<Address> parties, Finding finding) {
        return pdus.interrogateAck.encode(new InterrogateAck(parties, finding.result(), finding.setting()));
    }

    private static Finding findingOf(PriorityResult result) {
        if (!(result instanceof Profile profile)) {
            return new Finding(PriorityResults.outcomeOf(result), Optional.empty());
        }
        Priorities stored = new Priorities(profile.speech(), profile.data());
        if (stored.defined().isEmpty() || stored.isWithdrawn()) {
            return new Finding(Outcome.NOT_DEFINED, Optional.empty());
        }
        Delivery state = profile.delivery();
        boolean missed = state == Delivery.PENDING || state == Delivery.REFUSED;
        Setting setting = new Setting(
                true,
                stored.values(stored.defined()),
                state == Delivery.SENT || state == Delivery.ACKNOWLEDGED,
                missed || state == Delivery.ACKNOWLEDGED);
        return new Finding(missed ? Outcome.USER_NOT_REACHED : Outcome.ACCEPTED, Optional.of(setting));
    }

    /** A value for speech or data goes before one for all services. A value that says nothing spoils the whole. */
    private static Edit editOf(Setting setting, Function<Value, Optional<Limits>> limitsOf) {
        Map<Traffic, Optional<Limits>> limits = new EnumMap<>(Traffic.class);
        setting.values().stream()
                .sorted(Comparator.comparing(Value::scope))
                .forEach(value -> value.scope()
                        .traffic()
                        .forEach(kind ->
                                limits.put(kind, setting.activated() ? limitsOf.apply(value) : Optional.empty())));
        if (setting.activated() && limits.containsValue(Optional.empty())) {
            limits.clear();
        }
        return new Edit(limits, Edit.delivery(setting.deliver(), setting.acknowledge()));
    }

    private <V> List<SsPdu> answers(
            Requester sender,
            Repeated<Address> asked,
            List<Tsi> parties,
            List<PriorityResult> results,
            Function<PriorityResult, V> verdict,
            BiFunction<Repeated<Address>, V, SsPdu> ack) {
        List<Address> echoed = context.echo(sender, asked).elements();
        Function<Integer, Address> address = at -> {
            if (!asked.isRange()) {
                return echoed.get(at);
            }
            return echoed.get(0) instanceof Tsi
                    ? parties.get(at)
                    : new Ssi(parties.get(at).ssi());
        };
        Map<V, List<Integer>> byVerdict = IntStream.range(0, results.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        at -> verdict.apply(results.get(at)), LinkedHashMap::new, Collectors.toList()));
        List<SsPdu> answers = new ArrayList<>();
        byVerdict.forEach((shared, places) ->
                parts(places, asked.isRange()).forEach(part -> answers.add(ack.apply(part.map(address), shared))));
        return answers;
    }

    /** Splits rising places into lists and, within a range that was asked for, into ranges where that is shorter. */
    private static List<Repeated<Integer>> parts(List<Integer> places, boolean inRange) {
        List<Repeated<Integer>> parts = new ArrayList<>();
        List<Integer> single = new ArrayList<>();
        int from = 0;
        while (from < places.size()) {
            int to = from + 1;
            while (to < places.size() && places.get(to) == places.get(to - 1) + 1) {
                to++;
            }
            if (inRange && to - from > 1 && (to - from == places.size() || to - from > Repeated.MAX_LIST)) {
                parts.add(Repeated.range(places.get(from), places.get(to - 1)));
            } else {
                single.addAll(places.subList(from, to));
            }
            from = to;
        }
        for (int at = 0; at < single.size(); at += Repeated.MAX_LIST) {
            parts.add(Repeated.list(single.subList(at, Math.min(single.size(), at + Repeated.MAX_LIST))));
        }
        return parts;
    }
}
