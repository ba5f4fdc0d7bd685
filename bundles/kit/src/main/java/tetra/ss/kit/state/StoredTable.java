package tetra.ss.kit.state;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.provisioning.Holding;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.pdu.Empty;

/** A durable table of typed values. It is read from memory, on any thread. Every table is in a back-up. */
public final class StoredTable<T> {
    private final String name;
    private final Format<T> format;
    private final Table rows;
    private boolean restored;
    private LongFunction<Optional<Tsi>> partyOf = key -> Optional.empty();
    private Predicate<T> sound = value -> true;
    private BiFunction<Long, T, String> text = (key, value) -> value == Empty.VALUE ? "" : String.valueOf(value);
    private @Nullable BiFunction<T, Tsi, Optional<T>> without;

    /** Use {@code Kit.table} or {@code Kit.perParty}, which make the table known to a restore. */
    public StoredTable(String name, Format<T> format, Table rows) {
        this.name = name;
        this.format = format;
        this.rows = rows;
    }

    /**
     * Has a restore put the table back. Without this, as for what is kept about visitors, a restore leaves it alone.
     *
     * @param party gives whom the row with a key is about, if anyone
     */
    public StoredTable<T> restored(LongFunction<Optional<Tsi>> party) {
        restored = true;
        partyOf = party;
        return this;
    }

    /** Has a restore refuse a value that can be read, but that the service would never have kept. */
    public StoredTable<T> requiring(Predicate<T> condition) {
        sound = condition;
        return this;
    }

    /** Says how {@code ss:show} puts a value in words, where its {@code toString} will not do. */
    public StoredTable<T> shown(Function<T, String> words) {
        return shown((key, value) -> words.apply(value));
    }

    /** Likewise, given the key too. */
    public StoredTable<T> shown(BiFunction<Long, T, String> words) {
        text = words;
        return this;
    }

    /**
     * Has {@code ss:show} and {@code ss:forget} find a party in the values too.
     *
     * @param rest gives a value without that party: an equal one if it is not named, or nothing to remove the row
     */
    public StoredTable<T> naming(BiFunction<T, Tsi, Optional<T>> rest) {
        without = rest;
        return this;
    }

    /** Returns a party's rows, and those that name it. That is slow, so keep it off core's thread. */
    public Stream<Holding> holdings(Tsi party) {
        return rows.keys()
                .filter(key -> without != null || partyOf.apply(key).equals(Optional.of(party)))
                .mapToObj(key -> rows.get(key).flatMap(row -> holding(party, key, row)))
                .flatMap(Optional::stream);
    }

    public String name() {
        return name;
    }

    public boolean isRestored() {
        return restored;
    }

    /** Returns the untyped table, for its version and its conditional changes. */
    public Table raw() {
        return rows;
    }

    public Optional<T> get(long key) {
        Optional<byte[]> value = rows.get(key);
        return value.isEmpty() ? Optional.empty() : Optional.of(format.read(name, value.get()));
    }

    public Optional<T> get(Tsi party) {
        return get(party.packed());
    }

    /** Returns the change that sets a row or, given nothing, removes it. */
    public Change set(long key, Optional<T> value) {
        return value.isEmpty() ? rows.remove(key) : rows.put(key, format.write(value.get()));
    }

    public Change set(Tsi party, Optional<T> value) {
        return set(party.packed(), value);
    }

    /** Returns whom the rows are about, once for each row. That is slow, so keep it off core's thread. */
    public Stream<Tsi> parties() {
        return rows.keys().mapToObj(partyOf).flatMap(Optional::stream);
    }

    /** Reads a row of a back-up, throwing if this version could not use it, and returns whom it is about. */
    public Optional<Tsi> check(long key, byte[] value) {
        if (!sound.test(format.read(name, value))) {
            throw new IllegalStateException("a row of " + name + " is not sound");
        }
        return partyOf.apply(key);
    }

    private Optional<Holding> holding(Tsi party, long key, byte[] row) {
        T value = format.read(name, row);
        Optional<Tsi> owner = partyOf.apply(key);
        Optional<T> rest =
                without == null || owner.equals(Optional.of(party)) ? Optional.empty() : without.apply(value, party);
        if (rest.equals(Optional.of(value))) {
            return Optional.empty();
        }
        List<Change> removal = List.of(rows.expect(key, Optional.of(row)), set(key, rest));
        return Optional.of(new Holding(name, owner.orElse(party), text.apply(key, value), removal));
    }
}
