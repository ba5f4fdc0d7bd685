package tetra.ss.core.dispatch;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Collections;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Place;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.Descriptor;
import tetra.ss.core.registry.RejectionRule;
import tetra.ss.core.registry.Rejections;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.registry.Step;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.Watchdog;

/** Takes a short data or status message through table 1. */
public final class ShortMessageRouter {
    private static final Descriptor.Trait ROUTES = Descriptor.Trait.ROUTES_SHORT_MESSAGES;

    /** One message on its way. Each hook's continuation takes the next step, so that a hang costs only that hook. */
    private final class Journey {
        private final CompletableFuture<Optional<ShortMessage>> result = new CompletableFuture<>();
        private ShortMessage message;
        private Iterator<Step> steps = Collections.emptyIterator();
        private boolean incoming;

        Journey(ShortMessage message) {
            this.message = message;
        }

        void start() {
            if (message.diversions().isEmpty()
                    && !directory.isAbroad(message.sender().identity())) {
                steps = registry.steps(CallEvent.Kind.SET_UP).iterator();
            }
            next();
        }

        private void next() {
            while (steps.hasNext()) {
                Step step = steps.next();
                Place place = step.place();
                if (place != null && isVisited(step.slot(), place)) {
                    ShortMessage asked = message;
                    step.slot()
                            .call(
                                    service -> service.routeAt(place, asked),
                                    this::adopt,
                                    fault -> failed(step.slot(), place));
                    return;
                }
            }
            if (incoming) {
                result.complete(Optional.of(message));
            } else {
                beginIncoming(false);
            }
        }

        /** Whoever has just diverted the message must be allowed to send to its new recipient. */
        private void beginIncoming(boolean diverted) {
            incoming = true;
            boolean atHome = message.recipient().identity().mni().equals(directory.network());
            Stream<Step> barring = diverted
                    ? registry.steps(CallEvent.Kind.SET_UP).stream().filter(step -> step.place() == Place.OUTGOING_BOC)
                    : Stream.empty();
            steps = Stream.concat(barring, atHome ? registry.steps(CallEvent.Kind.OFFER).stream() : Stream.empty())
                    .iterator();
            next();
        }

        private boolean isVisited(ServiceSlot slot, Place place) {
            return routes(slot)
                    && (!message.emergency() || place == Place.OUTGOING_SNA)
                    && message.options().stream().noneMatch(option -> option.overrides(place))
                    && registry.isLicensed(slot);
        }

        private void adopt(Optional<ShortMessage> answer) {
            ShortMessage before = message;
            if (answer.isEmpty() && !before.emergency()) {
                result.complete(answer);
                return;
            }
            ShortMessage after = answer.orElse(before);
            if (!incoming
                    || after.recipient().identity().equals(before.recipient().identity())) {
                message = before.addressedTo(after.recipient(), after.options());
                next();
            } else if (before.diversions().size() >= Diversion.MAX_COUNT) {
                result.complete(Optional.empty());
            } else {
                int count = after.diversions().size();
                message = before.divertedTo(
                        after.recipient(),
                        count > before.diversions().size()
                                ? after.diversions().get(count - 1).reason()
                                : Diversion.Reason.OTHER);
                beginIncoming(true);
            }
        }

        private void failed(ServiceSlot slot, Place place) {
            if (rejections.rejects(slot, place, message)) {
                result.complete(Optional.empty());
            } else {
                next();
            }
        }
    }

    private final HoldGate gate;
    private final Admission admission;
    private final Watchdog watchdog;
    private final ServiceRegistry registry;
    private final Rejections rejections;
    private final Directory directory;

    public ShortMessageRouter(
            HoldGate gate,
            Admission admission,
            Watchdog watchdog,
            ServiceRegistry registry,
            Rejections rejections,
            Directory directory) {
        this.gate = gate;
        this.admission = admission;
        this.watchdog = watchdog;
        this.registry = registry;
        this.rejections = rejections;
        this.directory = directory;
    }

    /** Accepts a message from any thread. Under overload, or if core's own code fails, no service is asked. */
    public CompletionStage<Optional<ShortMessage>> accept(ShortMessage message) {
        Optional<ShortMessage> asSent = Optional.of(message);
        boolean emergency = message.emergency();
        if ((emergency && message.shortNumber().isEmpty())
                || registry.slots().stream().noneMatch(ShortMessageRouter::mayRoute)) {
            return completedFuture(asSent);
        }
        Journey journey = new Journey(message);
        Runnable work = emergency ? journey::start : () -> gate.pass(this::needsAbsentService, journey::start);
        if (!admission.admit(emergency, journey.result, work)) {
            return completedFuture(unasked(message));
        }
        if (emergency) {
            watchdog.guarantee(journey.result, () -> asSent);
        }
        return journey.result.exceptionally(fault -> unasked(message));
    }

    private Optional<ShortMessage> unasked(ShortMessage message) {
        return rejections.rejectsUnasked(message) ? Optional.empty() : Optional.of(message);
    }

    private boolean needsAbsentService() {
        return registry.slots().stream().anyMatch(slot -> slot.isAway() && mayRoute(slot));
    }

    /** At start-up, nothing is known yet of a service that is awaited. */
    private static boolean mayRoute(ServiceSlot slot) {
        return routes(slot) || (slot.descriptor().isEmpty() && slot.isAway());
    }

    private static boolean routes(ServiceSlot slot) {
        return slot.has(ROUTES)
                || slot.rejectedWhileFaulty().filter(RejectionRule::messages).isPresent();
    }
}
