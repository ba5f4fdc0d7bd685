package tetra.ss.core.listening;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.StateFormats;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.identity.Tsi;

/** The sessions that the switch had not ended when core stopped, kept in the store for this node's next start. */
@StateFormats(owner = SavedSessions.TABLE, reads = SavedSessions.FORMAT, writes = SavedSessions.FORMAT)
final class SavedSessions {
    static final String TABLE = "core.unended";
    static final byte FORMAT = 1;

    private final Table table;
    private final Set<Long> serials = new HashSet<>();
    private final SwitchClock clock;

    SavedSessions(Store store, SwitchClock clock) {
        table = store.table(Store.nameFor(TABLE, store.node()));
        table.keys().forEach(serials::add);
        this.clock = clock;
    }

    List<OpenSession> load() {
        return serials.stream()
                .map(serial -> read(serial, table.get(serial).orElseThrow()))
                .toList();
    }

    boolean has(OpenSession entry) {
        return serials.contains(entry.serial);
    }

    /** Returns the change that saves a session, unless it is saved. */
    List<Change> saving(OpenSession entry) {
        return serials.add(entry.serial) ? List.of(table.put(entry.serial, write(entry))) : List.of();
    }

    /** Returns the change that removes a session, if it is saved. */
    List<Change> removing(OpenSession entry) {
        return serials.remove(entry.serial) ? List.of(table.remove(entry.serial)) : List.of();
    }

    private byte[] write(OpenSession entry) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            Access access = entry.access();
            out.writeByte(FORMAT);
            out.writeUTF(entry.session.role().name());
            out.writeLong(access.asker().identity().packed());
            out.writeUTF(access.permission().name());
            out.writeLong(access.listener().packed());
            out.writeLong(access.target().packed());
            out.writeLong(entry.session.call());
            out.writeUTF(requireNonNull(entry.ending));
            for (Map.Entry<Tsi, OpenSession.Hearing> party : entry.heard.entrySet()) {
                out.writeLong(party.getKey().packed());
                out.writeLong(party.getValue().grant());
                out.writeBoolean(party.getValue().ownGrant());
                out.writeLong(party.getValue().sinceMillis() + dateOfElapsedZero());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private OpenSession read(long serial, byte[] value) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(value))) {
            if (in.readByte() != FORMAT) {
                throw new IllegalStateException("a session has format " + value[0] + "; this release reads " + FORMAT);
            }
            Session.Role role = Session.Role.valueOf(in.readUTF());
            Access access = new Access(
                    Requester.trusted(Tsi.unpack(in.readLong())),
                    new Permission(in.readUTF()),
                    Tsi.unpack(in.readLong()),
                    Tsi.unpack(in.readLong()));
            OpenSession entry = new OpenSession(serial, null, new Session(role, access, in.readLong()));
            entry.recorded = true;
            entry.ending = in.readUTF();
            while (in.available() > 0) {
                entry.heard.put(
                        Tsi.unpack(in.readLong()),
                        new OpenSession.Hearing(in.readLong(), in.readBoolean(), in.readLong() - dateOfElapsedZero()));
            }
            return entry;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Elapsed time means nothing to the next run, so dates are stored. */
    private long dateOfElapsedZero() {
        return clock.now().toEpochMilli() - clock.elapsedMillis();
    }
}
