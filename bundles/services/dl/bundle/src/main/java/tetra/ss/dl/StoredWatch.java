package tetra.ss.dl;

import java.nio.ByteBuffer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

    static StoredWatch read(long id, byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value);
        if (in.get() != FORMAT) {
            throw new IllegalStateException("a watch has format " + value[0] + "; this version reads " + FORMAT);
        }
        Tsi monitor = Tsi.unpack(in.getLong());
        Tsi target = Tsi.unpack(in.getLong());
        int flags = in.get();
        Watch watch = new Watch(
                Stream.of(Traffic.values())
                        .filter(traffic -> (flags & flagOf(traffic)) != 0)
                        .collect(Collectors.toSet()),
                (flags & GROUP_ONLY) != 0 ? Watch.Calls.GROUP_ONLY : Watch.Calls.ALL,
                (flags & AT_ONCE) != 0 ? Watch.Joining.AT_ONCE : Watch.Joining.ON_ACCEPTING,
                Byte.toUnsignedInt(in.get()));
        return new StoredWatch(id, monitor, target, watch);
    }

    byte[] write() {
        int flags = watch.traffic().stream().mapToInt(StoredWatch::flagOf).sum()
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

    private static int flagOf(Traffic traffic) {
        return traffic == Traffic.SPEECH ? SPEECH : DATA;
    }
}
