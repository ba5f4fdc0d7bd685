package tetra.ss.core.audit;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.GrantReference;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/**
 * The keys under which the index files a record, and under which a query looks. A key is a hash, so the index gives too
 * many records at worst, and the query has the last word. The keys are stored: a change here needs a new index.
 *
 * <p>A range is filed under the one or two cells that it touches, of the smallest power of 16 that it fits in. An identity
 * lies in one cell of each size.
 */
final class IndexKeys {
    /** Marks the keys that every search by identity asks for, so that they can be stored together. */
    static final int COMMON = 1 << 30;

    static final int UNREADABLE = common("unreadable");

    private static final int READS = common("reads");
    private static final int SIZES = 6;
    private static final int BITS_PER_SIZE = 4;
    private static final Mni NO_NETWORK = new Mni(0, 0);
    private static final int KIND = 3;
    private static final int PERMISSION = 4;
    private static final int ACTOR = 5;
    private static final int HOLDER = 6;
    private static final int TARGET = 7;
    private static final int DETAIL = 8;

    private IndexKeys() {}

    /** Takes the fields of a line as text, which is several times faster than reading the record. */
    static void ofRecord(String[] field, IntConsumer keys) {
        keys.accept(single(field[ACTOR]));
        keys.accept(single(field[HOLDER]));
        GrantReference.in(field[DETAIL]).ifPresent(text -> keys.accept(reference(text)));
        String target = field[TARGET];
        if (!target.contains("..") && !target.endsWith("all")) {
            keys.accept(single(target));
        } else if (field[PERMISSION].equals(AuditTrail.READ.name()) && field[KIND].equals("DONE")) {
            keys.accept(READS);
        } else {
            IdentityRange range = IdentityRange.parse(target, NO_NETWORK);
            int size = 1;
            while ((range.last() - range.first()) >> (size * BITS_PER_SIZE) > 0) {
                size++;
            }
            keys.accept(cell(range.network(), size, range.first()));
            keys.accept(cell(range.network(), size, range.last()));
        }
    }

    /** Returns keys of which every match has one, or none if the index cannot narrow the query. */
    static Set<Integer> of(AuditQuery query) {
        Set<Integer> keys = new HashSet<>();
        if (query.reference().isPresent()) {
            keys.add(reference(query.reference().get()));
        } else if (query.about().isPresent()) {
            Tsi who = query.about().get();
            keys.add(single(who.toString()));
            IntStream.rangeClosed(1, SIZES).forEach(size -> keys.add(cell(who.mni(), size, who.ssi())));
            if (query.reads()) {
                keys.add(READS);
            }
        } else {
            return keys;
        }
        keys.add(UNREADABLE);
        return keys;
    }

    private static int reference(String text) {
        return single('"' + text.toLowerCase(Locale.ROOT));
    }

    private static int cell(Mni network, int size, int ssi) {
        return common(network + "/" + size + "/" + (ssi >> (size * BITS_PER_SIZE)));
    }

    private static int single(String text) {
        return text.hashCode() & (COMMON - 1);
    }

    private static int common(String text) {
        return single(text) | COMMON;
    }
}
