package tetra.ss.as.store;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.codec.identity.Tsi;

/** Which numbers are assigned for whom, and which radios have had them. Thread-safe. */
public final class AssignmentBook {
    static final String ORDERS = "assignments";
    static final String GROUPS = "assigned-groups";
    static final String RECEIPTS = "receipts";

    private final Table orders;
    private final Table groups;
    private final Table receipts;

    /**
     * The latest assignment of one number.
     *
     * @param serial rises with each, which voids the receipts of the one before
     */
    public record Order(Tsi party, int number, long serial, boolean acknowledged) {}

    public AssignmentBook(ServiceContext context) {
        orders = context.table(ORDERS);
        groups = context.table(GROUPS);
        receipts = context.table(RECEIPTS);
    }

    public Optional<Order> find(Tsi party, int number) {
        return orders.get(Rows.key(party, number))
                .map(Rows::open)
                .map(in -> new Order(party, number, in.getLong(), in.get() == 1));
    }

    public Stream<Order> ordersOf(Tsi party) {
        return IntStream.rangeClosed(1, AreaSelection.HIGHEST_NUMBER)
                .mapToObj(number -> find(party, number))
                .flatMap(Optional::stream);
    }

    /** Returns the groups that have had an assignment. */
    public Stream<Tsi> groups() {
        return groups.keys().mapToObj(Tsi::unpack);
    }

    public boolean isListed(Tsi group) {
        return groups.get(group.packed()).isPresent();
    }

    public AssignedArea.State stateOf(Order order, Tsi radio) {
        return receipts.get(receiptKey(order, radio))
                .map(Rows::open)
                .filter(in -> in.getLong() == order.serial())
                .map(in -> switch (in.get()) {
                    case 'A' -> AssignedArea.State.ACCEPTED;
                    case 'R' -> AssignedArea.State.REJECTED;
                    case 'S' -> AssignedArea.State.SENT;
                    default -> AssignedArea.State.PENDING;
                })
                .orElse(AssignedArea.State.PENDING);
    }

    /** Fails the commit if another assignment comes first, since two with one serial would share their receipts. */
    public List<Change> ordering(Tsi party, int number, boolean acknowledged) {
        long key = Rows.key(party, number);
        Optional<byte[]> before = orders.get(key);
        long serial = before.map(value -> Rows.open(value).getLong()).orElse(0L) + 1;
        return List.of(
                orders.expect(key, before),
                orders.put(
                        key,
                        Rows.create(Long.BYTES + 1)
                                .putLong(serial)
                                .put((byte) (acknowledged ? 1 : 0))
                                .array()));
    }

    public Change listing(Tsi group) {
        return groups.put(group.packed(), Rows.create(0).array());
    }

    /** A state is stored as its initial. */
    public Change recording(Order order, Tsi radio, AssignedArea.State state) {
        return receipts.put(
                receiptKey(order, radio),
                Rows.create(Long.BYTES + 1)
                        .putLong(order.serial())
                        .put((byte) state.name().charAt(0))
                        .array());
    }

    private static long receiptKey(Order order, Tsi radio) {
        return Rows.digest(ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(Rows.key(order.party(), order.number()))
                .putLong(radio.packed())
                .array());
    }
}
