package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Sites;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.pdu.AirArea;
import tetra.ss.as.pdu.AsLayouts;
import tetra.ss.as.store.Assignments;
import tetra.ss.as.store.Assignments.Order;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Keys;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.kit.Kit;

/**
 * Sends ASSIGN, and sends it again when a radio registers that is not known to have it. A group's area always goes to
 * the group's address, since nothing else says whose area it is. Runs on core's thread.
 */
final class Assigner {
    private static final Logger LOG = LoggerFactory.getLogger(Assigner.class);
    private static final int MAX_ORDERS_AT_ONCE = 16;
    private static final int MAX_GROUPS_AT_ONCE = 8;
    private static final int MAX_REGISTERING = 100_000;
    private static final int RADIOS_PER_SLICE = 16;

    /** Every member hears a repeat and may answer it, so a site that comes back must not cause one for each radio. */
    private static final int MAX_GROUP_REPEATS = 3;

    private static final Duration REPEAT_PERIOD = Duration.ofSeconds(30);

    /** An ASSIGN, the registered radios that it is meant for, and the receipts to commit once it has gone. */
    private record Outgoing(Order order, SsPdu pdu, List<Tsi> radios, List<Change> receipts) {}

    private final ServiceContext context;
    private final Directory directory;
    private final Sites sites;
    private final Definitions definitions;
    private final Assignments assignments;
    private final Supplier<Settings> settings;
    private final AwaitedAcks acks;

    // An update loses these. What they waited for stays pending in the store.
    private final Set<Tsi> registering = new LinkedHashSet<>();
    private final Set<Tsi> putOff = new LinkedHashSet<>();
    private final Map<Order, Integer> repeats = new HashMap<>();
    private boolean catchingUp;

    Assigner(Kit kit, Sites sites, Definitions definitions, Assignments assignments, Supplier<Settings> settings) {
        context = kit.context();
        directory = context.directory();
        this.sites = sites;
        this.definitions = definitions;
        this.assignments = assignments;
        this.settings = settings;
        acks = new AwaitedAcks(kit);
        // An ACK gets no answer, even if it is refused.
        kit.accept(AsLayouts.ASSIGN_ACK, Action.OPERATION)
                .serving(this::acknowledged)
                .refusing((sender, pdu, reason) -> List.of());
        kit.onTimer(key -> {
            if (key == TimerKeys.GROUP_REPEATS) {
                repeatPutOff();
            }
        });
    }

    /** Returns what to commit before {@link #announce}. Any thread may call it. */
    List<Change> ordering(Tsi party, Set<Integer> numbers, Assignment assignment) {
        if (assignment == Assignment.NONE) {
            return List.of();
        }
        List<Change> changes = new ArrayList<>();
        numbers.forEach(number ->
                changes.addAll(assignments.ordering(Keys.of(party, number), assignment == Assignment.ACKNOWLEDGED)));
        if (directory.kindOf(party) == Directory.Kind.GROUP) {
            changes.add(assignments.listing(party));
        }
        return changes;
    }

    /** Never fails: what is not sent stays pending. The switch does not say which members a group's PDU reached. */
    CompletionStage<Void> announce(List<Tsi> parties, Set<Integer> numbers, Assignment assignment) {
        if (assignment == Assignment.NONE) {
            return completedFuture(null);
        }
        return deliver(parties.size() * numbers.size() <= MAX_ORDERS_AT_ONCE, each -> true, () -> {
            Map<Order, List<Tsi>> orders = new LinkedHashMap<>();
            for (Tsi party : parties) {
                List<Tsi> reached = sites.siteOf(party).isPresent() ? List.of(party) : List.of();
                numbers.stream()
                        .sorted()
                        .flatMap(number -> assignments.find(Keys.of(party, number)).stream())
                        .forEach(order -> orders.put(order, reached));
            }
            return orders;
        });
    }

    void registered(Tsi radio) {
        acks.registered(radio);
        // A radio for which there is no room is told when it next registers.
        if (!isSurelyUpToDate(radio) && registering.size() < MAX_REGISTERING && registering.add(radio) && !catchingUp) {
            catchUp();
        }
    }

    CompletionStage<List<AssignedArea>> assignedTo(Requester user, Tsi radio) {
        if (!radio.equals(user.identity()) && !context.permits(user, AreaSelection.MANAGE, radio)) {
            throw new RefusedException(Refusal.NOT_AUTHORIZED, "that needs " + AreaSelection.MANAGE + " over " + radio);
        }
        if (directory.kindOf(radio) != Directory.Kind.USER) {
            throw new RefusedException(Refusal.INVALID, radio + " is not a user");
        }
        return context.inBackground(() -> ordersFor(radio)
                .map(order -> new AssignedArea(order.party(), order.number(), assignments.stateOf(order, radio)))
                .toList());
    }

    private CompletionStage<List<SsPdu>> acknowledged(Requester sender, boolean accepted) {
        Tsi radio = sender.identity();
        List<Change> receipts = new ArrayList<>();
        acks.answered(radio, accepted).forEach((order, taken) -> {
            AssignedArea.State state = taken ? AssignedArea.State.ACCEPTED : AssignedArea.State.REJECTED;
            if (assignments.find(order.key()).equals(Optional.of(order))
                    && assignments.stateOf(order, radio) != state) {
                receipts.add(assignments.recording(order, radio, state));
            }
        });
        return context.commit(receipts).thenApply(done -> List.of());
    }

    private Stream<Order> ordersFor(Tsi radio) {
        Stream<Tsi> groups = listedGroupsOf(radio)
                .orElseGet(() -> assignments.groups().filter(group -> directory.isMember(radio, group)));
        return Stream.concat(Stream.of(radio), groups.sorted()).flatMap(assignments::ordersOf);
    }

    private Optional<Stream<Tsi>> listedGroupsOf(Tsi radio) {
        return directory.groupsOf(radio).map(groups -> groups.stream().filter(assignments::isListed));
    }

    private Stream<Order> pendingFor(Tsi radio) {
        return ordersFor(radio).filter(order -> assignments.stateOf(order, radio) == AssignedArea.State.PENDING);
    }

    /** Looks only where that is quick, which it is for most radios. */
    private boolean isSurelyUpToDate(Tsi radio) {
        return listedGroupsOf(radio)
                        .orElseGet(assignments::groups)
                        .skip(MAX_GROUPS_AT_ONCE)
                        .findAny()
                        .isEmpty()
                && pendingFor(radio).findAny().isEmpty();
    }

    /** A few radios at a time, so that a whole site's registrations do not fill the background queue. */
    private void catchUp() {
        List<Tsi> radios = registering.stream().limit(RADIOS_PER_SLICE).toList();
        radios.forEach(registering::remove);
        catchingUp = !radios.isEmpty();
        if (catchingUp) {
            deliver(false, this::mayRepeat, () -> {
                        Map<Order, List<Tsi>> orders = new LinkedHashMap<>();
                        radios.forEach(radio -> pendingFor(radio)
                                .forEach(order -> orders.computeIfAbsent(order, unused -> new ArrayList<>())
                                        .add(radio)));
                        return orders;
                    })
                    .thenRun(this::catchUp);
        }
    }

    private boolean mayRepeat(Outgoing repeat) {
        if (repeat.radios().contains(repeat.order().party())) {
            return true;
        }
        if (repeats.isEmpty()) {
            context.startTimer(TimerKeys.GROUP_REPEATS, REPEAT_PERIOD);
        }
        boolean allowed = repeats.merge(repeat.order(), 1, Integer::sum) <= MAX_GROUP_REPEATS;
        if (!allowed && putOff.size() < MAX_REGISTERING) {
            putOff.addAll(repeat.radios());
        }
        return allowed;
    }

    private void repeatPutOff() {
        repeats.clear();
        registering.addAll(putOff);
        putOff.clear();
        if (!catchingUp) {
            catchUp();
        }
    }

    private CompletionStage<Void> deliver(
            boolean isShort, Predicate<Outgoing> allowed, Supplier<Map<Order, List<Tsi>>> orders) {
        List<Change> receipts = new ArrayList<>();
        return Slices.supply(
                        context,
                        isShort,
                        () -> orders.get().entrySet().stream()
                                .flatMap(each -> outgoing(each.getKey(), each.getValue()).stream())
                                .toList())
                .thenCompose(all -> Slices.forEach(context, all, each -> {
                    if (allowed.test(each) && (!each.order().acknowledged() || acks.expect(each.order()))) {
                        context.send(each.order().party(), each.pdu());
                        receipts.addAll(each.receipts());
                    }
                }))
                .thenCompose(sent -> context.commit(receipts))
                .exceptionally(fault -> {
                    LOG.warn(
                            "Cannot send or record some assignments; they will be sent when the radios next register",
                            fault);
                    return null;
                });
    }

    /** Returns nothing for a deletion while its provisional form is off. */
    private Optional<Outgoing> outgoing(Order order, List<Tsi> radios) {
        Optional<AirArea> area = definitions.forAir(order.key(), settings.get().lineMetres());
        if (area.isEmpty() && !settings.get().provisionalPdus()) {
            return Optional.empty();
        }
        SsPdu pdu = AsLayouts.ASSIGN.encode(
                new AsLayouts.Assign(Repeated.list(List.of(order.number())), area, order.acknowledged()));
        List<Change> receipts = order.acknowledged()
                ? List.of()
                : radios.stream()
                        .map(radio -> assignments.recording(order, radio, AssignedArea.State.SENT))
                        .toList();
        return Optional.of(new Outgoing(order, pdu, radios, receipts));
    }
}
