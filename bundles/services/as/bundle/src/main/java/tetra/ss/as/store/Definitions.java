package tetra.ss.as.store;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import tetra.ss.api.provisioning.Holding;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Definition;
import tetra.ss.as.pdu.AirArea;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.Format;
import tetra.ss.kit.state.StoredTable;

/**
 * The definitions of users and groups, by {@link Keys#of}. Each has a head of a few bytes, which is all that a call
 * reads of a long list, and its area in a second table. Thread-safe.
 */
public final class Definitions {
    /** The table that changes with every definition. */
    public static final String HEADS = "definitions";

    private static final int MAX_SHORT_BYTES = 1_000;

    private static final Format<Head> HEAD = Format.of(
            Formats.NUMBER,
            in -> new Head(
                    in.getLong(),
                    in.get() == 1,
                    in.hasRemaining() ? Set.copyOf(Formats.rest(in, () -> Tsi.unpack(in.getLong()))) : Set.of()),
            (out, head) -> {
                out.writeLong(head.digest());
                out.writeBoolean(head.ownsShape());
                for (Tsi user : head.importantUsers()) {
                    out.writeLong(user.packed());
                }
            });

    private final StoredTable<Head> heads;
    private final StoredTable<Area> areas;

    /**
     * What a call needs of a definition.
     *
     * @param digest that of the area's {@link Shape}
     * @param ownsShape see {@link Shape#isOwnedBy}
     */
    public record Head(long digest, boolean ownsShape, Set<Tsi> importantUsers) {}

    public Definitions(Kit kit) {
        heads = kit.table(HEADS, HEAD).restored(key -> Optional.of(Keys.partyOf(key)));
        areas = kit.table("areas", Formats.AREA).restored(key -> Optional.of(Keys.partyOf(key)));
    }

    /** Returns the key of every definition, in no order. */
    public LongStream keys() {
        return heads.raw().keys();
    }

    public Optional<Head> head(long key) {
        return heads.get(key);
    }

    public Optional<Area> area(long key) {
        return areas.get(key);
    }

    /** Returns an area, unless it is far too long for any PDU. That is quick, however long it is. */
    public Optional<Area> areaIfShort(long key) {
        return areas.raw()
                .get(key)
                .filter(value -> value.length <= MAX_SHORT_BYTES)
                .map(value -> Formats.AREA.read(areas.name(), value));
    }

    /** Returns what a radio is told of an area; nothing if it is not defined. */
    public Optional<AirArea> forAir(long key, int lineMetres) {
        return head(key)
                .map(head -> areaIfShort(key)
                        .map(area -> AirArea.of(area, lineMetres))
                        .orElse(AirArea.DEFINED_BY_SWMI));
    }

    public Set<Tsi> importantUsers(long key) {
        return head(key).map(Head::importantUsers).orElse(Set.of());
    }

    /** Returns the numbers that a party has defined, in rising order. */
    public List<Integer> numbersOf(Tsi party) {
        return IntStream.rangeClosed(1, AreaSelection.HIGHEST_NUMBER)
                .filter(number -> isDefined(Keys.of(party, number)))
                .boxed()
                .toList();
    }

    public boolean isDefined(long key) {
        return heads.raw().get(key).isPresent();
    }

    /** Tells whether this is what is stored. */
    public boolean has(long key, Definition definition, Shape shape) {
        return head(key).equals(Optional.of(headOf(definition, shape)));
    }

    /** Returns someone who has an area among their definitions. */
    public Optional<Tsi> userOf(Area area) {
        long digest = Shape.of(area).digest();
        return keys().filter(
                        key -> head(key).filter(head -> head.digest() == digest).isPresent())
                .mapToObj(Keys::partyOf)
                .findAny();
    }

    /** Returns a party's definitions, and those in which it is an important user. It reads every head. */
    public Stream<Holding> holdings(Tsi party, Function<Area, String> words) {
        return keys().sorted()
                .boxed()
                .flatMap(key -> heads.raw().get(key).flatMap(row -> holding(party, key, row, words)).stream());
    }

    private Optional<Holding> holding(Tsi party, long key, byte[] row, Function<Area, String> words) {
        Head head = HEAD.read(HEADS, row);
        boolean own = Keys.partyOf(key).equals(party);
        if (!own && !head.importantUsers().contains(party)) {
            return Optional.empty();
        }
        List<Change> removal = new ArrayList<>(List.of(heads.raw().expect(key, Optional.of(row))));
        if (own) {
            removal.addAll(deleting(key));
        } else {
            Set<Tsi> others = new HashSet<>(head.importantUsers());
            others.remove(party);
            removal.add(heads.set(key, Optional.of(new Head(head.digest(), head.ownsShape(), others))));
        }
        String important =
                head.importantUsers().stream().sorted().map(Tsi::toString).collect(Collectors.joining(","));
        String text = area(key).map(words).orElse("") + (important.isEmpty() ? "" : " important " + important);
        return Optional.of(new Holding("area " + Keys.numberOf(key), Keys.partyOf(key), text, removal));
    }

    public List<Change> defining(long key, Definition definition, Shape shape) {
        return List.of(areas.raw().put(key, shape.bytes()), heads.set(key, Optional.of(headOf(definition, shape))));
    }

    public List<Change> deleting(long key) {
        return List.of(heads.set(key, Optional.empty()), areas.set(key, Optional.empty()));
    }

    private static Head headOf(Definition definition, Shape shape) {
        return new Head(shape.digest(), Shape.isOwnedBy(definition.area()), definition.importantUsers());
    }
}
