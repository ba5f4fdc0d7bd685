package tetra.ss.metrics;

import io.prometheus.metrics.expositionformats.ExpositionFormatWriter;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers {@code GET /metrics}, one request to a connection. The Prometheus client's own server needs
 * {@code com.sun.net.httpserver}, which Karaf exports only after a change of its settings and a restart.
 */
final class ScrapeServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ScrapeServer.class);
    /** Possessive, or a long line that does not match would take time by the square of its length. */
    static final Pattern REQUEST = Pattern.compile("([A-Z]++) ([^ ?]++)\\S*+ HTTP/1\\.[01]");

    private static final String PLAIN = "text/plain; charset=utf-8";
    private static final int MAX_CONNECTIONS = 16;
    private static final int MAX_HEAD_BYTES = 16_384;
    private static final int CONNECTION_SECONDS = 10;
    private static final int PAUSE_MILLIS = 100;

    private final ExpositionFormatWriter format = PrometheusTextFormatWriter.create();
    private final Map<Socket, Long> deadlines = new ConcurrentHashMap<>();
    private final ServerSocket port = new ServerSocket();
    private final Thread acceptor = daemon(this::accept);
    private final Supplier<MetricSnapshots> metrics;

    ScrapeServer(InetSocketAddress address, Supplier<MetricSnapshots> metrics) throws IOException {
        this.metrics = metrics;
        try {
            port.setReuseAddress(true);
            port.setSoTimeout(1_000);
            port.bind(address);
        } catch (IOException e) {
            port.close();
            throw e;
        }
        acceptor.start();
    }

    int port() {
        return port.getLocalPort();
    }

    /** The port is free when this returns. */
    @Override
    public void close() {
        closeQuietly(port);
        try {
            acceptor.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        deadlines.keySet().forEach(ScrapeServer::closeQuietly);
    }

    private void accept() {
        while (!port.isClosed()) {
            try {
                Socket client = port.accept();
                if (deadlines.size() < MAX_CONNECTIONS) {
                    deadlines.put(client, System.nanoTime() + TimeUnit.SECONDS.toNanos(CONNECTION_SECONDS));
                    daemon(() -> serve(client)).start();
                } else {
                    client.close();
                }
            } catch (IOException e) {
                // A quiet second, or no file descriptor left.
                LockSupport.parkNanos(port.isClosed() ? 0 : TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
            }
            deadlines.forEach((client, deadline) -> {
                if (System.nanoTime() - deadline > 0) {
                    closeQuietly(client);
                }
            });
        }
    }

    private void serve(Socket client) {
        try (client) {
            client.getOutputStream().write(answer(requestLine(new BufferedInputStream(client.getInputStream()))));
        } catch (IOException e) {
            LOG.debug("A scrape was cut off", e);
        } finally {
            deadlines.remove(client);
        }
    }

    /** Reads up to the empty line, and returns the first one; an empty string if the head is cut or too long. */
    private static String requestLine(InputStream in) throws IOException {
        StringBuilder head = new StringBuilder();
        for (int read = 0; read < MAX_HEAD_BYTES; read++) {
            int octet = in.read();
            if (octet < 0) {
                break;
            }
            if (octet == '\n' && !head.isEmpty() && head.charAt(head.length() - 1) == '\n') {
                return head.substring(0, head.indexOf("\n"));
            }
            if (octet != '\r') {
                head.append((char) octet);
            }
        }
        return "";
    }

    private byte[] answer(String line) throws IOException {
        Matcher request = REQUEST.matcher(line);
        if (!request.matches()) {
            return refusal("400 Bad Request");
        }
        if (!request.group(2).equals("/metrics")) {
            return refusal("404 Not Found");
        }
        if (!request.group(1).equals("GET")) {
            return refusal("405 Method Not Allowed");
        }
        ByteArrayOutputStream page = new ByteArrayOutputStream();
        try {
            format.write(page, metrics.get());
        } catch (RuntimeException e) {
            LOG.warn("The metrics could not be collected", e);
            return refusal("500 Internal Server Error");
        }
        return response("200 OK", format.getContentType(), page.toByteArray());
    }

    private static byte[] refusal(String status) {
        return response(
                status, PLAIN, (status + ". This port answers GET /metrics.\n").getBytes(StandardCharsets.UTF_8));
    }

    private static byte[] response(String status, String type, byte[] body) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        String head = "HTTP/1.1 " + status + "\r\nAllow: GET\r\nConnection: close\r\nContent-Type: " + type
                + "\r\nContent-Length: " + body.length + "\r\n\r\n";
        whole.writeBytes(head.getBytes(StandardCharsets.US_ASCII));
        whole.writeBytes(body);
        return whole.toByteArray();
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "tetra-ss metrics");
        thread.setDaemon(true);
        return thread;
    }

    private static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.debug("A socket did not close", e);
        }
    }
}
