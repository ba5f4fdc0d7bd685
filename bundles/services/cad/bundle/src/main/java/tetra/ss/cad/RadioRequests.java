package tetra.ss.cad;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.cad.api.Restriction;
import tetra.ss.cad.api.Result;
import tetra.ss.cad.pdu.CadLayouts;
import tetra.ss.cad.pdu.CadLayouts.Answer;
import tetra.ss.cad.pdu.CadLayouts.Listing;
import tetra.ss.cad.pdu.CadLayouts.Rule;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Ack;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Pdu;

/** Serves the PDUs of an authorized user. The bits of a refusal are in the order of EN 300 392-10-6, 4.2.3.1. */
final class RadioRequests {
    private static final Map<Result.Failure, Integer> ACTIVATION_REASONS = Map.of(
            Result.Failure.NOT_AUTHORIZED, 1,
            Result.Failure.UNKNOWN_IDENTITY, 2,
            Result.Failure.INVALID_DISPATCHER, 8,
            Result.Failure.NOT_DEFINED, 16,
            Result.Failure.INVALID_REQUEST, 32,
            Result.Failure.RANGE_NOT_SUPPORTED, 64);
    private static final Map<Result.Failure, Integer> DEFINITION_REASONS = Map.of(
            Result.Failure.NOT_AUTHORIZED, 1,
            Result.Failure.UNKNOWN_IDENTITY, 2,
            Result.Failure.INVALID_DISPATCHER, 2,
            Result.Failure.GROUPS_MAKE_NO_CALLS, 2,
            Result.Failure.NOT_SUBSCRIBED, 8,
            Result.Failure.INVALID_REQUEST, 16,
            Result.Failure.RANGE_NOT_SUPPORTED, 32);

    private final Kit kit;
    private final Management management;
    private final RuleMapping rules;

    RadioRequests(Kit kit, Management management) {
        this.kit = kit;
        this.management = management;
        rules = new RuleMapping(kit.context().directory());
    }

    void declare() {
        management
                .activation
                .pdu(
                        CadLayouts.ACTIVATE,
                        CadLayouts.Activation::users,
                        rules::activation,
                        ack(CadLayouts.ACTIVATE_ACK, ACTIVATION_REASONS))
                .pdu(
                        CadLayouts.DEACTIVATE,
                        users -> users,
                        users -> Edit.deactivating(),
                        ack(CadLayouts.DEACTIVATE_ACK, ACTIVATION_REASONS));
        management.definition.pdu(
                CadLayouts.DEFINE,
                CadLayouts.Definition::users,
                rules::definition,
                ack(CadLayouts.DEFINE_ACK, DEFINITION_REASONS));
        kit.accept(CadLayouts.INTERROGATE, Action.INTERROGATION)
                .serving(this::interrogate)
                .refusing((sender, pdu, reason) -> List.of(refusal(salvage(pdu), reason.cause())));
    }

    /** One rule cannot say that the directions differ, so each gets an ACK. */
    private CompletionStage<List<SsPdu>> interrogate(Requester sender, Address address) {
        Repeated<Address> asked = Repeated.list(List.of(address));
        return management
                .reading
                .run(sender, kit.context().select(sender, asked).identities(), Empty.VALUE)
                .thenApply(results -> {
                    if (!(results.get(0) instanceof Result.Profile profile)) {
                        return List.of(refusal(
                                asked,
                                results.get(0) == Result.Failure.NOT_AUTHORIZED
                                        ? FailureCause.NOT_AUTHORIZED
                                        : FailureCause.UNKNOWN_IDENTITY));
                    }
                    return profile.restrictions().isEmpty()
                            ? List.of(listing(asked, RuleMapping.NONE))
                            : profile.restrictions().stream()
                                    .map(each -> answer(sender, asked, each))
                                    .toList();
                });
    }

    private SsPdu answer(Requester sender, Repeated<Address> asked, Restriction restriction) {
        try {
            return listing(asked, rules.ruleOf(restriction, sender.identity()));
        } catch (IllegalArgumentException tooMuchForThePdu) {
            return refusal(asked, FailureCause.RANGE_NOT_SUPPORTED);
        }
    }

    private static Repeated<Address> salvage(SsPdu pdu) {
        try {
            return Repeated.list(List.of(CadLayouts.INTERROGATE.decode(pdu)));
        } catch (DecodeException damaged) {
            return Repeated.list(List.of());
        }
    }

    private static SsPdu listing(Repeated<Address> asked, Rule rule) {
        return CadLayouts.INTERROGATE_ACK.encode(
                new Listing(asked, Optional.empty(), Optional.empty(), Optional.of(rule)));
    }

    private static SsPdu refusal(Repeated<Address> asked, FailureCause cause) {
        return CadLayouts.INTERROGATE_ACK.encode(
                new Listing(asked, Optional.empty(), Optional.of(cause), Optional.empty()));
    }

    private static Ack<Address, Result, Optional<Integer>, Answer> ack(
            Pdu<Answer> pdu, Map<Result.Failure, Integer> reasons) {
        return new Ack<>(
                pdu,
                result -> result instanceof Result.Failure failure
                        ? Optional.of(reasons.getOrDefault(failure, 0))
                        : Optional.empty(),
                part -> new Answer(part.listed(), part.mask(), part.verdict()));
    }
}
