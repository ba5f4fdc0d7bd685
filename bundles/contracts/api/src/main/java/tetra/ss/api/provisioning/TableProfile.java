package tetra.ss.api.provisioning;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.concurrent.CompletionStage;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Table;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;

/**
 * A migration profile that is a party's stored rows, for tables whose key is {@link Tsi#packed}. Use it on core's thread.
 *
 * <p>The layout is provisional. After the SS type (6 bits) and the number of rows (8), each row has its table's name in
 * UTF-8 and then its value. Each of the two follows its length in bits (24). The acknowledgement is the SS type alone.
 */
public final class TableProfile {
    private static final int LENGTH_WIDTH = 24;

    private final ServiceContext context;
    private final SsType type;
    private final Restorable owner;
    private final SortedSet<String> tables;
    private final boolean allowed;

    /**
     * Describes a profile.
     *
     * @param owner checks each row that another network sends
     * @param tables by the names that {@link ServiceContext#table} takes
     * @param allowed whether provisional layouts are on. If not, nothing is exported, and visitors' rows are removed.
     */
    public TableProfile(
            ServiceContext context, SsType type, Restorable owner, SortedSet<String> tables, boolean allowed) {
        this.allowed = allowed;
        this.tables = tables;
        this.context = context;
        this.type = type;
        this.owner = owner;
    }

    /** Returns a party's profile, or nothing if it has no rows. */
    public Optional<Bits> export(Tsi party) {
        BitWriter rows = new BitWriter();
        int count = 0;
        for (String table : tables) {
            Optional<byte[]> value = context.table(table).get(party.packed());
            if (value.isPresent()) {
                rows.sized(bits(table.getBytes(StandardCharsets.UTF_8)), LENGTH_WIDTH);
                rows.sized(bits(value.get()), LENGTH_WIDTH);
                count++;
            }
        }
        return count == 0 || !allowed
                ? Optional.empty()
                : Optional.of(
                        header().uint(count, Byte.SIZE).bits(rows.toBits()).toBits());
    }

    /**
     * Replaces a visitor's rows, and returns the acknowledgement. Rows of other tables, which a later version may send,
     * are ignored. A damaged profile changes nothing, and throws a {@code DecodeException}.
     */
    public CompletionStage<Optional<Bits>> adopt(Tsi visitor, Optional<Bits> offered) {
        Optional<Bits> profile = offered.filter(unused -> allowed);
        if (tables.isEmpty()) {
            return completedFuture(Optional.empty());
        }
        Map<String, byte[]> sent = profile.map(bits -> new BitReader("profile", bits).read(in -> rows(in, visitor)))
                .orElse(Map.of());
        List<Change> changes = new ArrayList<>();
        for (String name : tables) {
            Table table = context.table(name);
            byte[] value = sent.get(name);
            if (value != null) {
                changes.add(table.put(visitor.packed(), value));
            } else if (table.get(visitor.packed()).isPresent()) {
                changes.add(table.remove(visitor.packed()));
            }
        }
        return context.commit(changes).thenApply(done -> profile.map(taken -> header().toBits()));
    }

    private Map<String, byte[]> rows(PduReader in, Tsi visitor) {
        in.uint(SsType.FIELD, SsType.WIDTH);
        Map<String, byte[]> rows = new HashMap<>();
        for (int left = in.uint("rows", Byte.SIZE); left > 0; left--) {
            String table = new String(in.sized("table", LENGTH_WIDTH).toBytes(), StandardCharsets.UTF_8);
            byte[] value = in.sized("value", LENGTH_WIDTH).toBytes();
            if (tables.contains(table)) {
                try {
                    owner.partyOf(table, visitor.packed(), value);
                } catch (IllegalStateException e) {
                    // That is the other network's fault, and not the store's.
                    throw new IllegalArgumentException(e.getMessage(), e);
                }
                rows.put(table, value);
            }
        }
        return rows;
    }

    private BitWriter header() {
        return new BitWriter().uint(type.code(), SsType.WIDTH);
    }

    private static Bits bits(byte[] bytes) {
        return Bits.ofBytes(bytes, bytes.length * Byte.SIZE);
    }
}
