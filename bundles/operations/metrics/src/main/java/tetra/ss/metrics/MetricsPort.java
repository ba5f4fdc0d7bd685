package tetra.ss.metrics;

import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.codec.text.Printable;

/**
 * The HTTP port. It keeps trying one that is taken, as it is by the old version during an upgrade, and is its own
 * health check. Thread-safe.
 */
final class MetricsPort implements HealthCheck, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MetricsPort.class);
    private static final int RETRY_MILLIS = 500;

    private final Supplier<MetricSnapshots> metrics;
    private final ScheduledExecutorService retries =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "tetra-ss metrics"));
    private @Nullable ScrapeServer server;
    private String address = "";
    private int port;
    private String trouble = "";

    MetricsPort(Supplier<MetricSnapshots> metrics) {
        this.metrics = metrics;
    }

    /** Moves to another address and port; port 0 closes it. */
    synchronized void moveTo(String newAddress, int newPort) {
        if (!address.equals(newAddress) || port != newPort) {
            release();
            address = newAddress;
            port = newPort;
            trouble = "";
            open();
        }
    }

    @Override
    public synchronized Result execute() {
        if (trouble.isEmpty()) {
            return new Result(Result.Status.OK, port == 0 ? "off until metrics.port is set" : "served on " + where());
        }
        return new Result(
                Result.Status.WARN,
                "cannot listen on " + where() + ": " + trouble
                        + ". Free that port, or change metrics.port or metrics.address.");
    }

    @Override
    public synchronized void close() {
        retries.shutdownNow();
        release();
        port = 0;
    }

    private synchronized void open() {
        if (port == 0 || server != null) {
            return;
        }
        try {
            if (address.isBlank()) {
                throw new IllegalArgumentException("the address is empty");
            }
            server = new ScrapeServer(new InetSocketAddress(InetAddress.getByName(address.strip()), port), metrics);
            trouble = "";
        } catch (IOException | IllegalArgumentException e) {
            if (trouble.isEmpty()) {
                LOG.warn(
                        "Metrics cannot be served on {}: {}",
                        where(),
                        Printable.escape(String.valueOf(e.getMessage())));
            }
            trouble = String.valueOf(e.getMessage());
            if (e instanceof BindException) {
                retries.schedule(this::open, RETRY_MILLIS, TimeUnit.MILLISECONDS);
            }
        }
    }

    private void release() {
        if (server != null) {
            server.close();
            server = null;
        }
    }

    private String where() {
        return Printable.escape(address) + " port " + port;
    }
}
