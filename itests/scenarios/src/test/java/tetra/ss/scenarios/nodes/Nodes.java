package tetra.ss.scenarios.nodes;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import tetra.ss.api.request.RefusedException;
import tetra.ss.rig.Rig;
import tetra.ss.store.postgres.PostgresStore;
import tetra.ss.store.postgres.PostgresUrl;
import tetra.ss.store.sql.SqlStore;

/** One test's shared store, and the nodes and cables that it opens. */
final class Nodes implements AfterEachCallback {
    /** So long that a busy machine does not look like a stalled network. */
    static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final String url = Cluster.shared().newStore();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    static void eventually(ThrowingRunnable assertion) {
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .ignoreExceptionsInstanceOf(RefusedException.class)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .untilAsserted(assertion);
    }

    String url() {
        return url;
    }

    Cable cable() throws IOException {
        return closedAfter(new Cable());
    }

    SqlStore store(String node) {
        return store(node, url, TIMEOUT);
    }

    SqlStore store(String node, String through, Duration timeout) {
        return closedAfter(new PostgresStore(new PostgresUrl(through), node, timeout));
    }

    /** Starts a switch with core on the shared store. */
    Rig rig(String node, String through, String... statements) {
        return closedAfter(new Rig(folder -> new PostgresStore(new PostgresUrl(through), node, TIMEOUT), statements));
    }

    <T extends AutoCloseable> T closedAfter(T thing) {
        opened.push(thing);
        return thing;
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        for (AutoCloseable each : opened) {
            each.close();
        }
    }
}
