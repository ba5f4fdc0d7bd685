package tetra.ss.dl;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.InformDetails;
import tetra.ss.dl.api.MonitoredCall;
import tetra.ss.dl.api.Outcome;

/** What a monitor does with a call that they were told of. Runs on core's thread. */
final class Monitoring {
    private static final String INTRUSION_FEATURE = "dl-intrusion";
    private static final String FORCED_RELEASE_FEATURE = "dl-force-release";
    private static final int CALLS_PER_TURN = 256;

    private final ServiceContext context;
    private final Listening listening;
    private final WatchIndex index;
    private final Slices slices;
    private final Offers offers;
    private final Indications indications;

    Monitoring(ServiceContext context, Slices slices, WatchIndex index, Offers offers, Indications indications) {
        this.context = context;
        this.listening = context.listening();
        this.index = index;
        this.slices = slices;
        this.offers = offers;
        this.indications = indications;
    }

    CompletionStage<List<MonitoredCall>> calls(Requester monitor) {
        SortedMap<Long, MonitoredCall> found = new TreeMap<>();
        return slices.serve(offers.calls(), CALLS_PER_TURN, calls -> {
                    calls.forEach(call -> offerFor(monitor, call).ifPresent(offer -> found.put(call, describe(offer))));
                    return completedFuture(true);
                })
                .thenApply(unused -> List.copyOf(found.values()));
    }

    boolean isOpen(Requester monitor, long call) {
        return offerFor(monitor, call).isPresent();
    }

    CompletionStage<Outcome> answer(Requester monitor, long call, DiscreetListening.Answer answer) {
        return switch (answer) {
            case ACCEPT -> join(monitor, call);
            case NO -> leave(monitor, call);
            case NEVER -> release(monitor, call);
        };
    }

    CompletionStage<Outcome> join(Requester monitor, long call) {
        return withOffer(
                monitor,
                call,
                DiscreetListening.LISTEN,
                offer -> isAttached(offer)
                        ? completedFuture(Outcome.DONE)
                        : attach(offer, context.call(call).orElseThrow()));
    }

    CompletionStage<Outcome> leave(Requester monitor, long call) {
        return leave(monitor, call, Offer.State.AWAY, "temporary leave");
    }

    CompletionStage<Outcome> release(Requester monitor, long call) {
        return leave(monitor, call, Offer.State.CLOSED, "released by the monitor");
    }

    CompletionStage<Outcome> intrude(Requester monitor, long call) {
        return withOffer(monitor, call, DiscreetListening.INTRUDE, offer -> {
            Access access = accessTo(offer, monitor, DiscreetListening.INTRUDE);
            Outcome outcome = checkOption(access, call, INTRUSION_FEATURE);
            if (outcome != Outcome.DONE || !isHearing(offer)) {
                return refuse(access, outcome == Outcome.DONE ? Outcome.NOT_MONITORING : outcome);
            }
            // Breaking in again, after giving up the floor, is a new intrusion.
            sessionsOf(offer)
                    .filter(session -> session.role() == Session.Role.INTRUDER)
                    .forEach(session -> listening.end(session, "intruding again"));
            return listening.intrude(access, call).thenApply(Monitoring::outcomeOf);
        });
    }

    CompletionStage<Outcome> forceRelease(Requester monitor, long call) {
        return withOffer(monitor, call, DiscreetListening.FORCE_RELEASE, offer -> {
            Access access = accessTo(offer, monitor, DiscreetListening.FORCE_RELEASE);
            Outcome outcome = checkOption(access, call, FORCED_RELEASE_FEATURE);
            return outcome == Outcome.DONE
                    ? listening.forceRelease(access, call).thenApply(Monitoring::outcomeOf)
                    : refuse(access, outcome);
        });
    }

    /** Nothing waits for this but the monitor. */
    CompletionStage<Outcome> attach(Offer offer, Call call) {
        offers.put(offer.in(Offer.State.HEARING));
        // DL overrides CLIR (EN 300 392-12-1, 5.6.5).
        Optional<Notification> overridden = Optional.of(Notification.RESTRICTION_OVERRIDDEN)
                .filter(unused -> call.caller().isRestricted());
        Access access = accessTo(offer, Requester.trusted(offer.monitor()), DiscreetListening.LISTEN);
        return listening
                .attach(
                        access,
                        call.id(),
                        new Additions(List.of(), List.of(), overridden, true),
                        watchedIn(call, offer.monitor()))
                .thenApply(outcome -> {
                    if (outcome == Listening.Outcome.DONE) {
                        tellTalker(offer);
                    } else {
                        offers.open(offer.call(), offer.monitor())
                                .filter(now -> now.state() == Offer.State.HEARING && !isAttached(now))
                                .ifPresent(now -> offers.put(now.in(Offer.State.AWAY)));
                    }
                    return outcomeOf(outcome);
                });
    }

    void detach(Offer offer, String reason) {
        sessionsOf(offer).forEach(session -> listening.end(session, reason));
    }

    boolean isAttached(Offer offer) {
        return sessionsOf(offer).anyMatch(session -> session.role() == Session.Role.ATTACHED);
    }

    /** Unlike {@link #isAttached}, this is false while other networks are asked and the record is written. */
    boolean isHearing(Offer offer) {
        for (Session session : listening.sessionsOn(offer.call(), offer.monitor())) {
            if (session.role() == Session.Role.ATTACHED && listening.hasBegun(session)) {
                return true;
            }
        }
        return false;
    }

    /** Returns what an INFORM says of a call, for a monitor who is not in it yet. */
    InformDetails detailsOf(Offer offer, Call call, boolean inProgress) {
        Requester monitor = Requester.trusted(offer.monitor());
        Access intrusion = accessTo(offer, monitor, DiscreetListening.INTRUDE);
        Access release = accessTo(offer, monitor, DiscreetListening.FORCE_RELEASE);
        return new InformDetails(
                inProgress,
                checkOption(intrusion, call.id(), INTRUSION_FEATURE) == Outcome.DONE,
                checkOption(release, call.id(), FORCED_RELEASE_FEATURE) == Outcome.DONE,
                watchedIn(call, offer.monitor()).size() > 1);
    }

    private CompletionStage<Outcome> leave(Requester monitor, long call, Offer.State next, String reason) {
        return withOffer(monitor, call, DiscreetListening.LISTEN, offer -> {
            detach(offers.put(offer.in(next)), reason);
            return completedFuture(Outcome.DONE);
        });
    }

    /** Returns the parties of a call on whom a monitor has a watch that covers it. */
    private List<Tsi> watchedIn(Call call, Tsi monitor) {
        Stream<Tsi> members = call.isGroupCall()
                ? index.targetsAmong(listening.participants(call.id())).stream()
                : Stream.of(call.caller().identity());
        return Stream.concat(Stream.of(call.called().identity()), members)
                .distinct()
                .filter(party -> index.covers(monitor, party, call))
                .toList();
    }

    /** A grant over someone who forwarded a call does not cover it. One over a party who is in it does. */
    private Access accessTo(Offer offer, Requester monitor, Permission permission) {
        Call call = context.call(offer.call()).orElse(null);
        if (call == null || !WatchedCalls.forwardersOf(call).contains(offer.target())) {
            return Access.own(monitor, permission, offer.target());
        }
        // Only the network that serves a party may let them be heard.
        Set<Tsi> present = listening.participants(call.id());
        List<Access> candidates = Stream.concat(
                        Stream.of(call.called().identity()),
                        Stream.of(offer.target(), call.caller().identity()).filter(present::contains))
                .filter(party -> !context.directory().isAbroad(party))
                .map(party -> Access.own(monitor, permission, party))
                .toList();
        // Core refuses either of the last two, and records that.
        return candidates.stream()
                .filter(listening::allows)
                .findFirst()
                .or(() -> candidates.stream().findFirst())
                .orElseGet(() -> Access.own(monitor, permission, offer.target()));
    }

    private MonitoredCall describe(Offer offer) {
        Call call = context.call(offer.call()).orElseThrow();
        boolean hearing = isHearing(offer);
        return new MonitoredCall(hearing ? call : Indications.withoutTalker(call), offer.target(), hearing);
    }

    private void tellTalker(Offer offer) {
        context.call(offer.call())
                .filter(call -> isHearing(offer))
                .flatMap(call -> indications.talking(offer, call))
                .ifPresent(pdu -> context.sendInCall(offer.call(), offer.monitor(), pdu));
    }

    private Stream<Session> sessionsOf(Offer offer) {
        return listening.sessionsOn(offer.call(), offer.monitor()).stream();
    }

    /** Whether a call exists is told only to a monitor to whom it is open. */
    private CompletionStage<Outcome> withOffer(
            Requester monitor, long call, Permission needed, Function<Offer, CompletionStage<Outcome>> action) {
        return offerFor(monitor, call).map(action).orElseGet(() -> {
            Outcome cause = context.permitsAny(monitor, needed) ? Outcome.NO_SUCH_CALL : Outcome.NOT_AUTHORIZED;
            List<Tsi> meant = context.call(call)
                    .map(found ->
                            List.of(found.caller().identity(), found.called().identity()))
                    .orElse(List.of(monitor.identity()));
            listening.note(
                    AuditEvent.Kind.REFUSED,
                    needed,
                    monitor.identity(),
                    meant,
                    "call " + call + ": " + DlResults.words(Set.of(cause)));
            return completedFuture(cause);
        });
    }

    private Optional<Offer> offerFor(Requester monitor, long call) {
        return offers.open(call, monitor.identity())
                .filter(offer -> context.permits(monitor, DiscreetListening.LISTEN, offer.target())
                        && !index.inForce(offer.monitor(), offer.target()).isEmpty()
                        && context.call(call).isPresent());
    }

    private Outcome checkOption(Access access, long call, String feature) {
        if (!listening.allows(access)) {
            return Outcome.NOT_AUTHORIZED;
        }
        if (!context.entitlements().allows(feature)) {
            return Outcome.NOT_LICENSED;
        }
        return context.call(call).orElseThrow().isEmergency() ? Outcome.EMERGENCY_CALL : Outcome.DONE;
    }

    private CompletionStage<Outcome> refuse(Access access, Outcome cause) {
        listening.note(access.event(AuditEvent.Kind.REFUSED, DlResults.words(Set.of(cause))));
        return completedFuture(cause);
    }

    private static Outcome outcomeOf(Listening.Outcome outcome) {
        return switch (outcome) {
            case DONE -> Outcome.DONE;
            case NOT_AUTHORIZED -> Outcome.NOT_AUTHORIZED;
            case NO_SUCH_CALL -> Outcome.NO_SUCH_CALL;
            case NOT_RECORDED -> Outcome.NOT_RECORDED;
            default -> Outcome.ANY_REASON;
        };
    }
}
