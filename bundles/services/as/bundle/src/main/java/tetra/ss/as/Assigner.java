package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Sites;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.pdu.Assign;
import tetra.ss.as.pdu.AssignAck;
import tetra.ss.as.pdu.DefinitionElement;
import tetra.ss.as.store.AssignmentBook;
import tetra.ss.as.store.AssignmentBook.Order;
import tetra.ss.as.store.Definitions;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/** Sends ASSIGN, and sends it again to a registering radio that is not known to have it. Runs on core's thread. */
final class Assigner {
    private static final Logger LOG = LoggerFactory.getLogger(Assigner.class);
    private static final int MAX_ORDERS_AT_ONCE = 16;
    private static final int MAX_GROUPS_AT_ONCE = 8;
    private static final int MAX_REGISTERING = 100_000;
    private static final int RADIOS_PER_SLICE = 16;

    /** PDUs by recipient, and the receipts to commit once they have gone. */
    private record Delivery(List<Map.Entry<Tsi, SsPdu>> pdus, List<Change> receipts) {}

    private final ServiceContext context;
    private final Directory directory;
    private final Sites sites;
    private final Definitions definitions;
    private final Supplier<Settings> settings;
    private final AssignmentBook book;
    private final Set<Tsi> registering = new LinkedHashSet<>();
    private boolean catchingUp;

    Assigner(ServiceContext context, Sites sites, Definitions definitions, Supplier<Settings> settings) {
        this.context = context;
        this.directory = context.directory();
        this.sites = sites;
        this.definitions = definitions;
        this.settings = settings;
        book = new AssignmentBook(context);
    }

    /** Returns what to commit before {@link #announce}. Any thread may call it. */
    List<Change> ordering(Tsi party, Set<Integer> numbers, Assignment assignment) {
        if (assignment == Assignment.NONE) {
            return List.of();
        }
        List<Change> changes = new ArrayList<>();
        numbers.forEach(number -> changes.addAll(book.ordering(party, number, assignment == Assignment.ACKNOWLEDGED)));
        if (directory.kindOf(party) == Directory.Kind.GROUP) {
            changes.add(book.listing(party));
        }
        return changes;
    }

    /** Never fails: what is not sent stays pending. */
    CompletionStage<Void> announce(List<Tsi> parties, Set<Integer> numbers, Assignment assignment) {
        if (assignment == Assignment.NONE || !settings.get().provisionalPdus()) {
            return completedFuture(null);
        }
        return deliver(parties.size() * numbers.size() <= MAX_ORDERS_AT_ONCE, delivery -> {
            for (Tsi party : parties) {
                List<Order> orders = numbers.stream()
                        .sorted()
                        .flatMap(number -> book.find(party, number).stream())
                        .toList();
                // The switch does not say which members a group's PDU reached, so they get it once more.
                add(delivery, party, orders, sites.siteOf(party).isPresent());
            }
        });
    }

    void registered(Tsi radio) {
        if (!settings.get().provisionalPdus() || isSurelyUpToDate(radio)) {
            return;
        }
        // A radio for which there is no room is told when it next registers.
        if (registering.size() < MAX_REGISTERING && registering.add(radio) && !catchingUp) {
            catchUp();
        }
    }

    CompletionStage<Void> acknowledged(Tsi radio, AssignAck ack) {
        AssignedArea.State state = ack.accepted() ? AssignedArea.State.ACCEPTED : AssignedArea.State.REJECTED;
        Tsi party = ack.party().resolve(directory.network()).orElseThrow();
        if (!party.equals(radio) && !directory.isMember(radio, party)) {
            return completedFuture(null);
        }
        return context.commit(ack.areas().stream()
                .flatMap(ticket ->
                        book
                                .find(party, ticket.number())
                                .filter(order -> ticket(order).equals(ticket))
                                .stream())
                .filter(order -> book.stateOf(order, radio) != state)
                .map(order -> book.recording(order, radio, state))
                .toList());
    }

    /** It may be slow, and any thread may call it. */
    List<AssignedArea> assignedTo(Tsi radio) {
        return ordersFor(radio)
                .map(order -> new AssignedArea(order.party(), order.number(), book.stateOf(order, radio)))
                .toList();
    }

    private Stream<Order> ordersFor(Tsi radio) {
        Stream<Tsi> groups =
                listedGroupsOf(radio).orElseGet(() -> book.groups().filter(group -> directory.isMember(radio, group)));
        return Stream.concat(Stream.of(radio), groups.sorted()).flatMap(book::ordersOf);
    }

    private Optional<Stream<Tsi>> listedGroupsOf(Tsi radio) {
        return directory.groupsOf(radio).map(groups -> groups.stream().filter(book::isListed));
    }

    private Stream<Order> pendingFor(Tsi radio) {
        return ordersFor(radio).filter(order -> book.stateOf(order, radio) == AssignedArea.State.PENDING);
    }

    /** Looks only where that is quick, which it is for most radios. */
    private boolean isSurelyUpToDate(Tsi radio) {
        return listedGroupsOf(radio)
                        .orElseGet(book::groups)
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
            deliver(
                            false,
                            delivery -> radios.forEach(radio ->
                                    add(delivery, radio, pendingFor(radio).toList(), true)))
                    .thenRun(this::catchUp);
        }
    }

    private CompletionStage<Void> deliver(boolean isShort, Consumer<Delivery> filling) {
        return Slices.supply(context, isShort, () -> {
                    Delivery delivery = new Delivery(new ArrayList<>(), new ArrayList<>());
                    filling.accept(delivery);
                    return delivery;
                })
                .thenCompose(delivery -> Slices.forEach(
                                context, delivery.pdus(), pdu -> context.send(pdu.getKey(), pdu.getValue()))
                        .thenRun(() -> context.commit(delivery.receipts()).exceptionally(Assigner::leftPending)))
                .exceptionally(Assigner::leftPending);
    }

    private void add(Delivery delivery, Tsi recipient, List<Order> orders, boolean reached) {
        record Heading(Tsi party, boolean acknowledged) {}
        Map<Heading, List<Assign.Entry>> batches = new LinkedHashMap<>();
        for (Order order : orders) {
            batches.computeIfAbsent(new Heading(order.party(), order.acknowledged()), unused -> new ArrayList<>())
                    .add(new Assign.Entry(ticket(order), shown(order)));
            if (reached && !order.acknowledged()) {
                delivery.receipts().add(book.recording(order, recipient, AssignedArea.State.SENT));
            }
        }
        batches.forEach((heading, entries) -> {
            for (List<Assign.Entry> page : DefinitionElement.pages(entries, Assign.Entry::definition)) {
                Address party = directory.addressFor(recipient, heading.party());
                delivery.pdus().add(Map.entry(recipient, new Assign(party, heading.acknowledged(), page).encode()));
            }
        });
    }

    private DefinitionElement shown(Order order) {
        return definitions
                .head(order.party(), order.number())
                .map(head -> definitions
                        .areaIfShort(head)
                        .map(area ->
                                DefinitionElement.showing(Optional.of(new Definition(area, head.importantUsers()))))
                        .orElse(DefinitionElement.NOT_SHOWN))
                .orElse(DefinitionElement.NONE);
    }

    private static @Nullable Void leftPending(Throwable fault) {
        LOG.warn("Cannot send or record some assignments; they will be sent when the radios next register", fault);
        return null;
    }

    private static Assign.Ticket ticket(Order order) {
        return Assign.Ticket.of(order.number(), order.serial());
    }
}
