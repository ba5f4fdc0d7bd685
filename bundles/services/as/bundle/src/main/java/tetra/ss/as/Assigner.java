package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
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
import tetra.ss.codec.identity.Tsi;

/** Sends ASSIGN, and sends it again to a registering radio that is not known to have it. Runs on core's thread. */
final class Assigner {
    private static final Logger LOG = LoggerFactory.getLogger(Assigner.class);

    private final ServiceContext context;
    private final Directory directory;
    private final Sites sites;
    private final Definitions definitions;
    private final Supplier<Settings> settings;
    private final AssignmentBook book;

    Assigner(ServiceContext context, Sites sites, Definitions definitions, Supplier<Settings> settings) {
        this.context = context;
        this.directory = context.directory();
        this.sites = sites;
        this.definitions = definitions;
        this.settings = settings;
        book = new AssignmentBook(context);
    }

    /** Returns what to commit before {@link #announce}. */
    List<Change> ordering(Tsi party, Set<Integer> numbers, Assignment assignment) {
        List<Change> changes = new ArrayList<>();
        numbers.forEach(number -> changes.addAll(book.ordering(party, number, assignment == Assignment.ACKNOWLEDGED)));
        if (directory.kindOf(party) == Directory.Kind.GROUP) {
            changes.add(book.listing(party));
        }
        return changes;
    }

    /** The switch does not say which members a group's PDU reached, so those who do not acknowledge get it once more. */
    void announce(List<Tsi> parties, Map<Integer, Optional<Definition>> areas) {
        if (!settings.get().provisionalPdus()) {
            return;
        }
        Map<Integer, DefinitionElement> shown = new HashMap<>();
        areas.forEach((number, definition) -> shown.put(number, DefinitionElement.showing(definition)));
        List<Change> receipts = new ArrayList<>();
        for (Tsi party : parties) {
            List<Order> orders = areas.keySet().stream()
                    .flatMap(number -> book.find(party, number).stream())
                    .toList();
            send(party, orders, order -> shown.getOrDefault(order.number(), DefinitionElement.NONE));
            if (sites.siteOf(party).isPresent()) {
                receipts.addAll(markingSent(party, orders));
            }
        }
        record(receipts);
    }

    void registered(Tsi radio) {
        if (settings.get().provisionalPdus()) {
            List<Order> pending = ordersFor(radio)
                    .filter(order -> book.stateOf(order, radio) == AssignedArea.State.PENDING)
                    .toList();
            send(radio, pending, order -> DefinitionElement.showing(definitions.find(order.party(), order.number())));
            record(markingSent(radio, pending));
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

    List<AssignedArea> assignedTo(Tsi radio) {
        return ordersFor(radio)
                .map(order -> new AssignedArea(order.party(), order.number(), book.stateOf(order, radio)))
                .toList();
    }

    private Stream<Order> ordersFor(Tsi radio) {
        return Stream.concat(
                        Stream.of(radio),
                        book.groups()
                                .filter(group -> directory.isMember(radio, group))
                                .sorted())
                .flatMap(book::ordersOf);
    }

    private void send(Tsi recipient, List<Order> orders, Function<Order, DefinitionElement> definition) {
        record Heading(Tsi party, boolean acknowledged) {}
        Map<Heading, List<Assign.Entry>> batches = new LinkedHashMap<>();
        for (Order order : orders) {
            batches.computeIfAbsent(new Heading(order.party(), order.acknowledged()), unused -> new ArrayList<>())
                    .add(new Assign.Entry(ticket(order), definition.apply(order)));
        }
        batches.forEach((heading, entries) -> {
            for (List<Assign.Entry> page : DefinitionElement.pages(entries, Assign.Entry::definition)) {
                context.send(
                        recipient,
                        new Assign(directory.addressFor(recipient, heading.party()), heading.acknowledged(), page)
                                .encode());
            }
        });
    }

    private List<Change> markingSent(Tsi radio, List<Order> orders) {
        return orders.stream()
                .filter(order -> !order.acknowledged())
                .map(order -> book.recording(order, radio, AssignedArea.State.SENT))
                .toList();
    }

    private void record(List<Change> receipts) {
        context.commit(receipts).whenComplete((done, fault) -> {
            if (fault != null) {
                LOG.warn(
                        "Cannot record that {} assignments were sent; they will be sent again", receipts.size(), fault);
            }
        });
    }

    private static Assign.Ticket ticket(Order order) {
        return Assign.Ticket.of(order.number(), order.serial());
    }
}
