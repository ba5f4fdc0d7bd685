package tetra.ss.core.call;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Place;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.registry.Registry;
import tetra.ss.core.registry.Slot;
import tetra.ss.core.run.Faults;
import tetra.ss.core.run.Settings;

/**
 * The deciding of one event. Each step ends in a call to a service and carries on in its continuation, so that a
 * service that hangs costs its own say and nothing else.
 */
final class Deliberation {
    /** As many as a U-FACILITY can hold. */
    private static final int MOST_FACILITIES = 15;

    private final CallDispatcher.Parts parts;
    private final Executor gate;
    private final Consumer<Decision> decided;
    private final Tsi calledAtFirst;
    private final CallTable.Entry entry;
    private final List<Registry.Step> steps;
    private final List<SsPdu> unserved = new ArrayList<>(0);
    private final List<UplinkFacility> foreign = new ArrayList<>(0);
    private final List<Slot> heard = new ArrayList<>(8);
    private final List<Slot> failed = new ArrayList<>(0);
    private final Consumer<Decision> answered = this::answered;
    private final Consumer<Throwable> passedOver = this::passedOver;
    private CallEvent event;
    private Decision decision = Decision.GO_ON;
    private int at;

    Deliberation(CallDispatcher.Parts parts, CallEvent event, Executor gate, Consumer<Decision> decided) {
        this.parts = parts;
        this.gate = gate;
        this.event = event;
        this.decided = decided;
        calledAtFirst = event.call().called().identity();
        entry = parts.calls().begin(event);
        steps = parts.registry().steps(event.kind());
    }

    /** 11.2.1 names AL, whether or not it is installed; a service can ask for the same treatment. */
    static boolean clearsCall(Registry registry, SsPdu pdu) {
        return pdu.type().equals(SsType.AL)
                || registry.claimant(pdu)
                        .filter(slot -> slot.has(Descriptor.Trait.CLEARS_CALL))
                        .isPresent();
    }

    void start() {
        if (event.subject().isPresent()) {
            Mni from = parts.directory().servingNetwork(sender().identity());
            List<UplinkFacility> sent = new ArrayList<>(event.facilities());
            parts.calls()
                    .takeKeptForSetUp(event, from)
                    .forEach(pdu -> sent.add(new UplinkFacility(Routeing.SAME_SWMI, pdu)));
            for (int index = 0; index < sent.size(); index++) {
                if (index < MOST_FACILITIES) {
                    route(sent.get(index));
                } else {
                    parts.engine().counters().count("dropped.excess-facility");
                    refused(sent.get(index).pdu(), List.of());
                }
            }
        }
        next();
    }

    private void route(UplinkFacility facility) {
        SsPdu pdu = facility.pdu();
        Mni destination = destination(facility.routeing());
        // Such a call needs the service at both ends, and the one here passes the invocation on.
        boolean clearsCall = event.kind() == CallEvent.Kind.SET_UP && clearsCall(parts.registry(), pdu);
        if (pdu.isReject()) {
            refused(pdu, List.of());
        } else if (!destination.equals(parts.directory().network()) && !clearsCall) {
            foreign.add(facility);
        } else if (!destination.equals(parts.directory().network()) && !destination.equals(farEnd())) {
            refused(pdu, parts.screen().isiProblem(pdu));
        } else if (parts.registry().claimant(pdu).filter(Slot::isUsable).isEmpty()) {
            refused(pdu, parts.screen().notSupported(pdu));
        } else {
            unserved.add(pdu);
        }
    }

    private Mni destination(Routeing routeing) {
        return switch (routeing.kind()) {
            case END_SWMI -> farEnd();
            case CALLED_HOME -> event.call().called().identity().mni();
            default -> routeing.network().orElse(parts.directory().network());
        };
    }

    private Mni farEnd() {
        return parts.directory().farEnd(event.call(), sender().identity());
    }

    private void next() {
        if (!foreign.isEmpty()) {
            UplinkFacility facility = foreign.remove(0);
            parts.out().forward(event, destination(facility.routeing()), facility.pdu(), this::next);
            return;
        }
        for (; at < steps.size() && !isSettled(); at++) {
            Slot slot = steps.get(at).slot();
            Place place = steps.get(at).place();
            if (place != null && decision.overrides(place)) {
                heard.add(slot);
                continue;
            }
            SsPdu pdu = takePduFor(slot);
            if (pdu != null) {
                serve(pdu);
                return;
            }
            if (slot.isUsable() && entry.isServedBy(slot, parts.registry())) {
                at++;
                ask(slot, place);
                return;
            }
        }
        finish();
    }

    /** A diverted call is offered anew, so the services that are left would be speaking to the wrong party. */
    private boolean isSettled() {
        return isRejected()
                || (event.kind() == CallEvent.Kind.OFFER
                        && !event.call().called().identity().equals(calledAtFirst));
    }

    private boolean isRejected() {
        return decision.rejection().isPresent() && event.kind().canBeRejected();
    }

    private @Nullable SsPdu takePduFor(Slot slot) {
        for (int index = 0; index < unserved.size(); index++) {
            if (slot.descriptor().orElseThrow().claims(unserved.get(index))) {
                return unserved.remove(index);
            }
        }
        return null;
    }

    private void ask(Slot slot, @Nullable Place place) {
        CallEvent asked = event;
        slot.call(
                service -> checked(place == null ? service.decide(asked) : service.decideAt(place, asked), asked),
                answered,
                passedOver);
    }

    private void answered(Decision own) {
        heard.add(steps.get(at - 1).slot());
        adopt(own);
        next();
    }

    private void passedOver(Throwable fault) {
        failed.add(steps.get(at - 1).slot());
        next();
    }

    private void serve(SsPdu pdu) {
        Consumer<List<SsPdu>> refused = answers -> {
            refused(pdu, answers);
            next();
        };
        CallEvent asked = event;
        parts.screen()
                .check(
                        sender(),
                        pdu,
                        (slot, action) -> {
                            if (action != Action.INVOCATION) {
                                serveAside(pdu);
                                next();
                                return;
                            }
                            // Only a call that exists for the service waits long for it.
                            Settings settings = parts.engine().settings();
                            slot.callAndSettle(
                                    slot.has(Descriptor.Trait.CLEARS_CALL)
                                            ? settings.requestTimeoutMillis()
                                            : settings.hangMillis(),
                                    service -> service.invoke(asked, pdu).thenApply(own -> checked(own, asked)),
                                    own -> {
                                        adopt(own);
                                        gate.execute(this::next);
                                    },
                                    fault -> gate.execute(() -> parts.screen()
                                            .refuse(
                                                    slot,
                                                    sender(),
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
                    parts.out().sendInCall(call, sender.identity(), answer);
                } else {
                    parts.out().send(sender.identity(), answer);
                }
            }
            answered.complete(null);
        };
        boolean limited = !event.call().isEmergency();
        if (!parts.engine().admit(false, answered, () -> parts.requests().serve(sender, pdu, limited, reply))) {
            refused(pdu, parts.screen().actionNotSupported(pdu));
        }
    }

    private void refused(SsPdu pdu, List<SsPdu> answers) {
        for (SsPdu answer : answers) {
            decision = decision.tell(sender().identity(), answer);
        }
        if (event.kind() == CallEvent.Kind.SET_UP && clearsCall(parts.registry(), pdu)) {
            decision = decision.reject(DisconnectCause.SS_SPECIFIC);
        }
    }

    private void adopt(Decision own) {
        decision = decision.and(own);
        own.changedCall().ifPresent(changed -> event = event.withCall(changed));
    }

    private void finish() {
        if (!failed.isEmpty()) {
            heard.removeAll(failed);
        }
        if (event.kind() == CallEvent.Kind.RELEASE) {
            entry.parting()
                    .forEach(pdu ->
                            decision = decision.tell(event.call().caller().identity(), pdu));
        } else if (event.kind() == CallEvent.Kind.SET_UP
                && !isRejected()
                && parts.directory()
                        .controller(event.call())
                        .equals(parts.directory().network())) {
            decision = AreaSelectionFallback.apply(
                    decision, event.call(), heard, parts.engine().settings());
        }
        if (event.kind().canBeRejected() && !parts.sessions().permitsGoingOn(event, heard)) {
            decision = decision.reject(DisconnectCause.SS_SPECIFIC);
        }
        parts.sessions().follow(event);
        parts.calls().finish(entry, event, isRejected());
        decided.accept(decision.fittedTo(event));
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
