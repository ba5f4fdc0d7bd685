package tetra.ss.as.store;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.provisioning.Holding;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.Kit;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/** Which numbers are assigned for whom, and which radios have had them. Thread-safe. */
public final class Assignments {
    /**
     * The latest assignment of one number.
     *
     * @param serial rises with each, which voids the receipts of the one before
     */
    public record Order(long key, long serial, boolean acknowledged) {
        public Tsi party() {
            return Keys.partyOf(key);
        }

        public int number() {
            return Keys.numberOf(key);
        }
    }

    /** @param flag whether an order is acknowledged, or the initial of a receipt's state */
    private record Row(long serial, int flag) {}

    private static final Format<Row> ROW =
            Format.of(Formats.NUMBER, in -> new Row(in.getLong(), in.get()), (out, row) -> {
                out.writeLong(row.serial());
                out.write(row.flag());
            });

    private final StoredTable<Row> orders;
    private final StoredTable<Empty> groups;
    private final StoredTable<Row> receipts;

    public Assignments(Kit kit) {
        orders = kit.table("assignments", ROW).restored(key -> Optional.of(Keys.partyOf(key)));
        groups = kit.table("assigned-groups", Format.empty(Formats.NUMBER)).restored(key -> Optional.empty());
        receipts = kit.table("receipts", ROW).restored(key -> Optional.empty());
    }

    public Optional<Order> find(long key) {
        return orders.get(key).map(row -> new Order(key, row.serial(), row.flag() == 1));
    }

    public Stream<Order> ordersOf(Tsi party) {
        return IntStream.rangeClosed(1, AreaSelection.HIGHEST_NUMBER)
                .mapToObj(number -> find(Keys.of(party, number)))
                .flatMap(Optional::stream);
    }

    /** Returns the groups that have had an assignment. */
    public Stream<Tsi> groups() {
        return groups.raw().keys().mapToObj(Tsi::unpack);
    }

    public boolean isListed(Tsi group) {
        return groups.get(group).isPresent();
    }

    public AssignedArea.State stateOf(Order order, Tsi radio) {
        return receipts.get(receiptKey(order, radio))
                .filter(row -> row.serial() == order.serial())
                .map(row -> switch (row.flag()) {
                    case 'A' -> AssignedArea.State.ACCEPTED;
                    case 'R' -> AssignedArea.State.REJECTED;
                    case 'S' -> AssignedArea.State.SENT;
                    default -> AssignedArea.State.PENDING;
                })
                .orElse(AssignedArea.State.PENDING);
    }

    /** Fails the commit if another assignment comes first, since two with one serial would share their receipts. */
    public List<Change> ordering(long key, boolean acknowledged) {
        Optional<Row> before = orders.get(key);
        // The first is random, since the receipts of a forgotten group's members cannot be found and removed.
        long last = before.map(Row::serial)
                .orElseGet(() -> ThreadLocalRandom.current().nextLong(Long.MAX_VALUE / 2));
        Row next = new Row(last + 1, acknowledged ? 1 : 0);
        return List.of(orders.raw().expect(key, before.map(ROW::write)), orders.set(key, Optional.of(next)));
    }

    /** Returns a party's assignments, and a radio's receipts for those of groups. */
    public List<Holding> holdings(Tsi party) {
        List<Holding> found = new ArrayList<>();
        ordersOf(party)
                .forEach(order -> found.add(holding(
                        order, party, orders.set(order.key(), Optional.empty()), groups.set(party, Optional.empty()))));
        groups().filter(group -> !group.equals(party))
                .sorted()
                .flatMap(this::ordersOf)
                .filter(order -> receipts.get(receiptKey(order, party)).isPresent())
                .forEach(order -> found.add(holding(order, party)));
        return found;
    }

    private Holding holding(Order order, Tsi party, Change... more) {
        List<Change> removal = new ArrayList<>(List.of(more));
        removal.add(receipts.set(receiptKey(order, party), Optional.empty()));
        String kind = "assignment " + order.number() + (order.party().equals(party) ? "" : " from " + order.party());
        return new Holding(
                kind, party, isListed(party) ? "" : stateOf(order, party).name().toLowerCase(Locale.ROOT), removal);
    }

    public Change listing(Tsi group) {
        return groups.set(group, Optional.of(Empty.VALUE));
    }

    public Change recording(Order order, Tsi radio, AssignedArea.State state) {
        return receipts.set(
                receiptKey(order, radio),
                Optional.of(new Row(order.serial(), state.name().charAt(0))));
    }

    private static long receiptKey(Order order, Tsi radio) {
        return Keys.digest(ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(order.key())
                .putLong(radio.packed())
                .array());
    }
}
