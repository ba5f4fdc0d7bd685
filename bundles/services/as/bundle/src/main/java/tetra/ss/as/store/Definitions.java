package tetra.ss.as.store;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Definition;
import tetra.ss.codec.identity.Tsi;

/**
 * The definitions of users and groups. Each has a head of a few bytes, which is all that a call reads of a long list,
 * and its area in a second table. Thread-safe.
 */
public final class Definitions {
    /** The table that changes with every definition. */
    public static final String HEADS = "definitions";

    static final String AREAS = "areas";

    private static final int MAX_SHORT_BYTES = 1_000;

    private final Table heads;
    private final Table areas;

    /**
     * What a call needs of a definition.
     *
     * @param digest that of the area's {@link Shape}
     * @param ownsShape see {@link Shape#isOwnedBy}
     */
    public record Head(long key, long digest, boolean ownsShape, Set<Tsi> importantUsers) {
        public Tsi party() {
            return Rows.partyOf(key);
        }

        public int number() {
            return Byte.toUnsignedInt((byte) key);
        }
    }

    public Definitions(ServiceContext context) {
        heads = context.table(HEADS);
        areas = context.table(AREAS);
    }

    public Optional<Head> head(Tsi party, int number) {
        return head(Rows.key(party, number));
    }

    /** Returns the key of every definition, in no order. */
    public LongStream keys() {
        return heads.keys();
    }

    /** Returns a head's area; nothing if it has been deleted since. */
    public Optional<Area> area(Head head) {
        return areas.get(head.key()).map(ShapeFormat::readArea);
    }

    public Optional<Definition> find(Tsi party, int number) {
        return head(party, number).flatMap(head -> area(head).map(area -> new Definition(area, head.importantUsers())));
    }

    /** Returns a head's area, unless it is far too long for any PDU. That is quick, however long it is. */
    public Optional<Area> areaIfShort(Head head) {
        return areas.get(head.key())
                .filter(value -> value.length <= MAX_SHORT_BYTES)
                .map(ShapeFormat::readArea);
    }

    /** Tells whether this is what is stored. */
    public boolean has(Tsi party, int number, Definition definition, Shape shape) {
        return head(party, number)
                .filter(head ->
                        head.digest() == shape.digest() && head.importantUsers().equals(definition.importantUsers()))
                .isPresent();
    }

    /** Returns someone who has an area among their definitions. */
    public Optional<Tsi> userOf(Area area) {
        long digest = Shape.of(area).digest();
        return keys().mapToObj(this::head)
                .flatMap(Optional::stream)
                .filter(head -> head.digest() == digest)
                .map(head -> Rows.partyOf(head.key()))
                .findAny();
    }

    public List<Change> defining(Tsi party, int number, Definition definition, Shape shape) {
        ByteBuffer head =
                Rows.create(1 + Long.BYTES * (1 + definition.importantUsers().size()));
        head.putLong(shape.digest()).put((byte) (Shape.isOwnedBy(definition.area()) ? 1 : 0));
        definition.importantUsers().forEach(user -> head.putLong(user.packed()));
        long key = Rows.key(party, number);
        return List.of(areas.put(key, shape.bytes()), heads.put(key, Rows.bytes(head)));
    }

    public List<Change> deleting(Tsi party, int number) {
        long key = Rows.key(party, number);
        return List.of(heads.remove(key), areas.remove(key));
    }

    /** Returns the numbers that a party has defined. */
    public List<Integer> numbersOf(Tsi party) {
        long first = Rows.key(party, 0);
        List<Integer> defined = new ArrayList<>();
        for (int number = 1; number <= AreaSelection.HIGHEST_NUMBER; number++) {
            if (heads.get(first + number).isPresent()) {
                defined.add(number);
            }
        }
        return defined;
    }

    public Optional<Head> head(long key) {
        return heads.get(key).map(Rows::open).map(in -> {
            long digest = in.getLong();
            boolean ownsShape = in.get() == 1;
            Set<Tsi> important = in.hasRemaining() ? new HashSet<>() : Set.of();
            while (in.hasRemaining()) {
                important.add(Tsi.unpack(in.getLong()));
            }
            return new Head(key, digest, ownsShape, important);
        });
    }
}
