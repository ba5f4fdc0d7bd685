package tetra.ss.core.registry;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Place;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.api.service.When;
import tetra.ss.api.store.Store;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Deadlines;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.InFlight;
import tetra.ss.core.run.ServiceWorkers;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;

/**
 * The whiteboard. It notices a service going away, and holds work for it until it is back or the hold time is over.
 * Services that were there when core last ran are awaited in the same way at start-up.
 */
public final class ServiceRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceRegistry.class);

    private final CoreThread thread;
    private final Timers timers;
    private final HoldGate gate;
    private final Deadlines deadlines;
    private final InFlight inFlight;
    private final ServiceWorkers workers;
    private final Counters counters;
    private final Supplier<Settings> settings;
    private final ExpectedServices expected;
    private final Entitlements entitlements;
    private final BiFunction<String, When, @Nullable HookCondition> conditions;
    private final Consumer<ServiceSlot> goneForGood;
    private final Map<String, ServiceSlot> slots = new ConcurrentSkipListMap<>();
    private final Map<CallEvent.Kind, List<Step>> steps = new EnumMap<>(CallEvent.Kind.class);
    private List<ServiceSlot> licensed = List.of();
    private @Nullable Object licensedAtRevision;

    public ServiceRegistry(
            CoreThread thread,
            Timers timers,
            HoldGate gate,
            Deadlines deadlines,
            InFlight inFlight,
            ServiceWorkers workers,
            Counters counters,
            Supplier<Settings> settings,
            Store store,
            Entitlements entitlements,
            BiFunction<String, When, @Nullable HookCondition> conditions,
            Consumer<ServiceSlot> goneForGood) {
        this.thread = thread;
        this.timers = timers;
        this.gate = gate;
        this.deadlines = deadlines;
        this.inFlight = inFlight;
        this.workers = workers;
        this.counters = counters;
        this.settings = settings;
        this.entitlements = entitlements;
        this.conditions = conditions;
        this.goneForGood = goneForGood;
        expected = new ExpectedServices(store, thread);
        expected.rejectionRules().forEach(rule -> slot(rule.service()).rejectWhileFaulty(Optional.of(rule)));
        for (String name : expected.names()) {
            slot(name).expect(expected.eventsOf(name));
            awaitReturn(slot(name));
        }
        rebuild();
    }

    /** Returns the slot of a name, from any thread. */
    public ServiceSlot slot(String name) {
        return slots.computeIfAbsent(
                name,
                unused -> new ServiceSlot(
                        name, thread, timers, gate, deadlines, inFlight, counters, settings, goneForGood));
    }

    public Collection<ServiceSlot> slots() {
        return slots.values();
    }

    /** Returns what a service last said of itself, from any thread. */
    public Optional<Descriptor> descriptorOf(String name) {
        return Optional.ofNullable(slots.get(name)).flatMap(ServiceSlot::descriptor);
    }

    /** Gives the services that are awaited their whole hold time from now. */
    public void restartHolds() {
        slots.values().stream().filter(ServiceSlot::isAway).forEach(this::awaitReturn);
    }

    /** Adds a service, or takes note of its changed declaration. */
    public void add(SupplementaryService service, Declaration declared, String bundle) {
        ServiceSlot slot = slot(declared.descriptor().name());
        // A thread that is started from the service's own code would pin its class loader.
        workers.of(slot.name());
        if (isAwaitedSinceStart(slot)) {
            // Services start one after another, and many together take longer than the hold time.
            slots.values().stream().filter(ServiceRegistry::isAwaitedSinceStart).forEach(this::awaitReturn);
        }
        slot.fill(service, declared, bundle);
        slot.holdUntil(null);
        expected.remember(slot.name(), slot.awaitedEvents());
        expected.keepRejectionRule(slot.name(), slot.rejectedWhileFaulty());
        rebuild();
    }

    /** Removes a service, and awaits its return unless it has gone for good. */
    public void remove(SupplementaryService service, boolean forGood) {
        for (ServiceSlot slot : slots.values()) {
            if (!slot.vacate(service)) {
                continue;
            }
            if (slot.isFilled()) {
                expected.remember(slot.name(), slot.awaitedEvents());
            } else if (forGood) {
                slot.rejectWhileFaulty(Optional.empty());
                giveUp(slot);
            } else {
                awaitReturn(slot);
            }
            expected.keepRejectionRule(slot.name(), slot.rejectedWhileFaulty());
        }
        rebuild();
    }

    /** Ends the rejections for a service that had stopped, or never started, before its bundle was undeployed. */
    public void undeployed(String bundle) {
        for (ServiceSlot slot : slots.values()) {
            if (!slot.isFilled()
                    && slot.rejectedWhileFaulty()
                            .filter(rule -> rule.bundle().equals(bundle))
                            .isPresent()) {
                slot.rejectWhileFaulty(Optional.empty());
                expected.keepRejectionRule(slot.name(), Optional.empty());
            }
        }
        rebuild();
    }

    /** Tells whether an event is of a kind that a service which is away wants, or carries a PDU for one. */
    public boolean awaits(CallEvent event) {
        return slots.values().stream().anyMatch(slot -> slot.isAway() && concerns(slot, event.kind()))
                || event.facilities().stream().anyMatch(facility -> awaits(facility.pdu()));
    }

    /** Tells whether a PDU is for a service that is away. At start-up, that may be any PDU that nobody claims yet. */
    public boolean awaits(SsPdu pdu) {
        return claimant(pdu)
                .map(ServiceSlot::isAway)
                .orElseGet(() -> slots.values().stream()
                        .anyMatch(slot -> slot.isAway() && slot.descriptor().isEmpty()));
    }

    /**
     * Returns the service that a PDU is addressed to. Of several, it is one that has not gone, then one that the settings
     * prefer, then the first by name. So an update or a hang never hands one service's PDUs to another.
     */
    public Optional<ServiceSlot> claimant(SsPdu pdu) {
        ServiceSlot found = null;
        for (ServiceSlot slot : slots.values()) {
            Descriptor known = slot.descriptor().orElse(null);
            if (known != null && known.claims(pdu) && (found == null || rankOf(slot) > rankOf(found))) {
                found = slot;
            }
        }
        return Optional.ofNullable(found);
    }

    /** Names each running service whose PDUs go to another. */
    public List<Problem> sharedTypes() {
        List<ServiceSlot> running =
                slots.values().stream().filter(ServiceSlot::isFilled).toList();
        List<Problem> found = new ArrayList<>();
        for (ServiceSlot slot : running) {
            Descriptor own = slot.descriptor().orElseThrow();
            running.stream()
                    .filter(other -> other.descriptor().orElseThrow().sharesPdusWith(own))
                    .reduce((first, later) -> rankOf(later) > rankOf(first) ? later : first)
                    .filter(chosen -> !chosen.equals(slot))
                    .ifPresent(chosen -> found.add(Problem.warning(
                            slot.name() + " gets no PDUs, because " + chosen.name() + " also has SS type "
                                    + own.type().code(),
                            "Both still act on calls. To choose, name one in core's setting preferredServices")));
        }
        return found;
    }

    /** Returns whom to ask about an event, in order. */
    public List<Step> steps(CallEvent.Kind kind) {
        return requireNonNull(steps.get(kind));
    }

    public boolean allows(String feature) {
        return entitlements.allows(feature);
    }

    public boolean isLicensed(ServiceSlot slot) {
        return entitlements.allows(slot.name());
    }

    /** Returns these services and all that are licensed now. Each call asks, and nearly all get the same list. */
    public List<ServiceSlot> withLicensed(List<ServiceSlot> others) {
        Object revision = entitlements.revision();
        if (!revision.equals(licensedAtRevision)) {
            licensed =
                    List.copyOf(slots.values().stream().filter(this::isLicensed).toList());
        }
        // Also when it is only equal, since the same object is compared faster.
        licensedAtRevision = revision;
        if (others.isEmpty() || others.equals(licensed)) {
            return licensed;
        }
        return Stream.concat(others.stream(), licensed.stream()).distinct().toList();
    }

    /** Returns each service's state, from any thread. */
    public SortedMap<String, Status.State> states() {
        SortedMap<String, Status.State> states = new TreeMap<>();
        slots.forEach((name, slot) -> states.put(name, stateOf(slot)));
        return states;
    }

    private int rankOf(ServiceSlot slot) {
        return (slot.isGone() ? 0 : 2) + (settings.get().preferredServices().contains(slot.name()) ? 1 : 0);
    }

    private static boolean concerns(ServiceSlot slot, CallEvent.Kind kind) {
        return slot.awaitedEvents().map(kinds -> kinds.contains(kind)).orElse(true);
    }

    private Status.State stateOf(ServiceSlot slot) {
        if (!slot.isFilled()) {
            return slot.isAway() ? Status.State.AWAY : Status.State.ABSENT;
        }
        if (!slot.isUsable()) {
            return Status.State.HUNG;
        }
        return isLicensed(slot) ? Status.State.ACTIVE : Status.State.UNLICENSED;
    }

    private static boolean isAwaitedSinceStart(ServiceSlot slot) {
        return slot.isAway() && slot.descriptor().isEmpty();
    }

    private void awaitReturn(ServiceSlot slot) {
        slot.holdUntil(timers.after(settings.get().holdMillis(), () -> {
            LOG.warn("Service {} has not come back, and is treated as absent", slot.name());
            giveUp(slot);
            rebuild();
        }));
    }

    private void giveUp(ServiceSlot slot) {
        slot.holdUntil(null);
        expected.forget(slot.name());
        goneForGood.accept(slot);
    }

    private static Set<Place> placesOf(ServiceSlot slot) {
        return slot.isFilled()
                ? slot.descriptor().orElseThrow().places()
                : slot.rejectedWhileFaulty().map(RejectionRule::places).orElse(Set.of());
    }

    private Step step(ServiceSlot slot, CallEvent.Kind kind, @Nullable Place place) {
        Declaration declared = slot.declared().orElse(null);
        if (declared == null) {
            // It may be back by the time that a waiting event gets here, and must then be asked.
            return new Step(slot, place, true, HookCondition.ALWAYS);
        }
        boolean hasHook = place != null || declared.wants(kind);
        When when = declared.when(place != null ? place : kind);
        return new Step(slot, place, hasHook, hasHook ? conditions.apply(slot.name(), when) : null);
    }

    private void rebuild() {
        licensedAtRevision = null;
        // The others must know whether a call is for listening before they tell anyone of it.
        List<ServiceSlot> filled = slots.values().stream()
                .filter(ServiceSlot::isFilled)
                .sorted(Comparator.comparing(slot -> !slot.has(Descriptor.Trait.CLEARS_CALL)))
                .toList();
        for (CallEvent.Kind kind : CallEvent.Kind.values()) {
            List<Step> order = new ArrayList<>();
            for (Place place : Place.values()) {
                slots.values().stream()
                        .filter(slot -> place.event() == kind && placesOf(slot).contains(place))
                        .forEach(slot -> order.add(step(slot, kind, place)));
            }
            filled.forEach(slot -> order.add(step(slot, kind, null)));
            if (kind == CallEvent.Kind.OFFER) {
                // Forwarding is checked after the table, also for a service that is absent.
                slots.values().stream()
                        .filter(slot ->
                                !slot.isFilled() && slot.rejectedWhileFaulty().isPresent())
                        .forEach(slot -> order.add(step(slot, kind, null)));
            }
            steps.put(kind, List.copyOf(order));
        }
        List<ServiceSlot> away =
                slots.values().stream().filter(ServiceSlot::isAway).toList();
        if (away.isEmpty()) {
            gate.open(this);
        } else if (away.stream().allMatch(slot -> slot.awaitedEvents().isPresent())) {
            gate.shutPartly(this);
        } else {
            gate.shut(this);
        }
    }
}
