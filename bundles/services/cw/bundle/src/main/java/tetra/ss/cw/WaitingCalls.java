package tetra.ss.cw;

import java.io.DataOutput;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.state.Format;

/** The calls that wait for each user. They are in a live table, and so outlive an upgrade of the service or core. */
final class WaitingCalls {
    static final String TABLE = "waiting";
    private static final Format<List<Long>> IDS = Format.listOf(1, ByteBuffer::getLong, DataOutput::writeLong);

    private final ServiceContext context;
    private final LiveTable rows;

    WaitingCalls(ServiceContext context) {
        this.context = context;
        rows = context.live(TABLE);
    }

    /** Leaves out those that have been forwarded, or that ended while the service was away. */
    List<Long> at(Tsi user) {
        Optional<byte[]> row = rows.get(user.packed());
        return row.isEmpty()
                ? List.of()
                : IDS.read(TABLE, row.get()).stream()
                        .filter(id -> context.call(id)
                                .filter(call -> call.called().identity().equals(user))
                                .isPresent())
                        .toList();
    }

    boolean contains(Call call) {
        return at(call.called().identity()).contains(call.id());
    }

    void add(Call call) {
        Tsi user = call.called().identity();
        rows.put(
                user.packed(),
                IDS.write(Stream.concat(at(user).stream(), Stream.of(call.id()))
                        .distinct()
                        .toList()));
    }

    /** Forgets a call, also at those who have forwarded it. */
    void remove(Call call) {
        remove(call.id(), call.called().identity());
        for (Diversion diversion : call.diversions()) {
            remove(call.id(), diversion.from().identity());
        }
    }

    private void remove(long call, Tsi user) {
        if (rows.get(user.packed()).isEmpty()) {
            return;
        }
        context.stopTimer(call);
        List<Long> rest = at(user).stream().filter(id -> id != call).toList();
        if (rest.isEmpty()) {
            rows.remove(user.packed());
        } else {
            rows.put(user.packed(), IDS.write(rest));
        }
    }
}
