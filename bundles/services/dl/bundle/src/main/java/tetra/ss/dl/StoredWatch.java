package tetra.ss.dl;

import static tetra.ss.dl.api.DiscreetListening.LISTEN;
import static tetra.ss.dl.pdu.DlElements.TRAFFIC_SETS;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.listening.Access;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.Activation;
import tetra.ss.dl.api.Activation.AccessPriority;
import tetra.ss.dl.api.Watch;
import tetra.ss.kit.state.Format;

/**
 * One watch on one party, as the store holds it.
 *
 * @param activator who set it
 * @param activation names a monitor only if that is someone else
 */
@StateFormats(owner = "dl", reads = 1, writes = 1)
record StoredWatch(Tsi activator, Tsi target, Activation activation) {
    static final Format<StoredWatch> PLAIN = Format.of(1, StoredWatch::readPlain, StoredWatch::writePlain);
    static final Format<StoredWatch> EXTENDED = Format.of(1, StoredWatch::readFull, StoredWatch::writeFull);

    private static final int TRAFFIC = 3;
    private static final int GROUP_ONLY = 4;
    private static final int AT_ONCE = 8;
    private static final short ANY_SERVICE = -1;
    private static final List<AccessPriority> PRIORITIES = List.of(AccessPriority.values());

    StoredWatch {
        if (activation.monitor().equals(Optional.of(activator))) {
            activation = activation.withMonitor(Optional.empty());
        }
    }

    /**
     * A watch's row follows from its parties, so that all nodes choose the same. The rows of all watches of one monitor
     * on one target have the same upper half, whoever set them.
     */
    static long idOf(Tsi activator, Tsi monitor, Tsi target) {
        long own = digest(monitor, target);
        return activator.equals(monitor) ? own : own ^ (digest(activator, target) >>> Integer.SIZE);
    }

    static boolean mayShareMonitor(long id, long other) {
        return id >>> Integer.SIZE == other >>> Integer.SIZE;
    }

    /** Every format has the target in the same place. */
    static long targetIn(byte[] row) {
        return ByteBuffer.wrap(row).getLong(1 + Long.BYTES);
    }

    /** Tells whether it has no other monitor, access priority or basic service. */
    boolean isPlain() {
        return activation.equals(Activation.of(watch()));
    }

    long id() {
        return idOf(activator, monitor(), target);
    }

    Tsi monitor() {
        return activation.monitor().orElse(activator);
    }

    Watch watch() {
        return activation.watch();
    }

    /** Returns the access that the watch stands for. Whoever set it was authenticated then. */
    Access access() {
        return new Access(Requester.trusted(activator), LISTEN, monitor(), target);
    }

    AuditEvent event(AuditEvent.Kind kind, String detail) {
        return event(activator, kind, detail);
    }

    AuditEvent event(Tsi actor, AuditEvent.Kind kind, String detail) {
        return new Access(Requester.trusted(actor), LISTEN, monitor(), target).event(kind, detail);
    }

    /** Says what is watched, for the audit trail. */
    String summary() {
        return "watch on " + DlResults.words(watch().traffic())
                + activation
                        .basicService()
                        .map(only -> ", basic service " + only.code())
                        .orElse("");
    }

    private static StoredWatch readPlain(ByteBuffer in) {
        Tsi activator = Tsi.unpack(in.getLong());
        Tsi target = Tsi.unpack(in.getLong());
        int flags = in.get();
        Watch watch = new Watch(
                TRAFFIC_SETS.get(flags & TRAFFIC),
                (flags & GROUP_ONLY) != 0 ? Watch.Calls.GROUP_ONLY : Watch.Calls.ALL,
                (flags & AT_ONCE) != 0 ? Watch.Joining.AT_ONCE : Watch.Joining.ON_ACCEPTING,
                Byte.toUnsignedInt(in.get()));
        return new StoredWatch(activator, target, Activation.of(watch));
    }

    private static void writePlain(DataOutput out, StoredWatch stored) throws IOException {
        Watch watch = stored.watch();
        out.writeLong(stored.activator.packed());
        out.writeLong(stored.target.packed());
        out.writeByte(TRAFFIC_SETS.indexOf(watch.traffic())
                | (watch.calls() == Watch.Calls.GROUP_ONLY ? GROUP_ONLY : 0)
                | (watch.joining() == Watch.Joining.AT_ONCE ? AT_ONCE : 0));
        out.writeByte(watch.delaySeconds());
    }

    private static StoredWatch readFull(ByteBuffer in) {
        StoredWatch plain = readPlain(in);
        Optional<Tsi> monitor = Optional.of(Tsi.unpack(in.getLong()));
        AccessPriority priority = PRIORITIES.get(in.get());
        Optional<BasicService> service =
                Optional.of(in.getShort()).filter(code -> code != ANY_SERVICE).map(BasicService::of);
        return new StoredWatch(
                plain.activator, plain.target, new Activation(plain.watch(), monitor, priority, service));
    }

    private static void writeFull(DataOutput out, StoredWatch stored) throws IOException {
        writePlain(out, stored);
        out.writeLong(stored.monitor().packed());
        out.writeByte(PRIORITIES.indexOf(stored.activation.priority()));
        out.writeShort(stored.activation.basicService().map(BasicService::code).orElse((int) ANY_SERVICE));
    }

    private static long digest(Tsi user, Tsi target) {
        byte[] parties = ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(user.packed())
                .putLong(target.packed())
                .array();
        try {
            return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(parties))
                    .getLong();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
