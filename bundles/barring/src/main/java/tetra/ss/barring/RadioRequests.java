package tetra.ss.barring;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tetra.ss.api.barring.BarringResult;
import tetra.ss.api.barring.BarringResult.Barring;
import tetra.ss.api.barring.BarringResult.Delivery;
import tetra.ss.api.barring.BarringResult.Failure;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.barring.pdu.BarringLayouts;
import tetra.ss.barring.pdu.BarringLayouts.Asked;
import tetra.ss.barring.pdu.BarringLayouts.Define;
import tetra.ss.barring.pdu.BarringLayouts.Defined;
import tetra.ss.barring.pdu.BarringLayouts.Edit;
import tetra.ss.barring.pdu.BarringLayouts.Found;
import tetra.ss.barring.pdu.BarringLayouts.Interrogate;
import tetra.ss.barring.pdu.BarringLayouts.Lists;
import tetra.ss.barring.pdu.BarringLayouts.Outcome;
import tetra.ss.barring.pdu.BarringLayouts.Scope;
import tetra.ss.barring.pdu.BarringLayouts.Setting;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;

/** Definition and interrogation by PDU. The ACKs have no mask, so each lists the parties that it is about. */
final class RadioRequests {
    private final ServiceContext context;
    private final BarringLayouts pdus;
    private final Management management;
    private final RuleLists lists;

    RadioRequests(Kit kit, BarringLayouts pdus, Management management) {
        context = kit.context();
        this.pdus = pdus;
        this.management = management;
        lists = new RuleLists(context.directory().network());
        accept(kit, pdus.define, lists::ofIdentities, Rules::withoutIdentities);
        accept(kit, pdus.defineExternal, lists::ofNumbers, Rules::withoutNumbers);
        kit.accept(pdus.interrogate, Action.INTERROGATION)
                .serving(this::interrogate)
                .refusing((sender, pdu, reason) -> List.of(
                        notFound(BarringLayouts.partiesIn(pdus.interrogate, pdu), management.failure(reason.cause()))));
    }

    /** @param rest what is left of a rule without the part that this PDU is about */
    private <T> void accept(
            Kit kit, Pdu<Define<T>> kind, BiFunction<Lists<T>, Boolean, Rule> ruleOf, UnaryOperator<Rule> rest) {
        kit.accept(kind, Action.DEFINITION)
                .serving((sender, pdu) -> define(sender, pdu, changeOf(pdu.setting(), ruleOf, rest)))
                .refusing((sender, pdu, reason) -> List.of(pdus.defineAck.encode(new Defined(
                        BarringLayouts.partiesIn(kind, pdu), outcomeOf(management.failure(reason.cause()))))));
    }

    private static <T> UnaryOperator<Rule> changeOf(
            Setting<T> setting, BiFunction<Lists<T>, Boolean, Rule> ruleOf, UnaryOperator<Rule> rest) {
        if (setting.scopes().isEmpty()) {
            throw new RefusedException(Refusal.INVALID, "the definition names no service");
        }
        boolean adds = setting.edit() == Edit.ADD;
        try {
            Rule given = setting.lists().map(some -> ruleOf.apply(some, !adds)).orElse(Rule.NONE);
            return old -> Rules.sum(adds ? old : rest.apply(old), given);
        } catch (IllegalArgumentException backwards) {
            throw new RefusedException(Refusal.INVALID, "a range is not sound");
        }
    }

    private CompletionStage<List<SsPdu>> define(Requester sender, Define<?> pdu, UnaryOperator<Rule> change) {
        List<Tsi> parties = context.select(sender, pdu.parties()).identities();
        Delivery asked = pdu.setting().acknowledge() ? Delivery.PENDING : Delivery.UNKNOWN;
        Management.Request request = Management.Request.of(
                RuleLists.servicesIn(pdu.setting().scopes()), change, pdu.deliver() ? asked : Delivery.NOT_ASKED);
        return management
                .define(sender, parties, request)
                .thenApply(results -> answer(
                        sender,
                        parties,
                        results.stream().map(RadioRequests::outcomeOf).toList(),
                        (listed, outcome) -> Stream.of(pdus.defineAck.encode(new Defined(listed, outcome)))));
    }

    /** One party's answer may take dozens of PDUs, and 4.2.2.1.4 asks only for one party at a time. */
    private CompletionStage<List<SsPdu>> interrogate(Requester sender, Interrogate pdu) {
        List<Tsi> parties = context.select(sender, pdu.parties()).identities();
        if (parties.size() > Repeated.MAX_LIST) {
            throw new RefusedException(Refusal.RANGE_NOT_SUPPORTED, "the range is too long");
        }
        return management
                .reading
                .run(sender, parties, Empty.VALUE)
                .thenApply(results -> answer(
                        sender,
                        parties,
                        results,
                        (listed, result) -> result instanceof Barring barring
                                ? found(listed, barring, pdu.asked())
                                : Stream.of(notFound(listed, result))));
    }

    private <R> List<SsPdu> answer(
            Requester sender,
            List<Tsi> parties,
            List<R> results,
            BiFunction<Repeated<Address>, R, Stream<SsPdu>> acks) {
        Map<R, List<Tsi>> byResult = new LinkedHashMap<>();
        for (int at = 0; at < parties.size(); at++) {
            byResult.computeIfAbsent(results.get(at), unused -> new ArrayList<>())
                    .add(parties.get(at));
        }
        return byResult.entrySet().stream()
                .flatMap(alike -> lists.addresses(IdentityRange.covering(alike.getValue())).stream()
                        .map(listed -> listed.map(party -> context.directory()
                                .addressFor(
                                        sender.identity(),
                                        party.resolve(lists.home()).orElseThrow())))
                        .flatMap(listed -> acks.apply(listed, alike.getKey())))
                .toList();
    }

    /** Where nothing is barred, one ACK names no service. */
    private Stream<SsPdu> found(Repeated<Address> listed, Barring barring, Asked asked) {
        Delivery delivery = barring.delivery();
        List<Found> parts = new ArrayList<>();
        Rules.grouped(barring.rules()).forEach((rule, services) -> {
            List<Scope> scopes = RuleLists.scopesOf(services);
            if (asked != Asked.NUMBERS) {
                lists.identitiesOf(rule).forEach(part -> parts.add(ofIdentities(listed, delivery, scopes, part)));
            }
            if (asked != Asked.IDENTITIES) {
                for (Lists<ExternalNumber> part : lists.numbersOf(rule)) {
                    parts.add(new Found(
                            listed, Outcome.NUMBERS_FOLLOW, delivery, scopes, Optional.empty(), Optional.of(part)));
                }
            }
        });
        if (parts.isEmpty()) {
            parts.add(ofIdentities(listed, delivery, List.of(), RuleLists.empty()));
        }
        return parts.stream().map(pdus.interrogateAck::encode);
    }

    private static Found ofIdentities(
            Repeated<Address> listed, Delivery delivery, List<Scope> scopes, Lists<Address> part) {
        return new Found(listed, Outcome.ACCEPTED, delivery, scopes, Optional.of(part), Optional.empty());
    }

    private SsPdu notFound(Repeated<Address> listed, BarringResult failure) {
        return pdus.interrogateAck.encode(new Found(
                listed, outcomeOf(failure), Delivery.NOT_ASKED, List.of(), Optional.empty(), Optional.empty()));
    }

    private static Outcome outcomeOf(BarringResult result) {
        if (!(result instanceof Failure failure)) {
            return Outcome.ACCEPTED;
        }
        return switch (failure) {
            case ANY_REASON -> Outcome.ANY_REASON;
            case NOT_AUTHORIZED -> Outcome.NOT_AUTHORIZED;
            case UNKNOWN_IDENTITY -> Outcome.UNKNOWN_IDENTITY;
            case INVALID, NOTHING_BARRED, TOO_MANY_ENTRIES -> Outcome.BAD_PARAMETERS;
        };
    }
}
