package tetra.ss.ci;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.Ability;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.When;
import tetra.ss.ci.api.Restriction;
import tetra.ss.ci.api.Result.Profile;
import tetra.ss.ci.pdu.CiLayouts;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;

/**
 * CLIP and COLP, with their overrides (4.5.1 and 5.5.1). Each user is served by the network where they are registered.
 * It leaves calls for listening alone (5.6.6).
 */
final class Presenter {
    private static final SsPdu INFORM2 = CiLayouts.INFORM2.encode(Empty.VALUE);
    private static final SsPdu INFORM3 = CiLayouts.INFORM3.encode(Empty.VALUE);
    private static final SsPdu INFORM5 = CiLayouts.INFORM5.encode(Empty.VALUE);
    private static final SsPdu INFORM6 = CiLayouts.INFORM6.encode(Empty.VALUE);

    private final ServiceContext context;
    private final Directory directory;
    private final Profiles profiles;
    private final Restrictor restrictor;
    private final Supplier<CiConfig> config;

    Presenter(Kit kit, Profiles profiles, Restrictor restrictor, Supplier<CiConfig> config) {
        this.profiles = profiles;
        this.restrictor = restrictor;
        this.config = config;
        context = kit.context();
        directory = context.directory();
        kit.on(Set.of(CallEvent.Kind.OFFER), When.calledIn(Profiles.TABLE), this::decide);
        kit.on(Set.of(CallEvent.Kind.CONNECT), When.callerIn(Profiles.TABLE), this::decide);
        kit.on(Set.of(CallEvent.Kind.TRANSFER, CallEvent.Kind.LATE_ENTRY), this::decide);
        // These are for the network, and not for the end user (4.5.3.1).
        kit.accept(CiLayouts.CALLING_NUMBER, Action.INVOCATION)
                .invoking((event, parameters) -> CompletableFuture.completedFuture(Decision.GO_ON));
        kit.accept(CiLayouts.CONNECTED_NUMBER, Action.INVOCATION)
                .invoking((event, parameters) -> CompletableFuture.completedFuture(screen(event, parameters)));
    }

    /** Tells whether an event is the called user's U-CONNECT. */
    static boolean isAnswer(CallEvent event) {
        return (event.kind() == CallEvent.Kind.CONNECT || event.kind() == CallEvent.Kind.TRANSFER)
                && event.subject()
                        .map(Requester::identity)
                        .equals(Optional.of(event.call().called().identity()));
    }

    private Decision decide(CallEvent event) {
        Call call = event.call();
        if (call.mode() != CallMode.ORDINARY) {
            return Decision.GO_ON;
        }
        return switch (event.kind()) {
            case OFFER -> event.isFailedOffer() ? Decision.GO_ON : offer(event);
            case LATE_ENTRY ->
                event.subject()
                        .map(entrant -> lateEntry(event, entrant.identity()))
                        .orElse(Decision.GO_ON);
            case TRANSFER -> {
                Call after = restrictor.transferred(event);
                Decision told = colp(after, call.caller().identity());
                yield after.equals(call) ? told : told.change(after);
            }
            default -> colp(call, call.caller().identity());
        };
    }

    private Decision offer(CallEvent event) {
        Call call = event.call();
        Tsi called = call.called().identity();
        Profile profile = profiles.of(called);
        Decision restricted = restrictor.offered(call, profile);
        return event.calledState() == CallEvent.CalledState.NOT_REACHABLE
                ? restricted
                : restricted.and(clip(call, called, profile));
    }

    private Decision lateEntry(CallEvent event, Tsi entrant) {
        Call call = event.call();
        return event.isJoining()
                ? colp(call, entrant)
                : clip(call, entrant, profiles.of(call.called().identity()));
    }

    /** @param profile the called party's, which for a group serves all its members */
    private Decision clip(Call call, Tsi recipient, Profile profile) {
        if ((profile.clip() && !call.caller().isRestricted()) || directory.isAbroad(recipient)) {
            return Decision.GO_ON;
        }
        if (!profile.clip()) {
            return Decision.GO_ON.presentCaller(recipient, Party.Presentation.RESTRICTED);
        }
        Tsi caller = call.caller().identity();
        boolean overrides = call.options().contains(CallOption.OVERRIDE_CLIR)
                || (profile.overridesClir() && profiles.subscribes(recipient, call));
        if (overrides && !call.isGroupCall() && context.hostCan(Ability.PRESENTATION)) {
            return Decision.GO_ON
                    .presentCaller(recipient, Party.Presentation.ALLOWED)
                    .notify(recipient, Notification.RESTRICTION_OVERRIDDEN)
                    .tell(recipient, INFORM3)
                    .tell(caller, INFORM2);
        }
        // Where nothing is defined, the switch's own CLIR keeps its bits.
        boolean notified = config.get().notifyEveryRestriction()
                || !profile.equals(Profile.BASIC)
                || profiles.of(caller).clir() != Restriction.OFF;
        return notified ? Decision.GO_ON.notify(recipient, Notification.IDENTITY_RESTRICTED) : Decision.GO_ON;
    }

    private Decision colp(Call call, Tsi caller) {
        Profile profile = profiles.of(caller);
        // A short number's options are for whom it stands for, and for the user who dialled it.
        boolean invoked = (profile.colp() && profiles.subscribes(caller, call))
                || (call.options().contains(CallOption.INVOKE_COLP)
                        && caller.equals(call.caller().identity()));
        if (!invoked || directory.isAbroad(caller)) {
            return Decision.GO_ON;
        }
        Party connected = call.called();
        Optional<Address> address = Optional.of(directory.addressFor(caller, connected.identity()));
        if (connected.isRestricted() && !profile.overridesColr()) {
            // Of an external subscriber, only the gateway is named (5.5.3.2).
            CiLayouts.Connected hidden = new CiLayouts.Connected(
                    address.filter(unused -> connected.externalNumber().isPresent()), Optional.empty());
            return tell(call, caller, CiLayouts.INFORM4.encode(hidden))
                    .notify(caller, Notification.IDENTITY_RESTRICTED);
        }
        Decision shown = tell(
                call, caller, CiLayouts.INFORM4.encode(new CiLayouts.Connected(address, connected.externalNumber())));
        if (!connected.isRestricted()) {
            return shown;
        }
        Decision overridden =
                shown.and(tell(call, caller, INFORM6)).notify(caller, Notification.RESTRICTION_OVERRIDDEN);
        return call.isGroupCall() ? overridden : overridden.tell(connected.identity(), INFORM5);
    }

    /** Where the connected user talks first, D-CONNECT is left to TPI (5.6.2.1). */
    private static Decision tell(Call call, Tsi caller, SsPdu pdu) {
        boolean connectedTalks = call.isTalking(call.called().identity());
        return connectedTalks ? Decision.GO_ON.tellAfterwards(caller, pdu) : Decision.GO_ON.tell(caller, pdu);
    }

    /** If the gateway cannot tell who has answered, the dialled number must not pass for theirs (5.5.3.1). */
    private static Decision screen(CallEvent event, CiLayouts.NumberParameters parameters) {
        Party gateway = event.call().called();
        if (!isAnswer(event)
                || gateway.externalNumber().isEmpty()
                || parameters.screening() != CiLayouts.Screening.NOT_AVAILABLE) {
            return Decision.GO_ON;
        }
        Party unknown = new Party(
                gateway.identity(), gateway.presentation(), Optional.of(new ExternalNumber("")), Optional.empty());
        return Restrictor.replacing(event.call(), gateway, unknown);
    }
}
