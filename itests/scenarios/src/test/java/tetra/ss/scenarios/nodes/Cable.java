package tetra.ss.scenarios.nodes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;

/** The network between one node and the test's own server, which a test can cut or stall. */
final class Cable implements AutoCloseable {
    /** What befalls the next COMMIT. */
    enum Mishap {
        /** The server never gets it. */
        LOST,
        /** The server commits, and the node's connection breaks before the answer. */
        UNANSWERED,
        /** Likewise, and the cable stays cut. */
        UNANSWERED_AND_CUT,
        /** The server gets only as far as taking the next revision, and the cable stays cut. */
        TORN_AND_CUT
    }

    private final ServerSocket entrance = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final Set<Socket> stalled = ConcurrentHashMap.newKeySet();
    private final AtomicReference<Mishap> next = new AtomicReference<>();
    private volatile boolean cut;
    private volatile boolean silent;

    Cable() throws IOException {
        background(this::accept);
    }

    /** Returns a URL that leads through here. Without prepared statements, each COMMIT can be seen. */
    String to(String url) {
        return url.replace(":" + Cluster.shared().port() + "/", ":" + entrance.getLocalPort() + "/")
                + "&prepareThreshold=0";
    }

    void cut() {
        cut = true;
        sockets.forEach(Cable::drop);
    }

    /** Passes nothing, not even a close. Connections made so far never recover. */
    void stall() {
        silent = true;
        stalled.addAll(sockets);
    }

    void mend() {
        cut = false;
        silent = false;
    }

    void atNextCommit(Mishap mishap) {
        next.set(mishap);
    }

    boolean hasHappened() {
        return next.get() == null;
    }

    @Override
    public void close() throws IOException {
        entrance.close();
        cut();
    }

    private void accept() {
        try {
            while (true) {
                Socket node = entrance.accept();
                sockets.add(node);
                if (cut) {
                    drop(node);
                } else if (!silent) {
                    Socket server = new Socket(
                            InetAddress.getLoopbackAddress(), Cluster.shared().port());
                    sockets.add(server);
                    background(() -> pass(node, server));
                    background(() -> pass(server, node));
                }
            }
        } catch (IOException expected) {
            // Closed.
        }
    }

    private void pass(Socket from, Socket to) {
        byte[] bytes = new byte[1 << 16];
        try {
            to.setTcpNoDelay(true);
            for (int count; (count = from.getInputStream().read(bytes)) > 0 && !stalled.contains(from); ) {
                if (new String(bytes, 0, count, ISO_8859_1).contains("NOTIFY ss_commit") && !hasHappened()) {
                    befall(next.getAndSet(null), Arrays.copyOf(bytes, count), from, to);
                    return;
                }
                to.getOutputStream().write(bytes, 0, count);
            }
        } catch (IOException expected) {
            // One end has gone.
        }
        if (!stalled.contains(from)) {
            drop(to);
        }
    }

    /** The server's end stays open, as it does when a network fails. */
    private void befall(Mishap mishap, byte[] commit, Socket node, Socket server) throws IOException {
        stalled.add(server);
        if (mishap == Mishap.UNANSWERED_AND_CUT || mishap == Mishap.TORN_AND_CUT) {
            sockets.remove(server);
            cut();
            sockets.add(server);
        }
        if (mishap == Mishap.TORN_AND_CUT) {
            server.getOutputStream().write(commit, 0, new String(commit, ISO_8859_1).indexOf("NOTIFY"));
        } else if (mishap != Mishap.LOST) {
            server.getOutputStream().write(commit);
        }
        drop(node);
    }

    private static void drop(Socket socket) {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void background(Runnable task) {
        Thread thread = new Thread(task, "cable");
        thread.setDaemon(true);
        thread.start();
    }
}
