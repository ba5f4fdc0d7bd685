package tetra.ss.sip;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.ScheduledFuture;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.operations.PeerInfo;

/** One configured network: what waits to go there, its dialogs, and its share of our attention. */
final class Peer {
    private static final Logger LOG = LoggerFactory.getLogger(Peer.class);
    private static final int MOST_UNANSWERED = 128;
    private static final int MOST_DIALOGS = 8;
    private static final int FIRST_BACK_OFF_MILLIS = 50;
    private static final long NANOS_PER_SECOND = 1_000_000_000L;

    private record Waiting(ByteBuffer apdu, CompletableFuture<Void> taken, ScheduledFuture<?> deadline) {}

    private final Settings.Neighbour neighbour;
    private final Settings settings;
    private final EventLoop loop;
    private final Consumer<Peer> dial;
    private final LongSupplier nanos;
    private final Deque<Waiting> queue = new ArrayDeque<>();
    private final Map<String, Dialog> dialogs = new LinkedHashMap<>();
    private volatile boolean up;
    private volatile String trouble = "";
    private boolean dialling;
    private boolean closed;
    private long failures;
    private long secondBegan;
    private int requestsThisSecond;

    Peer(Settings.Neighbour neighbour, Settings settings, EventLoop loop, Consumer<Peer> dial, LongSupplier nanos) {
        this.nanos = nanos;
        secondBegan = nanos.getAsLong();
        this.neighbour = neighbour;
        this.settings = settings;
        this.loop = loop;
        this.dial = dial;
    }

    Settings.Neighbour neighbour() {
        return neighbour;
    }

    /** May be called from any thread. */
    PeerInfo info() {
        String cause = trouble;
        PeerInfo.State state = up ? PeerInfo.State.UP : cause.isEmpty() ? PeerInfo.State.IDLE : PeerInfo.State.DOWN;
        InetSocketAddress address = neighbour.endpoint().address();
        String where =
                (neighbour.endpoint().tls() ? "tls://" : "tcp://") + address.getHostString() + ":" + address.getPort();
        return new PeerInfo(neighbour.network(), where, state, state == PeerInfo.State.DOWN ? cause : "");
    }

    void send(byte[] apdu, CompletableFuture<Void> taken) {
        if (closed || queue.size() >= settings.maxQueued()) {
            fail(taken, closed ? "the link has stopped" : "the queue is full");
            return;
        }
        Runnable expire = () -> fail(queue.remove().taken(), "no connection in time");
        queue.add(new Waiting(
                ByteBuffer.wrap(apdu), taken, loop.schedule(expire, settings.timeoutMillis(), TimeUnit.MILLISECONDS)));
        flush();
    }

    /** Sends what waits in the oldest dialog, whoever opened it, or else opens one. */
    void flush() {
        Dialog dialog = dialogs.values().stream()
                .filter(Dialog::isEstablished)
                .findFirst()
                .orElse(null);
        up = dialog != null;
        if (dialog != null) {
            trouble = "";
        }
        if (!queue.isEmpty()) {
            connect();
        }
        while (dialog != null && dialog.isEstablished() && dialog.unanswered() < MOST_UNANSWERED && !queue.isEmpty()) {
            Waiting next = queue.remove();
            next.deadline().cancel(false);
            dialog.info(next.apdu().array(), status -> {
                if (status / 100 == 2) {
                    next.taken().complete(null);
                } else {
                    fail(next.taken(), status == Dialog.LOST ? "the connection was lost" : "status " + status);
                }
                flush();
            });
        }
    }

    /** Dials, unless there is a dialog or an attempt is under way. */
    void connect() {
        if (!up && !dialling && !closed) {
            dialling = true;
            dial.accept(this);
        }
    }

    /** Opens a dialog on a connection that we dialled. */
    void connected(Wire wire) {
        Dialog dialog = Dialog.toward(wire, Wire.uri(neighbour.network(), neighbour.endpoint()));
        dialogs.put(dialog.callId(), dialog);
        dialog.invite(status -> {
            if (status / 100 == 2) {
                failures = 0;
                dialling = false;
                flush();
            } else {
                wire.close();
                backOff(status == Dialog.LOST ? "no response to INVITE" : "INVITE got status " + status);
            }
        });
    }

    /** Waits twice as long after each failure, up to the time-out. */
    void backOff(String cause) {
        if (closed) {
            return;
        }
        trouble = cause;
        if (Long.bitCount(++failures) == 1) {
            LOG.warn("Network {} cannot be reached (attempt {}): {}", neighbour.network(), failures, cause);
        }
        long millis = Math.min((long) FIRST_BACK_OFF_MILLIS << Math.min(failures - 1, 16), settings.timeoutMillis());
        loop.schedule(
                () -> {
                    dialling = false;
                    flush();
                },
                millis,
                TimeUnit.MILLISECONDS);
    }

    /** Returns false if the peer has too many, or one with that Call-ID. */
    boolean add(Dialog dialog) {
        return !closed && dialogs.size() < MOST_DIALOGS && dialogs.putIfAbsent(dialog.callId(), dialog) == null;
    }

    Optional<Dialog> dialog(String callId) {
        return Optional.ofNullable(dialogs.get(callId));
    }

    List<Dialog> dialogsOn(Wire wire) {
        return dialogs.values().stream()
                .filter(dialog -> dialog.wire().equals(wire))
                .toList();
    }

    void end(Dialog dialog) {
        dialogs.remove(dialog.callId());
        dialog.lost();
        flush();
    }

    /** Counts a request, and tells whether it is within the rate. */
    boolean admits() {
        long now = nanos.getAsLong();
        if (now - secondBegan >= NANOS_PER_SECOND) {
            secondBegan = now;
            requestsThisSecond = 0;
        }
        return ++requestsThisSecond <= settings.maxRequestsPerSecond();
    }

    void close() {
        closed = true;
        while (!queue.isEmpty()) {
            Waiting next = queue.remove();
            next.deadline().cancel(false);
            fail(next.taken(), "the link has stopped");
        }
        List.copyOf(dialogs.values()).stream().filter(Dialog::isEstablished).forEach(Dialog::bye);
    }

    private void fail(CompletableFuture<Void> taken, String cause) {
        taken.completeExceptionally(new IOException("network " + neighbour.network() + ": " + cause));
    }
}
