package tetra.ss.core.isi;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.core.run.Settings;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** The Invokes of ours that were answered lately. An answer may come in parts, and none says that it is the last. */
final class AnsweredInvokes {
    private static final int MAX_KEPT = 50_000;

    private record Request(IsiConnection connection, int id) {}

    private final SwitchClock clock;
    private final Supplier<Settings> settings;
    /** When no more parts are taken, the earliest first. */
    private final Map<Request, Long> until = new LinkedHashMap<>();

    AnsweredInvokes(SwitchClock clock, Supplier<Settings> settings) {
        this.clock = clock;
        this.settings = settings;
    }

    void add(IsiConnection connection, int id) {
        long now = clock.elapsedMillis();
        Iterator<Long> oldest = until.values().iterator();
        while (oldest.hasNext() && (oldest.next() <= now || until.size() >= MAX_KEPT)) {
            oldest.remove();
        }
        until.put(new Request(connection, id), now + settings.get().isiTimeoutMillis());
    }

    boolean mayGoOn(IsiConnection connection, int id) {
        Long end = until.get(new Request(connection, id));
        return end != null && end > clock.elapsedMillis();
    }

    void save(StateWriter out) {
        out.map(until, (request, end) -> {
            ApduFormat.write(out, request.connection());
            out.number(request.id());
            out.moment(end);
        });
    }

    void restore(StateReader in) {
        in.each(() -> until.put(new Request(ApduFormat.connection(in), in.integer()), in.moment()));
    }
}
