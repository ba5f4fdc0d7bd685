package tetra.ss.core.grant;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** A grant as the store holds it. */
@StateFormats(owner = "core.grants", reads = GrantFormat.FORMAT, writes = GrantFormat.FORMAT)
final class GrantFormat {
    static final byte FORMAT = 1;
    private static final long NO_END = Long.MAX_VALUE;
    private static final int FIXED_BYTES = 1 + 2 * Long.BYTES + 3 * Integer.BYTES;

    private GrantFormat() {}

    static byte[] write(Grant grant) {
        byte[] permission = grant.permission().name().getBytes(UTF_8);
        return ByteBuffer.allocate(FIXED_BYTES + permission.length)
                .put(FORMAT)
                .putLong(grant.holder().packed())
                .putInt(grant.over().network().packed())
                .putInt(grant.over().first())
                .putInt(grant.over().last())
                .putLong(grant.until().map(Instant::getEpochSecond).orElse(NO_END))
                .put(permission)
                .array();
    }

    /** Shares the parts that equal those of the grant read before, since 100,000 grants have few different ones. */
    static Grant read(long id, byte[] value, @Nullable Grant before) {
        Grant grant = read(id, value);
        if (before == null) {
            return grant;
        }
        Mni network = before.over().network();
        IdentityRange over = grant.over();
        return new Grant(
                id,
                shared(shared(grant.holder().mni(), network).tsi(grant.holder().ssi()), before.holder()),
                shared(grant.permission(), before.permission()),
                new IdentityRange(shared(over.network(), network), over.first(), over.last()),
                shared(grant.until(), before.until()));
    }

    private static <T> T shared(T fresh, T known) {
        return fresh.equals(known) ? known : fresh;
    }

    private static Grant read(long id, byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value);
        byte format = in.get();
        if (format != FORMAT) {
            throw new IllegalStateException("grant " + id + " has format " + format + "; this release reads " + FORMAT);
        }
        Tsi holder = Tsi.unpack(in.getLong());
        IdentityRange over = new IdentityRange(Mni.unpack(in.getInt()), in.getInt(), in.getInt());
        long until = in.getLong();
        Permission permission = new Permission(UTF_8.decode(in).toString());
        return new Grant(
                id,
                holder,
                permission,
                over,
                until == NO_END ? Optional.empty() : Optional.of(Instant.ofEpochSecond(until)));
    }
}
