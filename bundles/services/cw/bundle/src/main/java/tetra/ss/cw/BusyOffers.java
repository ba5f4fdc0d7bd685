package tetra.ss.cw;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Ability;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.service.When;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.cw.pdu.CwLayouts;
import tetra.ss.kit.Kit;

/** Offers calls to busy users. They accept, reject or ignore one as they would any other call. */
final class BusyOffers {
    private final Kit kit;
    private final ServiceContext context;
    private final Activations activations;
    private final Supplier<CwConfig> config;
    private final WaitingCalls waiting;

    BusyOffers(Kit kit, Activations activations, Supplier<CwConfig> config) {
        this.kit = kit;
        this.activations = activations;
        this.config = config;
        context = kit.context();
        waiting = new WaitingCalls(context);
    }

    void declare() {
        kit.at(Place.INCOMING_CW, When.NOT_PLAIN, this::offer);
        kit.on(Set.of(CallEvent.Kind.ALERT), this::tellCaller);
        kit.on(
                Set.of(CallEvent.Kind.CONNECT, CallEvent.Kind.TRANSFER, CallEvent.Kind.RELEASE),
                When.partyInLive(WaitingCalls.TABLE),
                event -> {
                    waiting.remove(event.call());
                    return Decision.GO_ON;
                });
        kit.onTimer(this::giveUp);
        kit.accept(CwLayouts.INVOKE, Action.INVOCATION)
                .invoking((event, pdu) -> completedFuture(invoked(event)))
                .refusing((sender, pdu, reason) -> List.of(failure()));
        kit.accept(CwLayouts.LOCATION_CHANGE, Action.OPERATION).serving(this::moved);
    }

    /** Core shows a user as free who is only being listened to, so nothing waits for them. */
    private Decision offer(CallEvent event) {
        Call call = event.call();
        if (event.calledState() != CallEvent.CalledState.BUSY || event.isFailedOffer() || !isServed(call)) {
            return Decision.GO_ON;
        }
        Tsi user = call.called().identity();
        if (context.directory().isAbroad(user)) {
            // Only the visited network knows why they are busy. With their profiles it takes both places of table 1.
            return config.get().provisionalPdus() ? Decision.GO_ON.override(Place.INCOMING_CFB) : Decision.GO_ON;
        }
        return context.hostCan(Ability.HOLDING) && admit(call)
                ? Decision.GO_ON.offerToBusyUser().notify(user, Notification.CALL_WAITING)
                : Decision.GO_ON;
    }

    /** An emergency call must not wait: it takes the user, or is forwarded at once. */
    private boolean isServed(Call call) {
        Tsi user = call.called().identity();
        return activations.isActive(user)
                && call.mode() == CallMode.ORDINARY
                && !call.isGroupCall()
                && !call.isEmergency()
                && context.directory().subscribes(user, SsType.CW, Traffic.of(call.service()));
    }

    /** Lets a call wait, unless too many do or its user is in an emergency, which an answer would end. */
    private boolean admit(Call call) {
        Tsi user = call.called().identity();
        if (waiting.contains(call)) {
            return true;
        }
        if (waiting.at(user).size() >= config.get().maxWaitingCalls()
                || context.calls().occupying(user).stream().anyMatch(Call::isEmergency)) {
            return false;
        }
        waiting.add(call);
        if (config.get().waitSeconds() > 0) {
            context.startTimer(call.id(), Duration.ofSeconds(config.get().waitSeconds()));
        }
        return true;
    }

    /** Not at the offer, since the radio may yet refuse the call as busy. */
    private Decision tellCaller(CallEvent alert) {
        Call call = alert.call();
        return waiting.contains(call)
                ? Decision.GO_ON.notify(call.caller().identity(), Notification.CALL_WAITING)
                : Decision.GO_ON;
    }

    /** A radio may also be busy with something that the switch does not count, such as a group call. */
    private Decision invoked(CallEvent event) {
        Call call = event.call();
        Tsi sender = event.subject().orElseThrow().identity();
        boolean waits = sender.equals(call.called().identity())
                && (waiting.contains(call) || (!context.isConnected(call.id()) && isServed(call) && admit(call)));
        return waits ? Decision.GO_ON : Decision.GO_ON.tell(sender, failure());
    }

    /** No source gives the answer that lists lost calls. */
    private CompletionStage<List<SsPdu>> moved(Requester sender, int calls) {
        if (calls == 0 || calls > waiting.at(sender.identity()).size()) {
            throw new RefusedException(Refusal.INVALID, "that is not the number of waiting calls");
        }
        return completedFuture(List.of(CwLayouts.LOCATION_CHANGE_ACK.encode(CwLayouts.UNCHANGED)));
    }

    private void giveUp(long id) {
        if (context.call(id).filter(waiting::contains).isPresent()) {
            context.calls().release(id, DisconnectCause.TIMER_EXPIRY, Additions.NONE);
        }
    }

    private static SsPdu failure() {
        return CwLayouts.INVOCATION_FAILURE.encode(CwLayouts.ANY_REASON);
    }
}
