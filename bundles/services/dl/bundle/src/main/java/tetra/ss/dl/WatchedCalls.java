package tetra.ss.dl;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dl.api.InformDetails;
import tetra.ss.dl.api.Watch;

/**
 * Keeps each call's offers in step with the watches and with who is in the call.
 *
 * <p>Its decisions add only to what monitors hear. They never change or reject a call, and never wait.
 */
final class WatchedCalls {
    static final Set<CallEvent.Kind> EVENTS = Set.of(
            CallEvent.Kind.CONNECT,
            CallEvent.Kind.GRANT,
            CallEvent.Kind.LATE_ENTRY,
            CallEvent.Kind.LEAVE,
            CallEvent.Kind.MODIFY,
            CallEvent.Kind.TRANSFER);

    static final Comparator<StoredWatch> HIGHEST_PRIORITY_FIRST =
            Comparator.comparing(stored -> stored.activation().priority(), Comparator.reverseOrder());

    /** Why a call is reviewed, which says what a monitor who is new to it is told. */
    enum Occasion {
        NEW_CALL,
        CALL_IN_PROGRESS,
        /** Nobody new is told of it. */
        UNLICENSED
    }

    private final ServiceContext context;
    private final Listening listening;
    private final WatchIndex index;
    private final Offers offers;
    private final Monitoring monitoring;
    private final Indications indications;
    private final LargeCalls largeCalls;
    private CompletionStage<?> latestRecord = completedFuture(true);

    WatchedCalls(
            ServiceContext context,
            Slices slices,
            WatchIndex index,
            Offers offers,
            Monitoring monitoring,
            Indications indications) {
        this.context = context;
        this.listening = context.listening();
        this.index = index;
        this.offers = offers;
        this.monitoring = monitoring;
        this.indications = indications;
        largeCalls = new LargeCalls(context, slices, index, offers, this);
    }

    Decision decide(CallEvent event) {
        Call call = event.call();
        Optional<Tsi> subject = event.subject().map(Requester::identity);
        switch (event.kind()) {
            case GRANT -> {
                return talking(call);
            }
            case CONNECT -> review(call, Occasion.NEW_CALL);
            case TRANSFER -> review(call, Occasion.CALL_IN_PROGRESS);
            case LATE_ENTRY -> {
                subject.ifPresent(entrant -> addOn(call, entrant));
                review(call, Occasion.CALL_IN_PROGRESS);
            }
            case LEAVE -> {
                subject.flatMap(gone -> offers.open(call.id(), gone))
                        .filter(offer -> offer.state() == Offer.State.HEARING)
                        .ifPresent(offer -> offers.put(offer.in(Offer.State.AWAY)));
                review(call, Occasion.CALL_IN_PROGRESS);
            }
            case MODIFY -> {
                openOffers(call).forEach(offer -> indications.modified(offer, call));
                review(call, Occasion.CALL_IN_PROGRESS);
            }
            default -> {}
        }
        return Decision.GO_ON;
    }

    /** Goes over calls. The stage waits for the records of that, so that a long review cannot flood the audit trail. */
    CompletionStage<?> review(List<Long> calls) {
        Occasion occasion = context.entitlements().allows(Dl.NAME) ? Occasion.CALL_IN_PROGRESS : Occasion.UNLICENSED;
        latestRecord = completedFuture(true);
        calls.forEach(id ->
                context.call(id).filter(call -> context.isConnected(id)).ifPresent(call -> review(call, occasion)));
        return latestRecord;
    }

    private void review(Call call, Occasion occasion) {
        List<Offer> made = offers.of(call.id());
        // Another instance of the service may have set the watch a moment ago.
        made.forEach(offer -> index.update(StoredWatch.idOf(offer.monitor(), offer.monitor(), offer.target())));
        // A call that exists for listening is a secret of its own.
        boolean unwatched = index.size() == 0 || call.mode() != CallMode.ORDINARY;
        Set<Tsi> inCall = unwatched ? Set.of() : usersIn(call);
        List<Tsi> targets = unwatched ? List.of() : targetsIn(call, inCall);
        if (largeCalls.takes(call, made, targets)) {
            latestRecord = largeCalls.review(call.id(), occasion);
        } else if (!made.isEmpty() || !targets.isEmpty()) {
            Map<Tsi, List<StoredWatch>> byMonitor = new LinkedHashMap<>();
            watchesOn(targets, call, inCall)
                    .sorted(HIGHEST_PRIORITY_FIRST)
                    .forEach(stored -> byMonitor
                            .computeIfAbsent(stored.monitor(), monitor -> new ArrayList<>())
                            .add(stored));
            reviewMonitors(call, byMonitor, monitor -> true, occasion);
        }
    }

    /**
     * Brings some monitors' offers into line with their watches.
     *
     * @param byMonitor has the one of the highest priority first for each. It is used up.
     * @param among which of the monitors who have an offer are meant
     */
    void reviewMonitors(Call call, Map<Tsi, List<StoredWatch>> byMonitor, Predicate<Tsi> among, Occasion occasion) {
        boolean mayOffer = occasion != Occasion.UNLICENSED;
        List<Offer> made = offers.of(call.id());
        for (Offer offer :
                made.stream().filter(offer -> among.test(offer.monitor())).toList()) {
            List<StoredWatch> watches = Objects.requireNonNullElse(byMonitor.remove(offer.monitor()), List.of());
            if (offer.isOpen()) {
                keepUp(offer, call, watches);
            } else if (offer.state() == Offer.State.CLEARED && !watches.isEmpty() && mayOffer) {
                inform(call, offer.position(), watches.get(0), occasion);
            }
        }
        int position = made.size();
        for (List<StoredWatch> watches : mayOffer ? byMonitor.values() : List.<List<StoredWatch>>of()) {
            if (position < Offer.MAX_PER_CALL) {
                inform(call, position++, watches.get(0), occasion);
            } else {
                listening.note(watches.get(0).event(AuditEvent.Kind.REFUSED, "too many monitors on the call"));
            }
        }
    }

    /** Who calls whom is a secret too, so even the INFORM waits for its record. */
    private void inform(Call call, int position, StoredWatch stored, Occasion occasion) {
        Offer offer =
                offers.put(new Offer(call.id(), position, stored.monitor(), stored.target(), Offer.State.RECORDING));
        boolean forwarded = forwardersOf(call).contains(stored.target());
        if (forwarded) {
            offers.noteForwarded(call.id());
        }
        AuditEvent told =
                stored.event(AuditEvent.Kind.DONE, "told of call " + call.id() + (forwarded ? ", forwarded" : ""));
        latestRecord = listening.commit(List.of(told), List.of()).thenAccept(written -> {
            if (!written) {
                listening.note(stored.event(AuditEvent.Kind.REFUSED, "call " + call.id() + ": not recorded"));
            }
            context.call(call.id()).filter(now -> offers.has(offer)).ifPresent(now -> {
                offers.put(offer.in(Offer.State.CLEARED));
                if (written && stillApplies(stored, now)) {
                    open(offer, now, stored.watch(), occasion);
                } else if (written) {
                    review(now, Occasion.CALL_IN_PROGRESS);
                }
            });
        });
    }

    private void open(Offer recorded, Call call, Watch watch, Occasion occasion) {
        Offer offer = offers.put(recorded.in(Offer.State.ASKED));
        InformDetails details = monitoring.detailsOf(offer, call, occasion != Occasion.NEW_CALL);
        indications.inform(offer.monitor(), call, offer.target(), details);
        if (watch.joining() == Watch.Joining.AT_ONCE) {
            monitoring.attach(offer, call);
        } else if (watch.delaySeconds() > 0) {
            context.startTimer(offer.timer(), Duration.ofSeconds(watch.delaySeconds()));
        }
    }

    private void keepUp(Offer offer, Call call, List<StoredWatch> watches) {
        Offer current = offer;
        if (watches.stream().noneMatch(stored -> stored.target().equals(offer.target()))) {
            monitoring.detach(offer, "call no longer watched");
            if (watches.isEmpty()) {
                offers.put(offer.in(Offer.State.CLEARED));
                indications.cleared(offer, call);
                return;
            }
            // The record must name the party whose grant now covers the listening.
            current = offers.put(new Offer(
                    call.id(), offer.position(), offer.monitor(), watches.get(0).target(), offer.state()));
            if (forwardersOf(call).contains(current.target())) {
                offers.noteForwarded(call.id());
            }
        }
        if (current.state() == Offer.State.HEARING && !monitoring.isAttached(current)) {
            monitoring.attach(current, call);
        } else if (current.state() == Offer.State.HEARING) {
            listening.alsoHears(
                    offer.monitor(),
                    call.id(),
                    watches.stream().map(StoredWatch::target).toList());
        }
    }

    /** Returns the parties of a call who are watched: a group, its members, and last those who forwarded it. */
    List<Tsi> targetsIn(Call call, Set<Tsi> inCall) {
        List<Tsi> targets = index.targetsAmong(inCall);
        if (call.isGroupCall() && index.countOn(call.called().identity()) > 0) {
            targets.add(0, call.called().identity());
        }
        if (!call.diversions().isEmpty()) {
            forwardersOf(call).stream()
                    .filter(party -> index.countOn(party) > 0 && !targets.contains(party))
                    .forEach(targets::add);
        }
        return targets;
    }

    /** Returns the parties for whom a call was meant, and who are not in it. One who transferred it has had their part. */
    static List<Tsi> forwardersOf(Call call) {
        return call.diversions().isEmpty()
                ? List.of()
                : call.diversions().stream()
                        .filter(diversion -> diversion.reason() != Diversion.Reason.TRANSFER)
                        .map(diversion -> diversion.from().identity())
                        .filter(party -> !party.equals(call.called().identity()))
                        .distinct()
                        .toList();
    }

    /** Returns the granted watches on these parties that a call falls under. */
    Stream<StoredWatch> watchesOn(List<Tsi> targets, Call call, Set<Tsi> inCall) {
        return targets.stream()
                // A watch has followed a migrated user, and is served where they are.
                .filter(target -> !context.directory().isAbroad(target))
                .flatMap(target -> index.covering(target, call))
                .filter(stored -> !inCall.contains(stored.monitor()));
    }

    /** Tells whether {@link #watchesOn} would still have a watch, without going through all the others. */
    private boolean stillApplies(StoredWatch stored, Call call) {
        Set<Tsi> inCall = usersIn(call);
        Tsi target = stored.target();
        return (inCall.contains(target)
                        || target.equals(call.called().identity())
                        || forwardersOf(call).contains(target))
                && !inCall.contains(stored.monitor())
                && !context.directory().isAbroad(target)
                && stored.activation().covers(call)
                && index.inForce(stored.monitor(), target).contains(stored);
    }

    Set<Tsi> usersIn(Call call) {
        if (call.isGroupCall()) {
            return listening.participants(call.id());
        }
        Tsi caller = call.caller().identity();
        Tsi called = call.called().identity();
        return caller.equals(called) ? Set.of(caller) : Set.of(caller, called);
    }

    private void addOn(Call call, Tsi entrant) {
        openOffers(call)
                .filter(offer -> index.covers(offer.monitor(), entrant, call))
                .forEach(offer -> {
                    indications.addOn(offer, call, entrant);
                    // The review of a large call comes too late for the start of the entrant's record.
                    listening.alsoHears(offer.monitor(), call.id(), List.of(entrant));
                });
    }

    private Decision talking(Call call) {
        if (call.talker().isEmpty()) {
            return Decision.GO_ON;
        }
        List<Decision> each = new ArrayList<>();
        for (Offer offer : offers.of(call.id())) {
            if (offer.state() == Offer.State.HEARING && monitoring.isHearing(offer)) {
                Optional<SsPdu> pdu = indications.talking(offer, call);
                each.add(
                        pdu.isPresent()
                                ? Decision.GO_ON.showTalker(offer.monitor(), pdu.get())
                                : Decision.GO_ON.showTalker(offer.monitor()));
            }
        }
        return joined(each, 0, each.size());
    }

    /** In halves, since each joining copies what the two hold. */
    private static Decision joined(List<Decision> decisions, int from, int to) {
        if (to - from <= 1) {
            return from == to ? Decision.GO_ON : decisions.get(from);
        }
        int middle = (from + to) / 2;
        return joined(decisions, from, middle).and(joined(decisions, middle, to));
    }

    Decision cleared(Call call) {
        Call shown = Indications.withoutTalker(call);
        for (Offer offer : offers.of(call.id())) {
            if (offer.state() == Offer.State.ASKED) {
                context.stopTimer(offer.timer());
            }
            if (offer.isOpen()) {
                indications.cleared(offer, shown);
            }
        }
        return Decision.GO_ON;
    }

    private Stream<Offer> openOffers(Call call) {
        return offers.of(call.id()).stream().filter(Offer::isOpen);
    }
}
