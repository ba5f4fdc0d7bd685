package tetra.ss.dl;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.Indication;
import tetra.ss.dl.api.Watch;

/**
 * Keeps each call's offers in step with the watches and with who is in the call.
 *
 * <p>Its decisions add only to what monitors hear. They never change or reject a call, and never wait.
 */
final class WatchedCalls {
    private final ServiceContext context;
    private final Listening listening;
    private final WatchTable table;
    private final WatchIndex index;
    private final Offers offers;
    private final Monitoring monitoring;
    private final Indications indications;
    private CompletionStage<?> latestRecord = completedFuture(true);

    WatchedCalls(
            ServiceContext context,
            WatchTable table,
            WatchIndex index,
            Offers offers,
            Monitoring monitoring,
            Indications indications) {
        this.context = context;
        this.listening = context.listening();
        this.table = table;
        this.index = index;
        this.offers = offers;
        this.monitoring = monitoring;
        this.indications = indications;
    }

    Decision decide(CallEvent event) {
        Call call = event.call();
        Optional<Tsi> subject = event.subject().map(Requester::identity);
        switch (event.kind()) {
            case GRANT -> {
                return talking(call);
            }
            case RELEASE -> cleared(call);
            case CONNECT, TRANSFER -> review(call, true);
            case LATE_ENTRY -> {
                subject.ifPresent(entrant -> addOn(call, entrant));
                review(call, true);
            }
            case LEAVE -> {
                subject.flatMap(gone -> offers.open(call.id(), gone))
                        .filter(offer -> offer.state() == Offer.State.HEARING)
                        .ifPresent(offer -> offers.put(offer.in(Offer.State.AWAY)));
                review(call, true);
            }
            case MODIFY -> {
                openOffers(call)
                        .forEach(offer -> indications.send(Indication.Kind.MODIFY, offer.monitor(), call, null));
                review(call, true);
            }
            default -> {}
        }
        return Decision.GO_ON;
    }

    /** Goes over calls. The stage waits for the records of that, so that a long review cannot flood the audit trail. */
    CompletionStage<?> review(List<Long> calls) {
        boolean licensed = context.entitlements().allows(Dl.NAME);
        latestRecord = completedFuture(true);
        calls.forEach(id ->
                context.call(id).filter(call -> context.isConnected(id)).ifPresent(call -> review(call, licensed)));
        return latestRecord;
    }

    private void review(Call call, boolean mayOffer) {
        List<Offer> made = offers.of(call.id());
        // Another instance of the service may have set the watch a moment ago.
        made.forEach(offer -> index.update(StoredWatch.idOf(offer.monitor(), offer.target())));
        Map<Tsi, List<StoredWatch>> byMonitor = watchesOn(call);
        for (Offer offer : made) {
            List<StoredWatch> watches = Objects.requireNonNullElse(byMonitor.remove(offer.monitor()), List.of());
            if (offer.isOpen()) {
                keepUp(offer, call, watches);
            } else if (offer.state() == Offer.State.CLEARED && !watches.isEmpty() && mayOffer) {
                inform(call, offer.position(), watches.get(0));
            }
        }
        int position = made.size();
        for (List<StoredWatch> watches : mayOffer ? byMonitor.values() : List.<List<StoredWatch>>of()) {
            if (position < Offer.MAX_PER_CALL) {
                inform(call, position++, watches.get(0));
            } else {
                listening.note(watches.get(0).access().event(AuditEvent.Kind.REFUSED, "too many monitors on the call"));
            }
        }
    }

    /** Who calls whom is a secret too, so even the INFORM waits for its record. */
    private void inform(Call call, int position, StoredWatch stored) {
        Offer offer =
                offers.put(new Offer(call.id(), position, stored.monitor(), stored.target(), Offer.State.RECORDING));
        AuditEvent told = stored.access().event(AuditEvent.Kind.DONE, "told of call " + call.id());
        latestRecord = listening.commit(List.of(told), List.of()).thenAccept(written -> {
            if (!written) {
                listening.note(stored.access().event(AuditEvent.Kind.REFUSED, "call " + call.id() + ": not recorded"));
            }
            context.call(call.id())
                    .filter(now -> offers.of(call.id()).contains(offer))
                    .ifPresent(now -> {
                        offers.put(offer.in(Offer.State.CLEARED));
                        if (written
                                && watchesOn(now)
                                        .getOrDefault(offer.monitor(), List.of())
                                        .contains(stored)) {
                            open(offer, now, stored.watch());
                        } else if (written) {
                            review(now, true);
                        }
                    });
        });
    }

    private void open(Offer recorded, Call call, Watch watch) {
        Offer offer = offers.put(recorded.in(Offer.State.ASKED));
        indications.send(Indication.Kind.INFORM, offer.monitor(), call, offer.target());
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
                indications.send(Indication.Kind.CLEARED, offer.monitor(), call, null);
                return;
            }
            // The record must name the party whose grant now covers the listening.
            current = offers.put(new Offer(
                    call.id(), offer.position(), offer.monitor(), watches.get(0).target(), offer.state()));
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

    /** Returns the granted watches that a call falls under, by monitor; a group's comes before its members'. */
    private Map<Tsi, List<StoredWatch>> watchesOn(Call call) {
        Map<Tsi, List<StoredWatch>> byMonitor = new LinkedHashMap<>();
        // A call that exists for listening is a secret of its own.
        if (index.size() == 0 || call.mode() != CallMode.ORDINARY) {
            return byMonitor;
        }
        Set<Tsi> inCall = call.isGroupCall() ? listening.participants(call.id()) : partiesOf(call);
        List<Tsi> targets = index.targetsAmong(inCall);
        if (call.isGroupCall() && index.countOn(call.called().identity()) > 0) {
            targets.add(0, call.called().identity());
        }
        // As for nearly every call.
        if (targets.isEmpty()) {
            return byMonitor;
        }
        targets.stream()
                // A watch has followed a migrated user, and is served where they are.
                .filter(target -> !context.directory().isAbroad(target))
                .flatMap(target -> index.on(target).stream())
                .filter(stored -> applies(stored, call) && !inCall.contains(stored.monitor()))
                .forEach(stored -> byMonitor
                        .computeIfAbsent(stored.monitor(), monitor -> new ArrayList<>())
                        .add(stored));
        return byMonitor;
    }

    private static Set<Tsi> partiesOf(Call call) {
        Tsi caller = call.caller().identity();
        Tsi called = call.called().identity();
        return caller.equals(called) ? Set.of(caller) : Set.of(caller, called);
    }

    private boolean applies(StoredWatch stored, Call call) {
        return stored.watch().covers(call) && table.isInForce(stored);
    }

    private void addOn(Call call, Tsi entrant) {
        openOffers(call)
                .filter(offer -> table.find(offer.monitor(), entrant)
                        .filter(stored -> applies(stored, call))
                        .isPresent())
                .forEach(offer -> indications.send(Indication.Kind.ADD_ON, offer.monitor(), call, entrant));
    }

    private Decision talking(Call call) {
        Tsi talker = call.talker().map(current -> current.party().identity()).orElse(null);
        Decision decision = Decision.GO_ON;
        for (Offer offer : offers.of(call.id())) {
            if (talker != null && offer.state() == Offer.State.HEARING && monitoring.isHearing(offer)) {
                Decision shown = decision.showTalker(offer.monitor());
                decision = indications
                        .prepare(Indication.Kind.TALKING, offer.monitor(), call, talker)
                        .map(pdu -> shown.tell(offer.monitor(), pdu))
                        .orElse(shown);
            }
        }
        return decision;
    }

    private void cleared(Call call) {
        if (offers.of(call.id()).isEmpty()) {
            return;
        }
        openOffers(call).forEach(offer -> indications.send(Indication.Kind.CLEARED, offer.monitor(), call, null));
        offers.forget(call.id());
    }

    private Stream<Offer> openOffers(Call call) {
        return offers.of(call.id()).stream().filter(Offer::isOpen);
    }
}
