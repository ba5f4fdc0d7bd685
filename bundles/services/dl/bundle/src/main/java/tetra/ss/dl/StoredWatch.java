package tetra.ss.dl;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.Set;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.listening.Access;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;

/** One monitor's watch on one party, as the store holds it. */
@StateFormats(owner = "dl", reads = StoredWatch.FORMAT, writes = StoredWatch.FORMAT)
record StoredWatch(long id, Tsi monitor, Tsi target, Watch watch) {
    static final byte FORMAT = 1;
    private static final int SPEECH = 1;
    private static final int DATA = 2;
    private static final int GROUP_ONLY = 4;
    private static final int AT_ONCE = 8;

    /** By their flags. */
    private static final List<Set<Traffic>> TRAFFIC =
            List.of(Set.of(), Set.of(Traffic.SPEECH), Set.of(Traffic.DATA), Set.of(Traffic.values()));

    static StoredWatch of(Tsi monitor, Tsi target, Watch watch) {
        return new StoredWatch(idOf(monitor, target), monitor, target, watch);
    }

    /** A watch's row follows from its parties, so that all nodes choose the same. */
    static long idOf(Tsi monitor, Tsi target) {
        byte[] parties = ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(monitor.packed())
                .putLong(target.packed())
                .array();
        try {
            return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(parties))
                    .getLong();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    static StoredWatch read(long id, byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value);
        if (in.get() != FORMAT) {
            throw new IllegalStateException("a watch has format " + value[0] + "; this version reads " + FORMAT);
        }
        Tsi monitor = Tsi.unpack(in.getLong());
        Tsi target = Tsi.unpack(in.getLong());
        int flags = in.get();
        Watch watch = new Watch(
                TRAFFIC.get(flags & (SPEECH | DATA)),
                (flags & GROUP_ONLY) != 0 ? Watch.Calls.GROUP_ONLY : Watch.Calls.ALL,
                (flags & AT_ONCE) != 0 ? Watch.Joining.AT_ONCE : Watch.Joining.ON_ACCEPTING,
                Byte.toUnsignedInt(in.get()));
        return new StoredWatch(id, monitor, target, watch);
    }

    byte[] write() {
        int flags = TRAFFIC.indexOf(watch.traffic())
                | (watch.calls() == Watch.Calls.GROUP_ONLY ? GROUP_ONLY : 0)
                | (watch.joining() == Watch.Joining.AT_ONCE ? AT_ONCE : 0);
        return ByteBuffer.allocate(3 + 2 * Long.BYTES)
                .put(FORMAT)
                .putLong(monitor.packed())
                .putLong(target.packed())
                .put((byte) flags)
                .put((byte) watch.delaySeconds())
                .array();
    }

    /** Returns the access that the watch stands for. Its monitor was authenticated when they set it. */
    Access access() {
        return Access.own(Requester.trusted(monitor), DiscreetListening.LISTEN, target);
    }
}
