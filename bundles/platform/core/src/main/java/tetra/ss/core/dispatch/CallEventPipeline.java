package tetra.ss.core.dispatch;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.CallOption;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.command.DecisionRules;
import tetra.ss.core.isi.PduRouter;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.registry.AbsentServiceRules;
import tetra.ss.core.registry.Rejections;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.registry.Step;
import tetra.ss.core.request.RequestChecks;
import tetra.ss.core.request.RequestQueue;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Faults;
import tetra.ss.core.run.Settings;

/**
 * The deciding of one event. It can carry on from any step on another thread, so that only the decision of a
 * service that hangs is lost.
 */
public final class CallEventPipeline {
    /** As many as a U-FACILITY can hold. */
    private static final int MAX_FACILITIES = 15;

    /** What deciding an event uses. It is one object, since there is a pipeline for each event. */
    public record Parts(
            Admission admission,
            Counters counters,
            Supplier<Settings> settings,
            ServiceRegistry registry,
            RequestChecks checks,
            RequestQueue requests,
            PduRouter router,
            CallTable calls,
            Sessions sessions,
            Directory directory,
            DecisionRules rules,
            Rejections rejections) {}

    /** The event's place among those of its call. */
    interface Turn extends Executor {
        /** Runs a job now, or when no service that the event needs is away. */
        @Override
        void execute(Runnable job);

        /** Has the event decided without services if the rest of this task fails. */
        void resume();

        /** Tells whether the event is core's own RELEASE of a call that the switch never released. */
        boolean isExpiry();

        void decided(Decision decision);
    }

    private final Parts parts;
    private final Turn turn;
    private final Party calledAtFirst;
    private final boolean afterRelease;
    private final CallTable.Entry entry;
    private final StepProgress progress;
    private final Consumer<Throwable> passedOver = this::passedOver;
    /** These three stay empty and shared for the many events that bring no PDU. */
    private List<SsPdu> unserved = List.of();

    private List<UplinkFacility> foreign = List.of();
    private List<SsPdu> answersAtConnect = List.of();
    private CallEvent event;
    private boolean plain;
    private Decision decision = Decision.GO_ON;

    CallEventPipeline(Parts parts, CallEvent event, Turn turn) {
        this.parts = parts;
        this.turn = turn;
        calledAtFirst = event.call().called();
        afterRelease = parts.calls().isAfterRelease(event);
        entry = parts.calls().begin(event);
        entry.noteLicences(parts.registry());
        this.event = asServicesSee(event);
        // The services have forgotten a call that is released, and nothing would make them forget it again.
        progress = new StepProgress(afterRelease ? List.of() : parts.registry().steps(event.kind()));
    }

    void start() {
        if (event.subject().isPresent()
                && (!event.facilities().isEmpty() || parts.calls().keepsAnyForSetUp())) {
            routeAll();
        }
        plain = unserved.isEmpty() && event.isPlain();
        next();
    }

    /** To treat a user as busy who is only listened to would betray that, and the listening gives way in any case. */
    private CallEvent asServicesSee(CallEvent reported) {
        Call call = entry.call();
        CallEvent whole = call.equals(reported.call()) ? reported : reported.withCall(call);
        boolean seemsBusy = reported.calledState() == CallEvent.CalledState.BUSY
                && call.mode() == CallMode.ORDINARY
                && !reported.isFailedOffer()
                && parts.sessions().isListenedTo(call.called().identity());
        return seemsBusy ? whole.withCalledState(CallEvent.CalledState.FREE) : whole;
    }

    private void routeAll() {
        unserved = new ArrayList<>();
        foreign = new ArrayList<>();
        answersAtConnect = new ArrayList<>();
        Mni from = parts.directory().servingNetwork(sender().identity());
        List<UplinkFacility> sent = new ArrayList<>(event.facilities());
        parts.calls()
                .takeKeptForSetUp(event, from)
                .forEach(pdu -> sent.add(new UplinkFacility(Routeing.SAME_SWMI, pdu)));
        for (int index = 0; index < sent.size(); index++) {
            if (index < MAX_FACILITIES) {
                route(sent.get(index));
            } else {
                parts.counters().count("dropped.excess-facility");
                parts.checks().record(event, sent.get(index).pdu(), "too many PDUs");
                refused(sent.get(index).pdu(), List.of());
            }
        }
    }

    private void route(UplinkFacility facility) {
        SsPdu pdu = facility.pdu();
        Mni destination = destination(facility.routeing());
        // Such a call needs the service at both ends, and the one here passes the invocation on.
        boolean clearsCall =
                event.kind() == CallEvent.Kind.SET_UP && AbsentServiceRules.clearsCall(parts.registry(), pdu);
        if (parts.checks().isReject(pdu)) {
            refused(pdu, List.of());
        } else if (!destination.equals(parts.directory().network()) && !clearsCall) {
            foreign.add(facility);
        } else if (!destination.equals(parts.directory().network()) && !destination.equals(farEnd())) {
            parts.checks().record(event, pdu, "routed to a network that is not in the call");
            refused(pdu, parts.checks().isiProblem(pdu));
        } else if (parts.registry().claimant(pdu).filter(ServiceSlot::isUsable).isEmpty()) {
            parts.checks().record(event, pdu, "service not available");
            refused(pdu, parts.checks().notSupported(pdu));
        } else {
            unserved.add(pdu);
        }
    }

    private Mni destination(Routeing routeing) {
        return parts.router().destination(event.call(), sender().identity(), routeing);
    }

    private Mni farEnd() {
        return parts.directory().farEnd(event.call(), sender().identity());
    }

    private void next() {
        for (Step step = nextStep(); step != null; step = nextStep()) {
            if (!goesOnAfter(step)) {
                return;
            }
        }
        if (unserved.isEmpty()) {
            applyOwnRules();
            forwardAndFinish();
        } else {
            // Its service's turn never came, but it is owed an answer.
            serve(unserved.remove(0));
        }
    }

    private @Nullable Step nextStep() {
        if (isSettled()) {
            return null;
        }
        return plain ? progress.nextInPlainEvent(event.call()) : progress.next();
    }

    /** Only now is it known whether the call will get to the other network. */
    private void forwardAndFinish() {
        turn.resume();
        if (foreign.isEmpty()) {
            finish();
        } else {
            UplinkFacility facility = foreign.remove(0);
            parts.router()
                    .forward(
                            event,
                            !endsCall(),
                            destination(facility.routeing()),
                            facility.pdu(),
                            this::forwardAndFinish);
        }
    }

    private boolean endsCall() {
        return afterRelease || isRejected();
    }

    /** Returns false if a continuation carries on instead. */
    private boolean goesOnAfter(Step step) {
        ServiceSlot slot = step.slot();
        Place place = step.place();
        if (place != null && isOverridden(place)) {
            progress.take();
            return true;
        }
        SsPdu pdu = takePduFor(slot);
        if (pdu != null) {
            serve(pdu);
            return false;
        }
        if (!slot.isUsable() || !entry.isServedBy(slot, parts.registry())) {
            progress.skip();
            rejectIfAsked(slot, place);
            return true;
        }
        progress.take();
        if (!step.hasHook()) {
            return true;
        }
        Decision own = slot.decide(place, event, passedOver);
        if (own != null && !own.equals(Decision.GO_ON)) {
            adoptIfSound(own, slot);
        }
        return own != null;
    }

    private boolean isOverridden(Place place) {
        Set<CallOption> options = event.call().options();
        return decision.overrides(place)
                || (!options.isEmpty() && options.stream().anyMatch(option -> option.overrides(place)));
    }

    /** Stands in for a service that cannot decide, if it has asked for that. */
    private void rejectIfAsked(ServiceSlot slot, @Nullable Place place) {
        if (entry.isServedBy(slot, parts.registry()) && parts.rejections().rejects(slot, place, event)) {
            decision = decision.reject(DisconnectCause.SS_SPECIFIC);
        }
    }

    /** A diverted or parked call is offered anew, so the services that are left would be speaking to the wrong party. */
    private boolean isSettled() {
        return isRejected()
                || (event.kind() == CallEvent.Kind.OFFER
                        && (decision.parks()
                                || !event.call().called().identity().equals(calledAtFirst.identity())));
    }

    private boolean isRejected() {
        return decision.rejection().isPresent() && event.kind().canBeRejected();
    }

    private @Nullable SsPdu takePduFor(ServiceSlot slot) {
        for (int index = 0; index < unserved.size(); index++) {
            SsPdu pdu = unserved.get(index);
            if (slot.descriptor().filter(known -> known.claims(pdu)).isPresent()) {
                return unserved.remove(index);
            }
        }
        return null;
    }

    private void adoptIfSound(Decision own, ServiceSlot slot) {
        try {
            adopt(parts.rules().limited(checked(own, event), event, false));
        } catch (IllegalArgumentException unsound) {
            slot.reporting(fault -> lastFailed()).accept(unsound);
        }
    }

    private void passedOver(Throwable fault) {
        lastFailed();
        next();
    }

    private void lastFailed() {
        Step step = progress.lastFailed();
        rejectIfAsked(step.slot(), step.place());
    }

    private void serve(SsPdu pdu) {
        Consumer<List<SsPdu>> refused = answers -> {
            refused(pdu, answers);
            next();
        };
        CallEvent asked = event;
        parts.checks()
                .check(
                        event,
                        pdu,
                        (slot, action) -> {
                            if (action != Action.INVOCATION) {
                                serveAside(pdu);
                                next();
                                return;
                            }
                            if (endsCall()) {
                                parts.checks().refuse(slot, asked, pdu, Refusal.FAILED, refused);
                                return;
                            }
                            // Only a call that exists for the service waits long for it.
                            Settings settings = parts.settings().get();
                            slot.callAndSettle(
                                    slot.has(Descriptor.Trait.CLEARS_CALL)
                                            ? settings.requestTimeoutMillis()
                                            : settings.hangMillis(),
                                    service -> service.invoke(asked, pdu).thenApply(own -> checked(own, asked)),
                                    own -> {
                                        adopt(parts.rules()
                                                .limited(own, asked, slot.has(Descriptor.Trait.CLEARS_CALL)));
                                        turn.execute(this::next);
                                    },
                                    fault -> turn.execute(() -> parts.checks()
                                            .refuse(
                                                    slot,
                                                    asked,
                                                    pdu,
                                                    Faults.asRefusal(fault).reason(),
                                                    refused)));
                        },
                        refused);
    }

    /** A request may wait for the disk, so the call goes on without it. */
    private void serveAside(SsPdu pdu) {
        Requester sender = sender();
        long call = event.call().id();
        CompletableFuture<Void> answered = new CompletableFuture<>();
        Consumer<List<SsPdu>> reply = answers -> {
            for (SsPdu answer : answers) {
                if (parts.calls().isConnected(call)) {
                    parts.router().sendInCall(call, sender.identity(), answer);
                } else {
                    parts.router().send(sender.identity(), answer);
                }
            }
            answered.complete(null);
        };
        boolean limited = !event.call().isEmergency();
        if (!parts.admission().admit(false, answered, () -> parts.requests().serve(sender, pdu, limited, reply))) {
            refused(pdu, parts.checks().actionNotSupported(pdu));
        }
    }

    private void refused(SsPdu pdu, List<SsPdu> answers) {
        if (event.kind() == CallEvent.Kind.CONNECT) {
            answersAtConnect.addAll(answers);
        } else {
            answers.forEach(this::tellSender);
        }
        if (event.kind() == CallEvent.Kind.SET_UP && AbsentServiceRules.clearsCall(parts.registry(), pdu)) {
            decision = decision.reject(DisconnectCause.SS_SPECIFIC);
        }
    }

    private void tellSender(SsPdu answer) {
        decision = decision.tell(sender().identity(), answer);
    }

    private void adopt(Decision own) {
        decision = decision.and(own);
        Call changed = own.changedCall().orElse(null);
        if (changed != null) {
            event = event.withCall(changed);
            plain = plain && event.isPlain();
        }
    }

    private void applyOwnRules() {
        if (event.kind() == CallEvent.Kind.RELEASE) {
            for (SsPdu pdu : entry.parting()) {
                decision = decision.tell(event.call().caller().identity(), pdu);
            }
        } else if (event.kind() == CallEvent.Kind.SET_UP
                && !isRejected()
                && parts.directory()
                        .controller(event.call())
                        .equals(parts.directory().network())) {
            decision = AbsentServiceRules.withoutAreaSelection(
                    decision,
                    event.call(),
                    type -> progress.decidedByAny(slot -> slot.descriptor()
                            .filter(known -> known.type().equals(type))
                            .isPresent()),
                    parts.settings().get().rejectWithoutAreaSelection());
        }
        if (decision.parks() && (event.call().isEmergency() || event.call().mode() != CallMode.ORDINARY)) {
            // A later service has made it so.
            decision = decision.withoutWaiting();
        }
        if (event.kind().canBeRejected()
                && !parts.sessions().permitsGoingOn(event, owner -> progress.decidedByAny(owner::equals))) {
            decision = decision.reject(DisconnectCause.SS_SPECIFIC);
        }
    }

    private void finish() {
        for (SsPdu answer : answersAtConnect) {
            // When a call is rejected, the switch passes on only the caller's additions.
            if (isRejected()) {
                parts.router().send(sender().identity(), answer);
            } else {
                tellSender(answer);
            }
        }
        parts.sessions().follow(event, isRejected());
        parts.calls().finish(entry, event, isRejected(), turn.isExpiry());
        turn.decided(decision.fittedTo(event));
    }

    private Requester sender() {
        return event.subject().orElseThrow();
    }

    private static Decision checked(Decision own, CallEvent asked) {
        Call before = asked.call();
        Call after = own.changedCall().orElse(before);
        if (after.id() != before.id()) {
            throw new IllegalArgumentException("a decision changes a call other than the event's");
        }
        // Only an event that can be rejected is checked against the sessions.
        boolean whoHearsChanges = after.mode() != before.mode()
                || !after.caller().identity().equals(before.caller().identity())
                || !after.called().identity().equals(before.called().identity());
        if (whoHearsChanges && asked.kind() != CallEvent.Kind.SET_UP && asked.kind() != CallEvent.Kind.OFFER) {
            throw new IllegalArgumentException("a call's mode and parties change only at its set-up or offer");
        }
        return own;
    }
}
