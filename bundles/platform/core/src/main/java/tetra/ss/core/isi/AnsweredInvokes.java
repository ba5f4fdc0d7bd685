package tetra.ss.core.isi;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import tetra.ss.core.run.Engine;

/** The Invokes of ours that were answered lately. An answer may come in parts, and none says that it is the last. */
final class AnsweredInvokes {
    private static final int MAX_KEPT = 50_000;

    private record Request(IsiConnection connection, int id) {}

    private final Engine engine;

    /** When no more parts are taken, the earliest first. */
    private final Map<Request, Long> until = new LinkedHashMap<>();

    AnsweredInvokes(Engine engine) {
        this.engine = engine;
    }

    void add(IsiConnection connection, int id) {
        long now = engine.clock().elapsedMillis();
        Iterator<Long> oldest = until.values().iterator();
        while (oldest.hasNext() && (oldest.next() <= now || until.size() >= MAX_KEPT)) {
            oldest.remove();
        }
        until.put(new Request(connection, id), now + engine.settings().isiTimeoutMillis());
    }

    boolean mayGoOn(IsiConnection connection, int id) {
        Long end = until.get(new Request(connection, id));
        return end != null && end > engine.clock().elapsedMillis();
    }
}
