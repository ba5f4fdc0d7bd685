package tetra.ss.hold;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.hold.api.CallHold;
import tetra.ss.hold.api.Result;
import tetra.ss.hold.api.Result.Failure;
import tetra.ss.hold.pdu.HoldLayouts;
import tetra.ss.hold.pdu.HoldLayouts.FarParty;
import tetra.ss.hold.pdu.HoldLayouts.HoldCause;
import tetra.ss.hold.pdu.HoldLayouts.ListCause;
import tetra.ss.hold.pdu.HoldLayouts.Listing;
import tetra.ss.hold.pdu.HoldLayouts.RetrieveCause;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.CallTable;
import tetra.ss.kit.state.Format;

/** Serves the radios' PDUs. A success is acknowledged at the switch's event, which outlives an upgrade as no stage does. */
final class RadioRequests {
    private final Kit kit;
    private final ServiceContext context;
    private final HoldControl control;
    private final HeldCalls held;
    /** For each call, the users who are owed an ACK. */
    private final CallTable<List<Tsi>> asking;

    RadioRequests(Kit kit, HoldControl control, HeldCalls held) {
        this.kit = kit;
        this.control = control;
        this.held = held;
        context = kit.context();
        asking = kit.perCall(
                "asking",
                Format.listOf(1, in -> Tsi.unpack(in.getLong()), (out, user) -> out.writeLong(user.packed())));
    }

    void declare() {
        kit.accept(HoldLayouts.INVOKE, Action.INVOCATION)
                .invoking((event, pdu) -> serve(event, control::hold, RadioRequests::notHeld))
                .refusing((sender, pdu, reason) -> List.of(notHeld(Failure.ANY_REASON)));
        kit.accept(HoldLayouts.RETRIEVE, Action.INVOCATION)
                .actionBy(pdu -> context.entitlements().allows(Hold.NAME) ? Action.INVOCATION : Action.TERMINATION)
                .invoking((event, pdu) -> serve(event, control::retrieve, RadioRequests::notRetrieved))
                .serving((sender, pdu) -> completedFuture(retrieveUnlicensed(sender.identity())))
                .refusing((sender, pdu, reason) -> List.of(notRetrieved(Failure.ANY_REASON)));
        kit.accept(HoldLayouts.INTERROGATE, Action.INTERROGATION)
                .serving((sender, pdu) -> completedFuture(List.of(listing(sender.identity()))))
                .refusing((sender, pdu, reason) -> List.of(notListed(ListCause.ANY_REASON)));
        kit.on(
                Set.of(CallEvent.Kind.HOLD),
                event -> confirm(event, HoldLayouts.INVOKE_ACK.encode(Optional.empty()), Notification.CALL_ON_HOLD));
        kit.on(
                Set.of(CallEvent.Kind.RETRIEVE),
                event ->
                        confirm(event, HoldLayouts.RETRIEVE_ACK.encode(Optional.empty()), Notification.CALL_RETRIEVED));
    }

    private CompletionStage<Decision> serve(
            CallEvent event,
            BiFunction<Tsi, Optional<Long>, CompletionStage<Result>> action,
            Function<Failure, SsPdu> refusal) {
        Tsi user = event.subject().orElseThrow().identity();
        if (event.kind() != CallEvent.Kind.INFO) {
            return completedFuture(Decision.GO_ON.tell(user, refusal.apply(Failure.ANY_REASON)));
        }
        ask(event.call().id(), user, action, refusal);
        return completedFuture(Decision.GO_ON);
    }

    private void ask(
            long call,
            Tsi user,
            BiFunction<Tsi, Optional<Long>, CompletionStage<Result>> action,
            Function<Failure, SsPdu> refusal) {
        asking.put(
                call,
                Stream.concat(asking.get(call).orElse(List.of()).stream(), Stream.of(user))
                        .toList());
        action.apply(user, Optional.of(call)).thenAccept(result -> {
            if (result instanceof Failure failure) {
                takeAsker(call, user);
                context.sendInCall(call, user, refusal.apply(failure));
            }
        });
    }

    /** The end of a licence must strand no held call. Core gives such a request without its call, so the oldest is taken. */
    private List<SsPdu> retrieveUnlicensed(Tsi user) {
        List<Long> calls = held.of(user);
        if (calls.isEmpty()) {
            return List.of(
                    context.entitlements().allows(Hold.NAME)
                            ? notRetrieved(Failure.NO_SUCH_CALL)
                            : SsPdu.notSupported(SsType.HOLD));
        }
        ask(calls.get(0), user, control::retrieve, RadioRequests::notRetrieved);
        return List.of();
    }

    /** A user whose radio did not ask learns of it as the far party does. */
    private Decision confirm(CallEvent event, SsPdu ack, Notification notification) {
        Tsi user = event.subject().orElseThrow().identity();
        return takeAsker(event.call().id(), user)
                ? Decision.GO_ON.tell(user, ack)
                : Decision.GO_ON.notify(user, notification);
    }

    private boolean takeAsker(long call, Tsi user) {
        List<Tsi> users = new ArrayList<>(asking.get(call).orElse(List.of()));
        boolean asked = users.remove(user);
        if (users.isEmpty()) {
            asking.remove(call);
        } else {
            asking.put(call, users);
        }
        return asked;
    }

    private SsPdu listing(Tsi user) {
        if (Stream.of(Traffic.values())
                .noneMatch(traffic -> context.directory().subscribes(user, SsType.HOLD, traffic))) {
            return notListed(ListCause.NOT_SUBSCRIBED);
        }
        List<FarParty> parties = held.of(user).stream()
                .flatMap(id -> context.call(id).stream())
                .limit(CallHold.MAX_LIMIT)
                .map(call -> shownTo(user, HeldCalls.farParty(call, user)))
                .toList();
        return HoldLayouts.INTERROGATE_ACK.encode(new Listing(Optional.empty(), parties));
    }

    private FarParty shownTo(Tsi user, Party party) {
        Tsi identity = party.identity();
        boolean inFull = context.directory().addressFor(user, identity) instanceof Tsi;
        return party.isRestricted()
                ? FarParty.RESTRICTED
                : new FarParty(
                        Optional.of(new Ssi(identity.ssi())),
                        inFull ? Optional.of(identity.mni()) : Optional.empty(),
                        party.externalNumber());
    }

    private static SsPdu notListed(ListCause cause) {
        return HoldLayouts.INTERROGATE_ACK.encode(new Listing(Optional.of(cause), List.of()));
    }

    private static SsPdu notHeld(Failure failure) {
        HoldCause cause = switch (failure) {
            case NOT_SUBSCRIBED -> HoldCause.NOT_SUBSCRIBED;
            case TOO_MANY_HELD -> HoldCause.TOO_MANY_HELD;
            default -> HoldCause.ANY_REASON;
        };
        return HoldLayouts.INVOKE_ACK.encode(Optional.of(cause));
    }

    private static SsPdu notRetrieved(Failure failure) {
        RetrieveCause cause = switch (failure) {
            case NO_SUCH_CALL -> RetrieveCause.UNKNOWN_IDENTIFIER;
            case CONGESTION -> RetrieveCause.CONGESTION;
            case NOT_SUPPORTED -> RetrieveCause.FINAL;
            default -> RetrieveCause.MAY_RETRY;
        };
        return HoldLayouts.RETRIEVE_ACK.encode(Optional.of(cause));
    }
}
